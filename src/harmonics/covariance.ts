import type { Model } from "../data/harmonic-model.ts";
import { RADIANS_PER_DEGREE } from "../geodesy/units.ts";
import { legendreSeries } from "../numerics/clenshaw.ts";
import { radialFunctionalOf } from "./functionals.ts";
import { degreeSpectrum, type SpectrumOptions } from "./spectrum.ts";

/**
 * The mean product of a functional's values at two points a given angle apart: Σ σn² Pn(cos ψ), over the sphere of
 * `degreeSpectrum`.
 *
 * @param distances - degrees
 */
export function covarianceFunction(
  model: Model,
  distances: ArrayLike<number>,
  options: SpectrumOptions & { readonly functional: string },
): { unit: string; values: Float64Array } {
  radialFunctionalOf(model, options.functional, "covariance function");
  const { unit, degrees, signal } = degreeSpectrum(model, options);
  const variances = new Float64Array(degrees[degrees.length - 1] + 1);
  for (const [i, degree] of degrees.entries()) variances[degree] = signal[i] ** 2;
  return {
    unit: unit && (/^\w+$/.test(unit) ? `${unit}²` : `(${unit})²`),
    values: Float64Array.from(distances, (distance) =>
      legendreSeries(variances, Math.cos(distance * RADIANS_PER_DEGREE)),
    ),
  };
}
