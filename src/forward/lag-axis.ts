/** One cell's field at every lag, laid out for a Toeplitz product by FFT (Hogue 2020). */
import type { GridNodes } from "../data/grid.ts";
import type { ConvolutionAxis } from "../engine/jobs.ts";
import { nextFftLength } from "../numerics/fft-lengths.ts";
import { type Kernel, mirrored, parityAlong } from "./kernel.ts";

export interface LagAxis extends ConvolutionAxis {
  /** From a cell's centre to the station, in cells: each once, without its sign. */
  readonly distances: readonly number[];
  /** For each distance, its places in the table: with the station beyond the cell, then before it; −1 for none. */
  readonly places: readonly (readonly number[])[];
}

/** In cells. Rounding errors are dropped, so that the kernel's symmetry is found. */
export function offsetInCells(from: number, to: number, step: number): number {
  const offset = (to - from) / step;
  const nearestHalf = Math.round(2 * offset) / 2;
  return Math.abs(offset - nearestHalf) < 1e-9 ? nearestHalf : offset;
}

/** From a station to the nearest edge between cells, along one axis. */
export function edgeDistance(firstCell: number, station: number, step: number): number {
  const offset = offsetInCells(firstCell, station, step);
  return step * (0.5 - Math.abs(offset - Math.round(offset)));
}

/**
 * @param offset - from the first cell to the first station, in cells
 * @param parity - of the kernel. One that has a parity needs only half a table.
 * @param isRing - the cells go all the way round, and their number is a length for an FFT
 */
export function planAxis(sources: number, outputs: number, offset: number, parity: number, isRing = false): LagAxis {
  const length = isRing ? sources : nextFftLength(sources + outputs - 1);
  const lastLag = outputs - 1 + Math.floor((length - sources - outputs + 1) / 2);
  const places = new Map<number, number[]>();
  let tableLength = 0;
  const lags = Int32Array.from({ length }, (_, slot) => {
    const turns = isRing ? Math.round((offset + slot) / length) : Number(slot > lastLag);
    const distance = offset + (slot - turns * length);
    const pair = places.get(Math.abs(distance)) ?? [-1, -1];
    places.set(Math.abs(distance), pair);
    const side = Number(distance < 0 && parity === 0);
    if (pair[side] < 0) pair[side] = tableLength++;
    return (pair[side] + 1) * (distance < 0 && parity < 0 ? -1 : 1);
  });
  return { sources, outputs, lags, tableLength, distances: [...places.keys()], places: [...places.values()] };
}

export interface LagTable {
  readonly x: LagAxis;
  readonly y: LagAxis;
  /** What gives each quadrant from the components in the north-eastern one; bit 0 is west and bit 1 south. */
  readonly quadrantKernels: readonly Kernel[];
}

/** @param outputs - stations with the cells' spacing */
export function planLags(cells: GridNodes, outputs: GridNodes, kernel: Kernel): LagTable {
  const offsetX = offsetInCells(cells.west, outputs.west, cells.stepX);
  const offsetY = offsetInCells(cells.south, outputs.south, cells.stepY);
  const western = mirrored(kernel, "x");
  return {
    x: planAxis(cells.columns, outputs.columns, offsetX, parityAlong(kernel, "x")),
    y: planAxis(cells.rows, outputs.rows, offsetY, parityAlong(kernel, "y")),
    quadrantKernels: [kernel, western, mirrored(kernel, "y"), mirrored(western, "y")],
  };
}

/** The entry of the table for a pair of distances in a quadrant; −1 if it has none. */
export function tableEntry({ x, y }: LagTable, column: number, row: number, quadrant: number): number {
  const east = x.places[column][quadrant & 1];
  const north = y.places[row][quadrant >> 1];
  return east < 0 || north < 0 ? -1 : north * x.tableLength + east;
}

/** Kernel spectra and transformed sources, as the CPU engine holds them on one thread. */
export const MAX_CONVOLUTION_BYTES = 3e9;

export function convolutionBytes(cells: GridNodes, outputs: GridNodes, terms: number): number {
  return 8 * terms * (cells.columns + outputs.columns) * (2 * cells.rows + outputs.rows);
}
