import { sum } from "d3";
import type { GridNodes } from "../../data/grid.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import type { Raster } from "../geography.ts";
import { type Summary, summarize } from "../summary.ts";
import { broadShape } from "./broad-shape.ts";

/** Nodes a side: the largest texture that every current device takes. */
const MAX_SIDE = 4096;
const SAMPLE_SIZE = 12_000;

/** A field made ready for textures, so that the page has only to upload it. */
export interface FieldImage {
  readonly nodes: GridNodes;
  /** Minus `summary.mean`, without which f32 would lose the detail of a potential. NaN marks a gap. */
  readonly values: Float32Array;
  /** Eastward and northward slope at each node, for shading: 0 to 255, flat at 127.5. */
  readonly slopes: Uint8Array;
  /** Of the nodes that have a value. */
  readonly summary: Summary;
  readonly hasGaps: boolean;
  /** Of a picture of the whole globe: see `broadShape`. */
  readonly shape?: Raster;
}

/** Slopes in units of the image's own RMS slope, so that any field at any zoom is shaded alike. */
function encodeSlopes({ south, stepX, stepY, columns, rows }: GridNodes, values: Float32Array): Uint8Array {
  const slopes = new Float32Array(2 * values.length);
  let squares = 0;
  let sloping = 0;
  for (let row = 0; row < rows; row++) {
    const [below, above] = [Math.max(row - 1, 0), Math.min(row + 1, rows - 1)];
    const groundStepX = stepX * Math.max(Math.cos((south + row * stepY) * RADIANS_PER_DEGREE), 1e-6);
    for (let column = 0; column < columns; column++) {
      const left = Math.max(column - 1, 0);
      const right = Math.min(column + 1, columns - 1);
      const east = (values[row * columns + right] - values[row * columns + left]) / ((right - left) * groundStepX);
      const north = (values[above * columns + column] - values[below * columns + column]) / ((above - below) * stepY);
      // The ground beside a gap is drawn level.
      if (Number.isNaN(east + north)) continue;
      slopes[2 * (row * columns + column)] = east;
      slopes[2 * (row * columns + column) + 1] = north;
      // A vector's component turns right round at a pole, which would outweigh the rest of the map.
      if (groundStepX < 0.02 * stepX && rows * stepY > 90) continue;
      squares += east * east + north * north;
      sloping++;
    }
  }
  const knee = 2 * Math.sqrt(squares / sloping) || 1;
  const encoded = new Uint8Array(slopes.length);
  for (let index = 0; index < slopes.length; index++) {
    encoded[index] = 128 + (127.5 * slopes[index]) / (Math.abs(slopes[index]) + knee);
  }
  return encoded;
}

/** Joins the summaries of each row's values, by the area that those cover. */
function summarizeAroundGaps(nodes: GridNodes, field: Float64Array): Summary {
  const rows = Array.from({ length: nodes.rows }, (_, row) => {
    const values = field.subarray(row * nodes.columns, (row + 1) * nodes.columns).filter(Number.isFinite);
    return { values, area: values.length * Math.cos((nodes.south + row * nodes.stepY) * RADIANS_PER_DEGREE) };
  }).filter(({ values }) => values.length > 0);
  if (rows.length === 0) return { min: 0, max: 0, mean: 0, rms: 0, sample: new Float64Array() };
  const total = sum(rows, ({ area }) => area);
  const parts = rows.map(({ values, area }) => {
    const row = { ...nodes, south: 0, rows: 1, columns: values.length };
    return { share: area / total, ...summarize(row, values, Math.round((SAMPLE_SIZE * area) / total)) };
  });
  return {
    min: parts.reduce((least, { min }) => Math.min(least, min), Infinity),
    max: parts.reduce((most, { max }) => Math.max(most, max), -Infinity),
    mean: sum(parts, ({ share, mean }) => share * mean),
    rms: Math.sqrt(sum(parts, ({ share, rms }) => share * rms * rms)),
    sample: Float64Array.from(parts.flatMap(({ sample }) => [...sample])),
  };
}

/**
 * Takes any grid of longitude and latitude: global or regional, with or without gaps. The image's nodes are the grid's,
 * but that one too large for a texture is thinned, and one that circles the globe ends with its first column again.
 */
export function createFieldImage(grid: GridNodes, field: Float64Array): FieldImage {
  const hasGaps = !field.every(Number.isFinite);
  const summary = hasGaps ? summarizeAroundGaps(grid, field) : summarize(grid, field, SAMPLE_SIZE);
  const closed = grid.columns + (Math.abs(grid.columns * grid.stepX - 360) < grid.stepX / 2 ? 1 : 0);
  const [strideX, strideY] = [Math.ceil(closed / MAX_SIDE), Math.ceil(grid.rows / MAX_SIDE)];
  const [columns, rows] = [Math.ceil(closed / strideX), Math.ceil(grid.rows / strideY)];
  const { west, south } = grid;
  const nodes = { west, south, stepX: grid.stepX * strideX, stepY: grid.stepY * strideY, columns, rows };
  const values = new Float32Array(columns * rows);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const value = field[row * strideY * grid.columns + ((column * strideX) % grid.columns)];
      values[row * columns + column] = Number.isFinite(value) ? value - summary.mean : Number.NaN;
    }
  }
  const isGlobal = !hasGaps && rows * nodes.stepY >= 179.999 && columns * nodes.stepX >= 359.999;
  const shape = isGlobal ? broadShape({ nodes, values }) : undefined;
  return { nodes, values, slopes: encodeSlopes(nodes, values), summary, hasGaps, shape };
}
