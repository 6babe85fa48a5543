/** The choice of α in a pass. */
import type { Spectrum } from "./subspace.ts";

const TRIED_VALUES = 400;
/** The small eigenproblems do not resolve singular values below this share of the largest. */
const LEAST_SHARE = 1e-7;
/** Past this multiple of σ₁ the first step would be too small to shape the next pass's weights. */
const MOST_FIRST_ALPHA = 3;

/** The α between σₜ and σ₁ of least unbiased predictive risk (UPRE), for data of unit variance. */
export function leastRiskAlpha({ values, shares }: Spectrum): number {
  const lowest = Math.max(values[values.length - 1], LEAST_SHARE * values[0]);
  let [best, leastRisk] = [lowest, Infinity];
  for (let tried = 0; tried < TRIED_VALUES; tried++) {
    const alpha = lowest * (values[0] / lowest) ** (tried / (TRIED_VALUES - 1));
    let risk = 0;
    for (let i = 0; i < values.length; i++) {
      const filter = values[i] ** 2 / (values[i] ** 2 + alpha ** 2);
      risk += ((1 - filter) * shares[i]) ** 2 + 2 * filter;
    }
    if (risk < leastRisk) [best, leastRisk] = [alpha, risk];
  }
  return best;
}

/**
 * Hogue's (5.5), a large α for a cautious first step. It was made for about ten cells a datum and grows as the 3.5th
 * power of that ratio, so it is held between the α of least risk and a few times σ₁.
 *
 * @param scale - by which the spectrum's operator was divided
 */
export function firstAlpha(spectrum: Spectrum, cellsPerDatum: number, scale: number): number {
  const { values } = spectrum;
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  const published = (cellsPerDatum ** 3.5 * values[0]) / mean / scale;
  return Math.max(leastRiskAlpha(spectrum), Math.min(published, MOST_FIRST_ALPHA * values[0]));
}
