import type { GridNodes } from "../../data/grid.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import type { Raster } from "../geography.ts";
import { type Summary, summarize } from "../summary.ts";
import { broadShape } from "./broad-shape.ts";

/** A field made ready for textures, so that the page has only to upload it. */
export interface FieldImage {
  readonly nodes: GridNodes;
  /** Minus `summary.mean`, without which f32 would lose the detail of a potential. */
  readonly values: Float32Array;
  /** Eastward and northward slope at each node, for shading: 0 to 255, flat at 127.5. */
  readonly slopes: Uint8Array;
  readonly summary: Summary;
  /** Of a picture of the whole globe: see `broadShape`. */
  readonly shape?: Raster;
}

/** Slopes in units of the image's own RMS slope, so that any field at any zoom is shaded alike. */
function encodeSlopes({ south, stepX, stepY, columns, rows }: GridNodes, values: Float32Array): Uint8Array {
  const slopes = new Float32Array(2 * values.length);
  let squares = 0;
  for (let row = 0; row < rows; row++) {
    const [below, above] = [Math.max(row - 1, 0), Math.min(row + 1, rows - 1)];
    const groundStepX = stepX * Math.max(Math.cos((south + row * stepY) * RADIANS_PER_DEGREE), 1e-6);
    for (let column = 0; column < columns; column++) {
      const left = Math.max(column - 1, 0);
      const right = Math.min(column + 1, columns - 1);
      const east = (values[row * columns + right] - values[row * columns + left]) / ((right - left) * groundStepX);
      const north = (values[above * columns + column] - values[below * columns + column]) / ((above - below) * stepY);
      slopes[2 * (row * columns + column)] = east;
      slopes[2 * (row * columns + column) + 1] = north;
      squares += east * east + north * north;
    }
  }
  const knee = 2 * Math.sqrt(squares / values.length) || 1;
  const encoded = new Uint8Array(slopes.length);
  for (let index = 0; index < slopes.length; index++) {
    encoded[index] = 128 + (127.5 * slopes[index]) / (Math.abs(slopes[index]) + knee);
  }
  return encoded;
}

export function createFieldImage(nodes: GridNodes, field: Float64Array): FieldImage {
  const summary = summarize(nodes, field);
  const values = new Float32Array(field.length);
  for (let index = 0; index < field.length; index++) values[index] = field[index] - summary.mean;
  const shape = (nodes.rows - 1) * nodes.stepY === 180 ? broadShape({ nodes, values }) : undefined;
  return { nodes, values, slopes: encodeSlopes(nodes, values), summary, shape };
}
