import type { ClosedBody } from "../../data/closed-shapes.ts";
import type { Vector } from "../../data/magnetism.ts";
import type { Engine } from "../../engine/engine.ts";
import type { Task } from "../../numerics/task.ts";
import { solidOf } from "./solid-of.ts";

/** In SI units. */
export interface MassProperties {
  /** Of a layered body: all that its outer surface encloses. */
  readonly volume: number;
  readonly mass: number;
  /** Of mass. */
  readonly centre: Vector;
  /** Of inertia about that centre, rising. */
  readonly principalMoments: Vector;
  /** Of the least sphere about the origin that holds the body. Within it a harmonic series may diverge. */
  readonly brillouinRadius: number;
}

/** Of a symmetric 3 × 3 matrix, by Jacobi's rotations, which also part nearly equal ones. */
function eigenvalues(matrix: readonly number[]): number[] {
  const diagonal = [matrix[0], matrix[4], matrix[8]];
  // Entry k couples the two other axes.
  const off = [matrix[5], matrix[2], matrix[1]];
  for (let step = 0; step < 24; step++) {
    const [k, p, q] = [step % 3, (step + 1) % 3, (step + 2) % 3];
    if (off[k] === 0) continue;
    const angle = Math.atan((2 * off[k]) / (diagonal[q] - diagonal[p])) / 2;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    diagonal[p] -= (off[k] * sin) / cos;
    diagonal[q] += (off[k] * sin) / cos;
    [off[k], off[q], off[p]] = [0, cos * off[q] - sin * off[p], sin * off[q] + cos * off[p]];
  }
  return diagonal;
}

export async function massProperties(engine: Engine, body: ClosedBody, task: Task = {}): Promise<MassProperties> {
  const solid = await solidOf(engine, body, task);
  const { volume, mass, first, second } = await solid.inertia(task);
  const offset = first.map((moment) => (mass === 0 ? 0 : moment / mass));
  const spreads = eigenvalues(second.map((moment, i) => moment - first[Math.floor(i / 3)] * offset[i % 3]));
  const [a, b, c] = spreads.map((_, i) => spreads[(i + 1) % 3] + spreads[(i + 2) % 3]).sort((u, v) => u - v);
  const [x, y, z] = offset.map((value, axis) => solid.sphere.centre[axis] + value);
  return { volume, mass, centre: [x, y, z], principalMoments: [a, b, c], brillouinRadius: solid.brillouinRadius };
}
