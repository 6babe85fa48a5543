/** What shaders/lib/recurrence.wgsl needs, made in f64. */
import { growthAtPole, sectoralFactor } from "../../numerics/legendre.ts";

export const FACTORS = 3;

/** (ρ, c, a) of the step from each degree to the next. A GPU's own roots could be biased, which would add up. */
export function recurrenceFactors(
  firstOrder: number,
  endOrder: number,
  maxDegree: number,
  entries: number,
): Float32Array<ArrayBuffer> {
  const factors = new Float32Array(FACTORS * entries);
  for (let m = firstOrder, at = 0; m < endOrder; m++) {
    for (let n = m + 1; n <= maxDegree + 1; n++) {
      const rho = growthAtPole(n, m);
      const share = rho / (n + m);
      factors[at++] = rho;
      factors[at++] = share * (n - m - 1);
      factors[at++] = share * (2 * n - 1);
    }
  }
  return factors;
}

/** P̄mm on the equator, by order. */
export function equatorialSectorals(maxDegree: number): Float32Array<ArrayBuffer> {
  let sectoral = 1;
  return Float32Array.from({ length: maxDegree + 1 }, (_, order) => {
    if (order > 0) sectoral *= sectoralFactor(order);
    return sectoral;
  });
}
