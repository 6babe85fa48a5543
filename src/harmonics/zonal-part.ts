/** The low zonal terms, which the engines leave to the host: here the normal field and the tide are taken off in f64. */
import { coefficientIndex } from "../data/harmonic-model.ts";
import { HOST_ZONAL_DEGREE } from "../engine/jobs.ts";
import type { Geocentric } from "../geodesy/ellipsoid.ts";
import { normalZonals } from "../geodesy/normal-field.ts";
import { DEFORMATION_C20, DIRECT_TIDE_C20, type TideSystem } from "../geodesy/tides.ts";
import { legendreColumn } from "../numerics/legendre.ts";
import type { Functional } from "./functionals.ts";
import type { Settings } from "./settings.ts";

const deformationIn = (system?: TideSystem): number => (system === "tide_free" ? 0 : DEFORMATION_C20);
const directTideIn = (system?: TideSystem): number => (system === "mean_tide" ? DIRECT_TIDE_C20 : 0);

/** A potential that grows with r² has the radial derivatives of an outer harmonic of this degree. */
const DEGREE_OF_DIRECT_TIDE = -3;

/** @returns the functional's sum over these terms at a place, in the units of the engines' sums */
export function zonalPart(settings: Settings, functional: Functional): (place: Geocentric) => number {
  const { model, ellipsoid, minDegree, zeroDegree, tideSystem } = settings;
  const lastDegree = Math.min(HOST_ZONAL_DEGREE, settings.maxDegree);
  const normal = normalZonals(ellipsoid, lastDegree);
  const isConverted = tideSystem !== model.tideSystem;

  const terms = normal.map((normalTerm, degree) => {
    if (degree < minDegree || (degree === 0 && !zeroDegree)) return 0;
    let term = model.c[coefficientIndex(degree, 0)];
    if (degree === 2 && isConverted) {
      term += deformationIn(tideSystem) - deformationIn(model.tideSystem) - directTideIn(model.tideSystem);
    }
    if (functional.signed)
      term -= normalTerm * (ellipsoid.gm / model.gm) * (ellipsoid.semiMajorAxis / model.radius) ** degree;
    return term * functional.degreeFactor(degree);
  });
  const addsDirectTide = isConverted && minDegree <= 2 && lastDegree >= 2;
  const directTide = addsDirectTide ? directTideIn(tideSystem) * functional.degreeFactor(DEGREE_OF_DIRECT_TIDE) : 0;

  const legendre = new Float64Array(HOST_ZONAL_DEGREE + 1);
  return ({ radius, sinLatitude, cosLatitude }) => {
    legendreColumn(0, lastDegree, sinLatitude, cosLatitude, legendre);
    const ratio = model.radius / radius;
    let sum = 0;
    for (let degree = lastDegree; degree >= 0; degree--) sum = sum * ratio + terms[degree] * legendre[degree];
    return sum + (directTide * legendre[2]) / ratio ** 3;
  };
}
