/** From afar, a body is replaced by point masses on its sphere that have its very harmonic moments. Nothing cancels. */
import { type Coefficients, coefficientIndex } from "../../data/harmonic-model.ts";
import type { Points } from "../../data/stations.ts";
import type { Engine } from "../../engine/engine.ts";
import { legendreColumn } from "../../numerics/legendre.ts";
import { gaussRule } from "../../numerics/sphere-quadrature.ts";
import { subtask, type Task } from "../../numerics/task.ts";
import type { Solid, Sphere } from "./solid.ts";

/** In radii of the body's sphere. Nearer, the exact formulas lose less than a digit. */
export const FAR = 4;
const ERRORS = { cpu: 1e-16, gpu: 1e-9 };

export function radiiAway({ centre, radius }: Sphere, { x, y, z }: Points): Float64Array {
  return Float64Array.from(x, (_, i) => Math.hypot(x[i] - centre[0], y[i] - centre[1], z[i] - centre[2]) / radius);
}

/** Gauss's rule on the sphere, with the surface density whose moments these are. */
function pointMasses({ maxDegree, c, s }: Coefficients, { centre, radius }: Sphere): Float64Array {
  const half = Math.ceil((maxDegree + 1) / 2);
  const [rule, columns, legendre] = [gaussRule(2 * half), 4 * half, new Float64Array(maxDegree + 1)];
  const masses = new Float64Array(8 * half * columns);
  for (let ring = 0; ring < 2 * half; ring++) {
    const [sin, cos] = [rule.sinLatitude[ring >> 1] * (ring % 2 ? -1 : 1), rule.cosLatitude[ring >> 1]];
    const lumped = Array.from({ length: maxDegree + 1 }, (_, m) => {
      legendreColumn(m, maxDegree, sin, cos, legendre);
      return [c, s].map((part) =>
        legendre.reduce((sum, p, n) => (n < m ? 0 : sum + p * part[coefficientIndex(n, m)]), 0),
      );
    });
    for (let column = 0; column < columns; column++) {
      const angle = (2 * Math.PI * column) / columns;
      const density = lumped.reduce((sum, [a, b], m) => sum + a * Math.cos(m * angle) + b * Math.sin(m * angle), 0);
      const place = [cos * Math.cos(angle), cos * Math.sin(angle), sin].map(
        (unit, axis) => centre[axis] + radius * unit,
      );
      masses.set([...place, (density * rule.weights[ring >> 1]) / columns], 4 * (ring * columns + column));
    }
  }
  return masses;
}

/** `COMPONENT_COUNT` values for each station, all of which are `FAR` or farther. */
export async function sumFar(engine: Engine, solid: Solid, stations: Points, task: Task): Promise<Float64Array> {
  const nearest = radiiAway(solid.sphere, stations).reduce((a, b) => Math.min(a, b));
  // Each of the tensor's two derivatives costs about a degree.
  const maxDegree = Math.ceil(-Math.log(ERRORS[engine.backend]) / Math.log(nearest)) + 2;
  const masses = pointMasses(await solid.moments(solid.sphere, maxDegree, subtask(task, 0, 2)), solid.sphere);
  return engine.sumDirectly({ masses, stations, verticalOnly: false }, subtask(task, 1, 2));
}
