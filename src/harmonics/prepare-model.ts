import { coefficientCount, coefficientIndex, isGravityModel, type Model } from "../data/harmonic-model.ts";
import type { ModelOptions } from "./options.ts";
import { cosineTerm, filterWeights, potentialOf, summedModel } from "./potential.ts";
import { resolveSettings } from "./settings.ts";

/**
 * The static coefficients after epoch, difference, tide, band and filters. A mean-tide C̄20 holds the direct tide.
 * Without degree 0 they are those of T, since a model with no central term is read as that.
 */
export function prepareModel(source: Model, options: ModelOptions): Model {
  const settings = resolveSettings(source, options);
  const { maxDegree, tideSystem, minus } = settings;
  const model = summedModel(settings);
  const weights = filterWeights(settings);
  const [c, s] = [model.c, model.s].map((values) => {
    const weighted = values.slice(0, coefficientCount(maxDegree));
    for (let degree = 0, i = 0; degree <= maxDegree; degree++) {
      for (let order = 0; order <= degree; order++) weighted[i++] *= weights[degree];
    }
    return weighted;
  });
  const degreeErrors =
    model.degreeErrors && weights.map((weight, degree) => weight * (model.degreeErrors?.[degree] ?? 0));
  if (!isGravityModel(model)) return { ...model, maxDegree, c, s, degreeErrors };

  const potential = potentialOf(settings);
  const part = settings.minDegree > 0 || !settings.zeroDegree ? "disturbing" : "whole";
  for (let degree = 0; degree <= maxDegree; degree++) {
    c[coefficientIndex(degree, 0)] = cosineTerm(potential, part, degree, 0) + (degree === 2 ? potential.directTide : 0);
  }
  return {
    ...model,
    maxDegree,
    c,
    s,
    degreeErrors,
    tideSystem,
    geoidCorrection: minus ? undefined : model.geoidCorrection,
  };
}
