/** Descends the misfit by moving the surface (Lu, Leung and Qian 2015, algorithm 2.1), with momentum. */
import type { Task } from "../../numerics/task.ts";
import type { Lattice } from "./lattice.ts";
import { advance, bandOf, redistance } from "./motion.ts";
import type { NodeField } from "./node-field.ts";
import { ITERATIONS_PER_ROUND, type LevelSetProblem } from "./problem.ts";

export interface Front {
  /** φ at the nodes, in steps of the grid; positive inside a body. */
  readonly levels: Float64Array;
  /** Its field at the stations that are fitted. */
  readonly field: Float64Array;
  /** The last iteration's outward speed at each node, in no particular unit. */
  readonly speeds: Float64Array;
  /** How far the fastest node moves in an iteration, in steps of the grid. */
  readonly stride: number;
  /** The sum of the strides since φ was last redistanced. */
  readonly travelled: number;
}

const everyFifth = (iteration: number): boolean => iteration % 5 === 0;

/**
 * How each stage moves. Redistancing also wears sharp features away, which rounds the bodies and helps a neck to part.
 * The stride must then stay long enough to make up for the wear, and that sets a floor under the misfit. Settling does
 * without both. Momentum, the share of its speed that a node keeps, averages out the swing of the total mass and so
 * fits finer detail, which in continued data is mostly their error.
 */
const GAITS = {
  continued: { momentum: 0, shortestStride: 0.05, redistances: everyFifth },
  shaping: { momentum: 0.9, shortestStride: 0.05, redistances: everyFifth },
  settling: {
    momentum: 0.9,
    shortestStride: 0.002,
    redistances: (_: number, travelled: number): boolean => travelled >= 1,
  },
};
export type Stage = keyof typeof GAITS;

export const LONGEST_STRIDE = 0.5;
const [LENGTHEN, SHORTEN] = [1.05, 0.7];

/** χ² per value. */
export function misfitOf({ observed, errors }: LevelSetProblem, field: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < field.length; i++) sum += ((observed[i] - field[i]) / errors[i]) ** 2;
  return sum / field.length;
}

export async function evolveRound(
  { shape }: Lattice,
  nodes: NodeField,
  data: LevelSetProblem,
  start: Front,
  stage: Stage,
  { signal }: Task,
): Promise<Front> {
  const { momentum, shortestStride, redistances } = GAITS[stage];
  let front = start;
  for (let iteration = 1; iteration <= ITERATIONS_PER_ROUND; iteration++) {
    const band = bandOf(front.levels);
    if (band.length === 0) break;
    const weights = front.field.map((value, i) => (data.observed[i] - value) / data.errors[i] ** 2);
    const pulls = await nodes.transpose(data, weights, band, { signal });
    const speeds = new Float64Array(front.levels.length);
    let fastest = Number.MIN_VALUE;
    for (let i = 0; i < band.length; i++) {
      speeds[band[i]] = pulls[i] + momentum * front.speeds[band[i]];
      fastest = Math.max(fastest, Math.abs(speeds[band[i]]));
    }
    const shifts = pulls.map((_, i) => front.stride * (speeds[band[i]] / fastest));
    let levels = advance(shape, front.levels, band, shifts);
    let travelled = front.travelled + front.stride;
    if (redistances(iteration, travelled)) [levels, travelled] = [redistance(shape, redistance(shape, levels)), 0];
    const field = await nodes.of(data, levels, { signal }, front);
    const factor = misfitOf(data, field) > misfitOf(data, front.field) ? SHORTEN : LENGTHEN;
    const stride = Math.min(LONGEST_STRIDE, Math.max(shortestStride, factor * front.stride));
    front = { levels, field, speeds, stride, travelled };
  }
  return front;
}
