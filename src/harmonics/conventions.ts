/** States the settings of a result, for people and for file headers. */
import { formatEpoch } from "../data/dates.ts";
import { isGravityModel, type Model } from "../data/harmonic-model.ts";
import { type Ellipsoid, isEarth } from "../geodesy/ellipsoid.ts";
import { bodyOf, type Settings, tideSystemOf } from "./settings.ts";

function describeModel(model: Model, epoch?: number): string {
  const { gm, radius } = bodyOf(model);
  const constants = [gm && `GM ${gm.toExponential()} m³/s²`, radius && `radius ${radius} m`].filter(Boolean).join(", ");
  return model.name + (constants && ` (${constants})`) + (epoch === undefined ? "" : ` at ${formatEpoch(epoch)}`);
}

function describeEllipsoid({ label, semiMajorAxis, flattening, gm, angularVelocity }: Ellipsoid, model: Model): string {
  if (model.kind === "surface")
    return flattening > 0 ? `${label}; geodetic latitude, summed at its geocentric one` : "none; spherical latitude";
  if (label === "sphere")
    return `sphere of the model's radius${isGravityModel(model) ? "; the normal field is GM/r" : ""}`;
  const field = isGravityModel(model)
    ? `, GM ${gm.toExponential()} m³/s², ω ${angularVelocity.toPrecision(7)} rad/s`
    : "";
  const constants = /^(WGS84|GRS80)$/.test(label)
    ? ""
    : ` (a ${semiMajorAxis} m, f ${Number(flattening.toPrecision(10))}${field})`;
  return `${label}${constants}; geodetic latitude, height above the ellipsoid`;
}

/** How the two models of a difference disagree in their conventions, and what was done about it. */
function describeDifferences(
  { model, tideSystem, convertsTide, zeroDegree, minDegree, maxDegree }: Settings,
  minus: Model,
): string {
  const [own, other] = [bodyOf(model), bodyOf(minus)];
  const [tide, otherTide] = [tideSystemOf(model), tideSystemOf(minus)];
  const commonDegree = Math.min(model.maxDegree, minus.maxDegree);
  const massesDiffer = own.gm && other.gm && own.gm * model.c[0] !== other.gm * minus.c[0];
  const notes = [
    own.gm !== other.gm && `GM ${own.gm?.toExponential()} against ${other.gm?.toExponential()} m³/s², rescaled`,
    own.radius !== other.radius && `radius ${own.radius} against ${other.radius} m, rescaled`,
    massesDiffer &&
      `degree 0 differs, and is ${zeroDegree && minDegree === 0 ? "included as a constant offset" : "left out"}`,
    tide !== otherTide &&
      `tide system ${tide ?? "not stated"} against ${otherTide ?? "not stated"}, ${convertsTide ? `both converted to ${tideSystem}` : "not converted"}`,
    model.maxDegree !== minus.maxDegree &&
      `degree ${model.maxDegree} against ${minus.maxDegree}${maxDegree > commonDegree ? `, so one model alone gives the degrees above ${commonDegree}` : ""}`,
  ];
  return notes.filter(Boolean).join("; ") || "none in GM, radius, degree 0, tide system or degree";
}

function describeFilters({ gentleCutFrom, gaussianRadius, maxDegree }: Settings): string {
  return [
    gentleCutFrom !== undefined && `gentle cut from degree ${gentleCutFrom} to ${maxDegree}`,
    gaussianRadius !== undefined && `Gaussian, half at ${gaussianRadius / 1000} km`,
  ]
    .filter(Boolean)
    .join("; ");
}

function describeTide({ model, minus, tideSystem, convertsTide }: Settings): string {
  const own = tideSystemOf(model);
  if (minus && !convertsTide && own !== tideSystemOf(minus)) return "each model's own";
  if (!tideSystem) return "not stated by the model";
  return tideSystem === own ? tideSystem : `${tideSystem}, converted from ${own}`;
}

/** @param quantities - stated right after the models */
export function describeSettings(settings: Settings, quantities: Record<string, string> = {}): Record<string, string> {
  const { model, epoch, minus, minusEpoch, ellipsoid, minDegree, maxDegree, zeroDegree } = settings;
  const filter = describeFilters(settings);
  return {
    model: describeModel(model, epoch),
    ...(minus && { minus: describeModel(minus, minusEpoch), differences: describeDifferences(settings, minus) }),
    ...quantities,
    ...settings.reduction?.conventions,
    ellipsoid: describeEllipsoid(ellipsoid, model),
    degrees: `${minDegree} to ${maxDegree}`,
    ...(filter && { filter }),
    ...(isGravityModel(model) && {
      "degree 0": zeroDegree && minDegree === 0 ? "included" : "left out",
      "tide system": describeTide(settings),
    }),
  };
}

/** Under the keywords of ICGEM's grids. */
export function headerFacts({ model, minus, ellipsoid, ...settings }: Settings): Record<string, string | number> {
  return {
    ...(isEarth(bodyOf(model)) && { body: "earth" }),
    modelname: minus ? `${model.name}-${minus.name}` : model.name,
    max_used_degree: settings.maxDegree,
    refsysname: ellipsoid.label,
    radiusrefpot: ellipsoid.semiMajorAxis,
    flatrefpot: ellipsoid.flattening,
    ...(isGravityModel(model) && {
      tide_system: settings.tideSystem ?? "unknown",
      zero_degree_term: settings.zeroDegree && settings.minDegree === 0 ? "included" : "excluded",
      gmrefpot: ellipsoid.gm,
      omegarefpot: ellipsoid.angularVelocity,
    }),
  };
}
