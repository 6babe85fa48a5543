/** Checks layers on a sphere, and finds the heights and the rows that concern an edit. */
import { checkNodes } from "../../data/check-stations.ts";
import { columnX, type GridNodes, rowY } from "../../data/grid.ts";
import { type CellValues, cellValue, type Layer } from "../../data/layer.ts";
import type { RowRange } from "../../engine/jobs.ts";
import { InputError } from "../../numerics/errors.ts";
import type { HeightSpan } from "./radial-series.ts";

const PARTS = ["top", "bottom", "density"] as const;
/** Of a cell. Files round their steps. */
const SLACK = 0.01;

export function checkCells(cells: GridNodes): void {
  checkNodes(cells);
  const { columns, rows, stepX, stepY, south } = cells;
  if ((columns - SLACK) * stepX > 360) {
    throw new InputError(
      `${columns} cells of ${stepX}° span more than 360°. Cells are in degrees, and none may repeat another.`,
    );
  }
  const north = rowY(cells, rows - 1);
  if (Math.max(-south, north) > 90 + SLACK * stepY) {
    throw new InputError(`The cells run from latitude ${south} to ${north}, but must lie between -90 and 90.`);
  }
}

function checkLayer(layer: Layer, which: string, { columns, rows }: GridNodes): void {
  for (const part of PARTS) {
    const values = layer[part];
    if (typeof values === "number" ? !Number.isNaN(values) : values?.length === columns * rows) continue;
    throw new InputError(`${which} needs as its ${part} a number, or one for each of ${columns} × ${rows} cells.`);
  }
  const { depthTerms = [], compactionDepth = 1 } = layer;
  if (!(depthTerms.every(Number.isFinite) && compactionDepth > 0 && compactionDepth < Infinity)) {
    throw new InputError(`${which} needs finite depth terms, and a compaction depth above 0.`);
  }
}

function faultOf(top: number, bottom: number, density: number, layer: Layer, radius: number): string | undefined {
  if (!Number.isFinite(top - bottom + density)) return "an infinite value";
  if (Math.min(top, bottom) < -radius) return `a height below the centre of the sphere (${-radius} m)`;
  return bottom > top && !layer.signed ? `its bottom (${bottom} m) above its top (${top} m)` : undefined;
}

/** The heights that the mass spans, widened to round numbers that most edits leave as they are. */
export function spanOfLayers(cells: GridNodes, layers: readonly Layer[], radius: number): HeightSpan | undefined {
  let [lowest, highest] = [Infinity, -Infinity];
  for (const [index, layer] of layers.entries()) {
    const which = layers.length > 1 ? `Layer ${index + 1}` : "The layer";
    checkLayer(layer, which, cells);
    for (let cell = 0; cell < cells.columns * cells.rows; cell++) {
      const top = cellValue(layer.top, cell);
      const bottom = cellValue(layer.bottom, cell);
      const density = cellValue(layer.density, cell);
      if (!holdsMass(top, bottom, density, layer)) continue;
      const fault = faultOf(top, bottom, density, layer, radius);
      if (fault) {
        const place = `longitude ${columnX(cells, cell % cells.columns)}, latitude ${rowY(cells, Math.floor(cell / cells.columns))}`;
        throw new InputError(`${which} has ${fault} at ${place}. Heights are metres above the sphere.`);
      }
      lowest = Math.min(lowest, top, bottom);
      highest = Math.max(highest, top, bottom);
    }
  }
  if (!(lowest < highest)) return undefined;
  const round = 2 ** Math.floor(Math.log2((highest - lowest) / 8));
  return {
    lowest: Math.max(-radius, round * Math.floor(lowest / round)),
    highest: round * Math.ceil(highest / round),
  };
}

export function holdsMass(top: number, bottom: number, density: number, { depthTerms }: Layer): boolean {
  return Math.abs(top - bottom) > 0 && (Math.abs(density) > 0 || (density === 0 && !!depthTerms?.length));
}

const lawOf = ({ depthTerms = [], compactionDepth }: Layer): string => `${depthTerms}/${compactionDepth}`;

/** The rows in which two stacks differ. */
export function changedRows({ columns, rows }: GridNodes, before: readonly Layer[], after: readonly Layer[]): RowRange {
  if (before.map(lawOf).join("|") !== after.map(lawOf).join("|")) return { first: 0, count: rows };
  let [first, last] = [columns * rows, -1];
  const compare = (one: CellValues, other: CellValues): void => {
    if (one === other) return;
    for (let cell = 0; cell < columns * rows; cell++) {
      if (Object.is(cellValue(one, cell), cellValue(other, cell))) continue;
      first = Math.min(first, cell);
      last = Math.max(last, cell);
    }
  };
  for (const [index, layer] of after.entries()) for (const part of PARTS) compare(before[index][part], layer[part]);
  const firstRow = Math.floor(first / columns);
  return { first: firstRow, count: Math.max(0, Math.floor(last / columns) + 1 - firstRow) };
}
