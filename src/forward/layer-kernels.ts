/** The field of one cell at every lag and depth term, laid out for a Toeplitz product by FFT (Hogue 2020). */
import type { GridNodes } from "../data/grid.ts";
import type { ConvolutionAxis, ConvolutionPlan } from "../engine/jobs.ts";
import { InputError } from "../numerics/errors.ts";
import { nextFftLength } from "../numerics/fft-lengths.ts";
import { tabulateCellField } from "./cell-field-table.ts";
import type { DepthBasis } from "./depth-basis.ts";
import { type ForwardField, isOddAlong } from "./fields.ts";

/** Kernel spectra and transformed sources, as the CPU engine holds them on one thread. */
export const MAX_CONVOLUTION_BYTES = 3e9;

export function convolutionBytes(cells: GridNodes, outputs: GridNodes, terms: number): number {
  return 8 * terms * (cells.columns + outputs.columns) * (2 * cells.rows + outputs.rows);
}

interface PlannedAxis extends ConvolutionAxis {
  /** From a cell's centre to the station, in cells, for each place in the table. */
  readonly distances: readonly number[];
}

/** @param offset - from the first cell to the first station, in cells */
function planAxis(sources: number, outputs: number, offset: number, isOdd: boolean): PlannedAxis {
  const length = nextFftLength(sources + outputs - 1);
  const lastLag = outputs - 1 + Math.floor((length - sources - outputs + 1) / 2);
  const places = new Map<number, number>();
  const lags = Int32Array.from({ length }, (_, slot) => {
    const distance = offset + (slot <= lastLag ? slot : slot - length);
    const place = places.get(Math.abs(distance)) ?? places.size + 1;
    places.set(Math.abs(distance), place);
    return isOdd && distance < 0 ? -place : place;
  });
  return { sources, outputs, lags, tableLength: places.size, distances: [...places.keys()] };
}

/** In cells. Rounding errors are dropped, so that the kernel's symmetry is found. */
export function offsetInCells(from: number, to: number, step: number): number {
  const offset = (to - from) / step;
  const nearestHalf = Math.round(2 * offset) / 2;
  return Math.abs(offset - nearestHalf) < 1e-9 ? nearestHalf : offset;
}

/** @param outputs - stations with the cells' spacing */
export function planLayerConvolution(
  cells: GridNodes,
  outputs: GridNodes,
  basis: DepthBasis,
  field: ForwardField,
): ConvolutionPlan {
  const bytes = convolutionBytes(cells, outputs, basis.terms);
  if (bytes > MAX_CONVOLUTION_BYTES) {
    throw new InputError(
      `${cells.columns} × ${cells.rows} cells would take ${(bytes / 1e9).toFixed(1)} GB, and the limit is ` +
        `${MAX_CONVOLUTION_BYTES / 1e9} GB. Use fewer cells.`,
    );
  }
  const { stepX, stepY } = cells;
  const x = planAxis(
    cells.columns,
    outputs.columns,
    offsetInCells(cells.west, outputs.west, stepX),
    isOddAlong(field, "x"),
  );
  const y = planAxis(
    cells.rows,
    outputs.rows,
    offsetInCells(cells.south, outputs.south, stepY),
    isOddAlong(field, "y"),
  );

  return { x, y, terms: basis.terms, kernels: tabulateCellField(cells, x.distances, y.distances, basis, field) };
}
