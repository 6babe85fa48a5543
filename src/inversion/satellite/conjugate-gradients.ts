/** Preconditioned conjugate gradients, a step at a time. */
import { dot } from "../../numerics/vectors.ts";
import { multiply, type Solve, type System } from "./system.ts";

export interface Iterate {
  readonly solution: Float64Array;
  /** y − Lx, by recurrence. */
  readonly residual: Float64Array;
  readonly direction: Float64Array;
  /** The residual before the last step, times its preconditioned self. */
  readonly energy: number;
}

export function firstIterate(right: Float64Array): Iterate {
  const zeros = new Float64Array(right.length);
  return { solution: zeros, residual: right, direction: zeros, energy: 1 };
}

export function nextIterate(system: System, precondition: Solve, last: Iterate): Iterate {
  const preconditioned = precondition(last.residual);
  const energy = dot(preconditioned, last.residual);
  if (energy === 0) return { ...last, energy };
  const direction = preconditioned.map((value, i) => value + (energy / last.energy) * last.direction[i]);
  const product = multiply(system, direction);
  const length = energy / dot(direction, product);
  return {
    solution: last.solution.map((value, i) => value + length * direction[i]),
    residual: last.residual.map((value, i) => value - length * product[i]),
    direction,
    energy,
  };
}
