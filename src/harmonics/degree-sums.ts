import { checkStations } from "../data/check-stations.ts";
import { coefficientIndex, type Model } from "../data/harmonic-model.ts";
import { multipleOfAngle } from "../numerics/angles.ts";
import { highestSignificantOrder, legendreColumn } from "../numerics/legendre.ts";
import { radialFunctionalOf } from "./functionals.ts";
import type { ModelOptions } from "./options.ts";
import { cosineTerm, potentialOf } from "./potential.ts";
import { directTideTerm, radialScales } from "./radial-sums.ts";
import { resolveSettings } from "./settings.ts";
import { arrangeStations } from "./station-rings.ts";

/** Longitude and geodetic latitude in degrees, height in metres. */
export interface Position {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** What each degree adds to a functional at one point, and the running sums (Holmes and Featherstone 2002). In f64. */
export function degreeContributions(
  model: Model,
  { x, y, z }: Position,
  options: ModelOptions & { readonly functional: string },
): { unit: string; byDegree: Float64Array; partialSums: Float64Array } {
  const settings = resolveSettings(model, options);
  const functional = radialFunctionalOf(model, options.functional, "partial sums");
  const point = { x: [x], y: [y], z: [z] };
  checkStations(point, 1);
  const [place] = arrangeStations(point, settings.ellipsoid).places;
  const potential = potentialOf(settings);
  const { series, weights } = potential;
  const { maxDegree } = settings;
  const sum = functional.sum(settings);
  const [ratio, scale] = radialScales(potential, sum, place);

  const [bare, legendre] = [0, 1].map(() => new Float64Array(maxDegree + 1));
  let tide = 0;
  for (let order = highestSignificantOrder(maxDegree, place.cosLatitude); order >= 0; order--) {
    legendreColumn(order, maxDegree, place.sinLatitude, place.cosLatitude, legendre);
    const [cos, sin] = [Math.cos(multipleOfAngle(order, x)), Math.sin(multipleOfAngle(order, x))];
    for (let degree = order; degree <= maxDegree; degree++) {
      const sineTerm = weights[degree] * series.s[coefficientIndex(degree, order)];
      bare[degree] += legendre[degree] * (cosineTerm(potential, sum.part, degree, order) * cos + sineTerm * sin);
    }
    if (order === 0) tide = directTideTerm(potential, sum, ratio) * legendre[2];
  }
  const byDegree = bare.map(
    (term, degree) => scale * (term * ratio ** degree * sum.degreeFactor(degree) + (degree === 2 ? tide : 0)),
  );
  const partialSums = byDegree.slice();
  for (let degree = 1; degree <= maxDegree; degree++) partialSums[degree] += partialSums[degree - 1];
  return { unit: functional.unit, byDegree, partialSums };
}
