/** Conv-Gauss-FFT for stations that are clear of the body. */
import type { GridNodes } from "../../../data/grid.ts";
import type { Points } from "../../../data/stations.ts";
import type { Engine } from "../../../engine/engine.ts";
import type { Task } from "../../../numerics/task.ts";
import type { Kernel } from "../../kernel.ts";
import { Pace } from "../pace.ts";
import type { BodyQuadrature } from "../quadrature/body-quadrature.ts";
import type { Band } from "./bands.ts";
import { LagrangeBasis } from "./lagrange.ts";
import { latticeCost } from "./lattice.ts";
import { convolveNodes } from "./node-convolution.ts";
import { SpreadMasses } from "./node-masses.ts";

/** The least that a band costs, in point masses of the quadrature. */
export const BAND_OVERHEAD = 2e6;

/** In point masses of the quadrature, as measured on the CPU. */
export function bandWork({ lattice, heights, stencil, members }: Band, kernels: number): number {
  const { work, nodes } = latticeCost(lattice);
  return BAND_OVERHEAD + 100 * nodes + kernels * heights.length * (8 * work + (members.length * stencil * stencil) / 3);
}

/** The field at some points, from its values on a grid at several heights. */
export function interpolate(
  levels: readonly Float64Array[],
  { grid, heights, stencil, members }: Pick<Band, "heights" | "stencil" | "members"> & { grid: GridNodes },
  { x, y, z }: Points,
): Float64Array {
  const even = new Float64Array(stencil).map((_, i) => i);
  const [east, north, up] = [even, even, Float64Array.from(heights)].map((nodes) => new LagrangeBasis(nodes));
  const locate = (basis: LagrangeBasis, offset: number): number => {
    const first = Math.round(offset - (stencil - 1) / 2);
    basis.moveTo(offset - first);
    return first;
  };
  const values = new Float64Array(members.length);
  const { shares } = east;
  for (let member = 0; member < members.length; member++) {
    const station = members[member];
    const column = locate(east, (x[station] - grid.west) / grid.stepX);
    const row = locate(north, (y[station] - grid.south) / grid.stepY);
    up.moveTo(z[station]);
    let sum = 0;
    for (let k = 0; k < levels.length; k++) {
      const level = levels[k];
      for (let j = 0; j < stencil; j++) {
        const first = (row + j) * grid.columns + column;
        let along = 0;
        for (let i = 0; i < stencil; i++) along += shares[i] * level[first + i];
        sum += up.shares[k] * north.shares[j] * along;
      }
    }
    values[member] = sum;
  }
  return values;
}

/** @returns for each kernel, one value a member of the band */
export async function bandSums(
  engine: Engine,
  quadrature: BodyQuadrature,
  band: Band,
  points: Points,
  kernels: readonly Kernel[],
  task: Task,
): Promise<Float64Array[]> {
  const { lattice, clearance, lowest, highest, heights, accuracy } = band;
  const rules: Float64Array[] = [];
  quadrature.cover({
    accuracy,
    level: 0,
    gap: ({ z, radius }) => Math.max(clearance, lowest - z - radius, z - highest - radius),
    take: (rule) => rules.push(rule),
  });
  const [spread, pace] = [new SpreadMasses(lattice), new Pace(task)];
  for (const rule of rules) {
    spread.add(rule);
    if (pace.isDue) await pace.breathe();
  }
  const fields = await convolveNodes(
    engine,
    lattice,
    spread.masses,
    { kernels, heights, nearest: clearance / 4 },
    task,
  );
  return fields.map((levels) => interpolate(levels, band, points));
}
