import { coefficientIndex, isGravityModel, type Model } from "../data/harmonic-model.ts";
import { functionalOf } from "./functionals.ts";
import type { ModelOptions } from "./options.ts";
import { cosineTerm, type Part, type Potential, potentialOf, summedModel } from "./potential.ts";
import { radialScales } from "./radial-sums.ts";
import { resolveSettings, type Settings } from "./settings.ts";

export interface SpectrumOptions extends ModelOptions {
  /** Whose unit the amplitudes are in. By default they are the coefficients' own. */
  readonly functional?: string;
  /** For a functional: of the sphere, above the model's reference sphere, m. */
  readonly height?: number;
}

/** Amplitudes: for each degree, the RMS over a sphere. */
export interface Spectrum {
  readonly label: string;
  readonly unit: string;
  readonly degrees: Float64Array;
  readonly signal: Float64Array;
  readonly error?: Float64Array;
  readonly kaula?: Float64Array;
}

/** Kaula's (1966) RMS of one coefficient is this over n² on the Earth. Weaker gravity bears more, as 1/g². */
const KAULA_CONSTANT = 1e-5;
const EARTH_GRAVITY = 9.798;

/** √Σm (C² + S²) of the weighted coefficients, by degree. */
function degreeAmplitudes(potential: Potential, part: Part): Float64Array {
  const { series, weights } = potential;
  return weights.map((weight, degree) => {
    let squares = 0;
    for (let i = coefficientIndex(degree, 1), end = coefficientIndex(degree + 1, 0); i < end; i++) {
      squares += series.c[i] ** 2 + series.s[i] ** 2;
    }
    return Math.sqrt(weight * weight * squares + cosineTerm(potential, part, degree, 0) ** 2);
  });
}

interface Measure extends Pick<Spectrum, "label" | "unit"> {
  readonly part: Part;
  readonly factor: (degree: number) => number;
}

/** A functional that is no weighted sum of degrees has no spectrum of its own, and gets that of the coefficients. */
function measureOf(
  settings: Settings,
  potential: Potential,
  { functional: name, height = 0 }: SpectrumOptions,
): Measure {
  const { model } = settings;
  if (model.kind === "magnetic") {
    // The root of Lowes' (1966) spectrum.
    return { label: "Field strength", unit: "nT", part: "whole", factor: (n) => Math.sqrt((n + 1) * (2 * n + 1)) };
  }
  const functional = name === undefined ? undefined : functionalOf(model, name);
  if (!functional?.hasBlockMeans) {
    return {
      label: "Coefficients",
      unit: model.kind === "surface" ? (model.unit ?? "") : "",
      part: "disturbing",
      factor: () => 1,
    };
  }
  const sum = functional.sum(settings);
  // Where normal gravity has its mean over the sphere.
  const place = { radius: potential.radius + height, sinLatitude: Math.sqrt(1 / 3), cosLatitude: Math.sqrt(2 / 3) };
  const [ratio, scale] = radialScales(potential, sum, place);
  return {
    label: functional.label,
    unit: functional.unit,
    part: sum.part,
    factor: (n) => Math.abs(scale * ratio ** n * sum.degreeFactor(n)),
  };
}

export function degreeSpectrum(model: Model, options: SpectrumOptions = {}): Spectrum {
  const settings = resolveSettings(model, options);
  const potential = potentialOf(settings);
  const { label, unit, part, factor } = measureOf(settings, potential, options);
  const { minDegree, maxDegree } = settings;
  const degrees = Float64Array.from({ length: maxDegree + 1 - minDegree }, (_, i) => minDegree + i);
  const amplitudes = degreeAmplitudes(potential, part);
  const { degreeErrors } = summedModel(settings);
  const kaula = KAULA_CONSTANT * ((EARTH_GRAVITY * potential.radius ** 2) / potential.gm) ** 2;
  return {
    label,
    unit,
    degrees,
    signal: degrees.map((n) => amplitudes[n] * factor(n)),
    error: degreeErrors && degrees.map((n) => (degreeErrors[n] ?? 0) * potential.weights[n] * factor(n)),
    kaula: isGravityModel(model)
      ? degrees.map((n) => (n < 2 ? NaN : (kaula * Math.sqrt(2 * n + 1) * factor(n)) / n ** 2))
      : undefined,
  };
}
