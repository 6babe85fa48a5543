import { coefficientIndex, type HarmonicModel } from "../data/harmonic-model.ts";
import { HOST_ZONAL_DEGREE } from "../engine/jobs.ts";
import type { Ellipsoid } from "../geodesy/ellipsoid.ts";
import { normalZonals } from "../geodesy/normal-field.ts";

/** The ellipsoid's zonal terms, under the model's GM and radius. */
export function rescaledNormalZonals({ gm, radius }: HarmonicModel, ellipsoid: Ellipsoid): Float64Array {
  return normalZonals(ellipsoid, HOST_ZONAL_DEGREE).map(
    (term, degree) => term * (ellipsoid.gm / gm) * (ellipsoid.semiMajorAxis / radius) ** degree,
  );
}

/**
 * How much of the normal field a model contains, and so how much is taken off it. A difference, a band or a
 * topographic potential has no central term. If it has the body's flattening all the same, only that term was left out.
 */
export function normalFieldIn(model: HarmonicModel, ellipsoid: Ellipsoid): "all" | "all but degree 0" | "none" {
  if (Math.abs(model.c[0]) > 0.5) return "all";
  const flattening = model.maxDegree < 2 ? 0 : model.c[coefficientIndex(2, 0)];
  return Math.abs(flattening / rescaledNormalZonals(model, ellipsoid)[2] - 1) < 0.5 ? "all but degree 0" : "none";
}

/** The zonal terms to take off. */
export function containedNormalZonals(model: HarmonicModel, ellipsoid: Ellipsoid): Float64Array {
  const firstDegree = { all: 0, "all but degree 0": 1, none: Infinity }[normalFieldIn(model, ellipsoid)];
  return rescaledNormalZonals(model, ellipsoid).fill(0, 0, firstDegree);
}
