/**
 * A spline in tension: away from the data, (1 − T)∇⁴u − T∇²u = 0, with lengths in cells and free edges. It is the
 * quadratic B-spline of least energy, found by conjugate gradients with a multigrid preconditioner.
 */
import type { Task } from "../../numerics/task.ts";
import { pacer } from "../pace.ts";
import { fitPolynomial } from "../polynomial.ts";
import { multigridCycle } from "./multigrid.ts";
import { type Samples, SplineLevel } from "./spline-level.ts";

/** Of a squared misfit, against the energy. Finite, so that two close samples that disagree raise no spike. */
const MISFIT_WEIGHT = 300;
/** Holds the slope across data that lie on one line. */
const LEAST_TENSION = 1e-7;
/** The iteration ends when its estimate of the error is this share of the data's peak, at every node. */
const TOLERANCE = 1e-5;
const MAX_ITERATIONS = 500;

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Values at the nodes, west to east and then northward. Samples may lie up to half a cell beyond the outer nodes. */
export async function tensionSpline(
  samples: Samples,
  values: Float64Array,
  { columns, rows }: { columns: number; rows: number },
  tension: number,
  task: Task,
): Promise<Float64Array> {
  const pace = pacer(task);
  // Tension pulls towards a level surface, so it acts on what a plane leaves.
  const plane = fitPolynomial(samples, values, 1);
  const shifted = { x: samples.x.map((x) => x + 0.5), y: samples.y.map((y) => y + 0.5) };
  const weights = { bending: 1 - tension, stretching: Math.max(tension, LEAST_TENSION), misfit: MISFIT_WEIGHT };
  const level = new SplineLevel(columns, rows, 1).assemble(shifted, weights);
  await pace(0);
  const cycle = multigridCycle(level, shifted, weights);
  const { splines, spread } = level;
  const [solution, rest, estimate, direction, product] = [0, 1, 2, 3, 4].map(() => new Float64Array(level.length));
  let peak = 0;
  values.forEach((value, i) => {
    const relief = value - plane(samples.x[i], samples.y[i]);
    const first = level.locate(shifted.x[i], shifted.y[i]);
    for (let k = 0; k < 9; k++) rest[first + spread[k]] += MISFIT_WEIGHT * splines[k] * relief;
    peak = Math.max(peak, Math.abs(relief));
  });

  for (let iteration = 0, lastEnergy = Infinity, done = 0; iteration < MAX_ITERATIONS; iteration++) {
    cycle(rest, estimate);
    const energy = dot(rest, estimate);
    let error = 0;
    for (let i = 0; i < estimate.length; i++) {
      direction[i] = estimate[i] + (energy / lastEnergy) * direction[i];
      error = Math.max(error, Math.abs(estimate[i]));
    }
    if (error <= TOLERANCE * peak) break;
    level.multiply(direction, product);
    const length = energy / dot(direction, product);
    for (let i = 0; i < solution.length; i++) {
      solution[i] += length * direction[i];
      rest[i] -= length * product[i];
    }
    lastEnergy = energy;
    done = Math.max(done, Math.log(error / peak) / Math.log(TOLERANCE));
    await pace(done);
  }

  return new Float64Array(columns * rows).map((_, node) => {
    const [column, row] = [node % columns, Math.floor(node / columns)];
    const first = level.locate(column + 0.5, row + 0.5);
    let sum = plane(column, row);
    for (let k = 0; k < 9; k++) sum += splines[k] * solution[first + spread[k]];
    return sum;
  });
}
