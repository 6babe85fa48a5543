/** A model as the engines sum it: its untouched coefficients, weights by degree, and the low zonal terms in f64. */
import { type Coefficients, coefficientIndex, isGravityModel, type Model } from "../data/harmonic-model.ts";
import { HOST_ZONAL_DEGREE } from "../engine/jobs.ts";
import { DEFORMATION_C20, DIRECT_TIDE_C20, type TideSystem } from "../geodesy/tides.ts";
import { gaussianWeights, gentleCut } from "./degree-filters.ts";
import { rescaling, scalesOf, subtractModels } from "./model-difference.ts";
import { containedNormalZonals, rescaledNormalZonals } from "./normal-part.ts";
import { type Settings, tideSystemOf } from "./settings.ts";

/**
 * "disturbing" is T. "whole" adds the normal field's degrees within the band, giving the model's own V.
 * "restored" adds all of the normal field, so that gravity differs from normal gravity by the band alone.
 */
export type Part = "disturbing" | "whole" | "restored";

export interface Potential {
  readonly series: Coefficients;
  readonly gm: number;
  readonly radius: number;
  /** Band, filters and normalisation, up to the last degree summed. */
  readonly weights: Float64Array;
  /** Weighted C̄n0 up to HOST_ZONAL_DEGREE, in place of the series' own. */
  readonly zonals: Readonly<Record<Part, Float64Array>>;
  /** The weighted C̄20 of the direct tide, whose potential grows with r². */
  readonly directTide: number;
}

const deformationIn = (system?: TideSystem): number => (system === "tide_free" ? 0 : DEFORMATION_C20);
const directTideIn = (system?: TideSystem): number => (system === "mean_tide" ? DIRECT_TIDE_C20 : 0);

/** What converting a model adds to its outer C̄20, and to the direct tide. */
function tideChange(model: Model, { tideSystem, convertsTide }: Settings): [outer: number, direct: number] {
  const own = tideSystemOf(model);
  if (!convertsTide || own === tideSystem) return [0, 0];
  return [deformationIn(tideSystem) - deformationIn(own) - directTideIn(own), directTideIn(tideSystem)];
}

function isInBand({ model, minDegree, maxDegree, zeroDegree }: Settings, degree: number): boolean {
  return degree >= minDegree && degree <= maxDegree && (degree > 0 || zeroDegree || model.kind === "magnetic");
}

/** Band and filters. */
export function filterWeights(settings: Settings): Float64Array {
  const { maxDegree, gentleCutFrom = maxDegree, gaussianRadius, ellipsoid } = settings;
  const smoothing = gaussianRadius ? gaussianWeights(maxDegree, gaussianRadius / ellipsoid.semiMajorAxis) : undefined;
  return Float64Array.from({ length: maxDegree + 1 }, (_, degree) =>
    isInBand(settings, degree) ? gentleCut(degree, gentleCutFrom, maxDegree) * (smoothing?.[degree] ?? 1) : 0,
  );
}

/** The model, or the difference of the two. */
export function summedModel({ model, minus }: Settings): Model {
  return minus ? subtractModels(model, minus) : model;
}

export function potentialOf(settings: Settings): Potential {
  const { model, minus, ellipsoid } = settings;
  const series = summedModel(settings);
  const { gm, radius } = scalesOf(model);
  const fromSchmidt = (degree: number): number => (model.kind === "magnetic" ? 1 / Math.sqrt(2 * degree + 1) : 1);
  // One side of a difference may end below the band.
  const weights = filterWeights(settings)
    .slice(0, series.maxDegree + 1)
    .map((weight, degree) => weight * fromSchmidt(degree));

  let [outerTide, directTide] = tideChange(model, settings);
  if (minus) {
    const [outer, direct] = tideChange(minus, settings);
    outerTide -= outer * rescaling(model, minus)(2);
    directTide -= direct;
  }
  const none = new Float64Array(HOST_ZONAL_DEGREE + 1);
  const normalIn = (one?: Model): Float64Array =>
    one && isGravityModel(one) ? containedNormalZonals(one, ellipsoid) : none;
  // Of two whole models the normal fields cancel.
  const [own, other] = [normalIn(model), normalIn(minus)];
  const cancels = minus && own.every((term, degree) => (term === 0) === (other[degree] === 0));
  const normal = cancels
    ? none
    : own.map((term, degree) => term - (minus ? other[degree] * rescaling(model, minus)(degree) : 0));
  const wholeNormal = isGravityModel(model) ? rescaledNormalZonals(model, ellipsoid) : none;
  const disturbing = normal.map((term, degree) =>
    degree >= weights.length
      ? 0
      : weights[degree] * (series.c[coefficientIndex(degree, 0)] + (degree === 2 ? outerTide : 0) - term),
  );
  const zonals = {
    disturbing,
    whole: disturbing.map(
      (term, degree) => term + (isInBand(settings, degree) && degree < weights.length ? normal[degree] : 0),
    ),
    restored: disturbing.map((term, degree) => term + wholeNormal[degree]),
  };
  return { series, gm, radius, weights, zonals, directTide: directTide * (weights[2] ?? 0) };
}

/** A function on the sphere, with all its degrees. */
export function surfacePotential(series: Coefficients): Potential {
  const zonal = Float64Array.from({ length: HOST_ZONAL_DEGREE + 1 }, (_, degree) =>
    degree > series.maxDegree ? 0 : series.c[coefficientIndex(degree, 0)],
  );
  const weights = new Float64Array(series.maxDegree + 1).fill(1);
  return {
    series,
    gm: 1,
    radius: 1,
    weights,
    zonals: { disturbing: zonal, whole: zonal, restored: zonal },
    directTide: 0,
  };
}

/** The weighted coefficient of cos mλ. */
export function cosineTerm({ series, weights, zonals }: Potential, part: Part, degree: number, order: number): number {
  if (order === 0 && degree <= HOST_ZONAL_DEGREE) return zonals[part][degree];
  return weights[degree] * series.c[coefficientIndex(degree, order)];
}
