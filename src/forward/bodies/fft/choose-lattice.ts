/** Chooses sub-cells and node counts from the accuracy and from the clearance of the stations. */
import type { GridNodes } from "../../../data/grid.ts";
import { InputError } from "../../../numerics/errors.ts";
import type { SampledProperty } from "../mass.ts";
import { type Lattice, latticeCost, layLattice, type SlabChoice } from "./lattice.ts";
import { convolutionMemory } from "./node-convolution.ts";

const MAX_BYTES = 1e9;
/** Transformed values, at some 30 million a second. */
const MAX_WORK = 1e9;
/** Sampling converges so slowly that more work than this buys little. */
const SAMPLING_WORK = 4e7;
const SAMPLING_NODES = 8e6;
const MAX_SLABS = 1000;

export function fitsLimits(lattice: Lattice, levels = 1): boolean {
  return convolutionMemory(lattice) <= MAX_BYTES && levels * latticeCost(lattice).work <= MAX_WORK;
}

/** Stations that keep a distance from the body. */
export interface ClearStations {
  readonly grid: GridNodes;
  readonly lowest: number;
  readonly highest: number;
  readonly clearance: number;
}

/** Sub-cells grow and nodes thin out with the distance from the stations. Undefined if they are far too close. */
export function clearLattice(body: SampledProperty, stations: ClearStations, accuracy: number): Lattice | undefined {
  const { grid, lowest, highest, clearance } = stations;
  const choices: SlabChoice[] = [];
  const divide = (bottom: number, top: number): void => {
    if (choices.length > MAX_SLABS) return;
    const vertical = Math.max(bottom - highest, lowest - top);
    // Beside the body, a sub-cell that the surface cuts reaches out towards the stations.
    const [gap, side] = vertical >= clearance / 2 ? [vertical, 1.5 * vertical] : [clearance / 2, clearance / 3];
    if (top - bottom > side) {
      divide(bottom, (bottom + top) / 2);
      divide((bottom + top) / 2, top);
      return;
    }
    const parts = [Math.ceil(grid.stepX / side), Math.ceil(grid.stepY / side)] as const;
    const sides = [grid.stepX / parts[0], grid.stepY / parts[1], top - bottom];
    choices.push({ bottom, top, parts, nodes: sides.map((length) => nodesToInterpolate(length, gap, accuracy)) });
  };
  divide(body.bounds.bottom, body.bounds.top);
  return choices.length > MAX_SLABS ? undefined : layLattice(body.dimensions, body.bounds, grid, choices);
}

/** For a polynomial to follow the kernel along a length that keeps a gap from its singularity. */
export function nodesToInterpolate(length: number, gap: number, accuracy: number): number {
  return Math.max(1, Math.ceil(-Math.log(accuracy) / Math.asinh((2 * gap) / length)));
}

/** Sub-cells as near to cubes as the grid allows, with corners at the stations' height. */
export function cubicLattice(
  body: SampledProperty,
  grid: GridNodes,
  height: number,
  parts: number,
  nodes: number,
): Lattice {
  const { bottom, top } = body.bounds;
  const side = Math.min(grid.stepX, grid.stepY) / parts;
  const thickness = Math.max(side, (top - bottom) / MAX_SLABS);
  const [first, last] = [Math.floor((bottom - height) / thickness), Math.ceil((top - height) / thickness)];
  const choices = Array.from(
    { length: Math.max(1, last - first) },
    (_, i): SlabChoice => ({
      bottom: Math.max(bottom, height + (first + i) * thickness),
      top: Math.min(top, height + (first + i + 1) * thickness),
      parts: [Math.round(grid.stepX / side), Math.round(grid.stepY / side)],
      nodes: [nodes, nodes, nodes],
    }),
  );
  return layLattice(body.dimensions, body.bounds, grid, choices);
}

/** For stations that touch the body. Its surface cuts cells, so the error falls only as a power of the node spacing. */
export function samplingLattice(body: SampledProperty, grid: GridNodes, height: number, accuracy: number): Lattice {
  const { west, east, south, north } = body.bounds;
  const side = Math.min(east - west, north - south) * accuracy ** (1 / (body.dimensions === 3 ? 2 : 1.5));
  const isCheap = (lattice: Lattice): boolean => {
    const { work, nodes } = latticeCost(lattice);
    return work <= SAMPLING_WORK && nodes <= SAMPLING_NODES && fitsLimits(lattice);
  };
  for (let parts = Math.ceil(Math.min(grid.stepX, grid.stepY) / side); parts >= 1; parts = Math.floor(0.85 * parts)) {
    const lattice = cubicLattice(body, grid, height, parts, 4);
    if (isCheap(lattice)) return lattice;
  }
  const coarsest = cubicLattice(body, grid, height, 1, 2);
  if (fitsLimits(coarsest)) return coarsest;
  const { columns, rows, slabs } = coarsest;
  throw new InputError(
    `On this grid the body covers ${columns.count} × ${rows.count} × ${slabs.length} cells, for which the FFT would take ` +
      `${(convolutionMemory(coarsest) / 1e9).toFixed(1)} GB and ${latticeCost(coarsest).work.toExponential(0)} transformed values; ` +
      `the limits are ${MAX_BYTES / 1e9} GB and ${MAX_WORK.toExponential(0)}. Use a larger step, or leave the method open.`,
  );
}
