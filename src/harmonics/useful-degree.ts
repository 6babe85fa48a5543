import type { Rings } from "../engine/jobs.ts";
import { InputError } from "../numerics/errors.ts";
import type { Potential } from "./potential.ts";

/** Below the reference sphere qⁿ amplifies the last degree. It reaches 1e16 at the poles at the highest degree read. */
const LARGEST_AMPLIFICATION = 1e20;

/** Above it, degrees damped by more than this against the band's first add nothing to an f64 sum. */
const SMALLEST_DAMPING = 1e-30;

/** The last degree worth summing on these rings. Refuses rings on which the series diverges. */
export function lastUsefulDegree({ radius, weights }: Potential, { radiusRatio }: Rings): number {
  const maxDegree = weights.length - 1;
  const ratio = radiusRatio.reduce((largest, value) => Math.max(largest, value), 0);
  if (ratio ** maxDegree > LARGEST_AMPLIFICATION) {
    const depth = (radius * (1 - 1 / ratio)) / 1000;
    throw new InputError(
      `A station lies ${depth.toFixed(1)} km below the model's reference sphere, where a series of degree ${maxDegree} ` +
        "diverges. Raise the height or lower the degree.",
    );
  }
  if (ratio >= 1) return maxDegree;
  const firstDegree = Math.max(
    2,
    weights.findIndex((weight) => weight !== 0),
  );
  return Math.min(maxDegree, firstDegree + Math.ceil(Math.log(SMALLEST_DAMPING) / Math.log(ratio)));
}
