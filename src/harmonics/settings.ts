import { coefficientCount, type HarmonicModel, MAX_DEGREE } from "../data/harmonic-model.ts";
import { defaultEllipsoid, ELLIPSOIDS, type Ellipsoid, type EllipsoidName, isEarth } from "../geodesy/ellipsoid.ts";
import { TIDE_SYSTEMS, type TideSystem } from "../geodesy/tides.ts";
import { entryByName } from "../numerics/by-name.ts";
import { InputError } from "../numerics/errors.ts";
import type { Task } from "../numerics/task.ts";
import { FUNCTIONALS, type Functional } from "./functionals.ts";

export interface SynthesisOptions extends Task {
  /** ICGEM's names, such as "height_anomaly_ell" or "gravity_anomaly_sa". */
  readonly functionals: readonly string[];
  /** By default WGS84 for the Earth, and the model's own sphere for other bodies. */
  readonly ellipsoid?: EllipsoidName;
  /** Cuts after the normal field is removed. Default 0. */
  readonly minDegree?: number;
  /** Cuts the normal field too. By default the model's. */
  readonly maxDegree?: number;
  /** Whether degree 0, the difference of the two GM, is kept. Default true. */
  readonly zeroDegree?: boolean;
  /** By default the model's. */
  readonly tideSystem?: TideSystem;
}

/** The options, checked and with their defaults filled in. */
export interface Settings {
  readonly model: HarmonicModel;
  readonly functionals: readonly Functional[];
  readonly ellipsoid: Ellipsoid;
  readonly minDegree: number;
  readonly maxDegree: number;
  readonly zeroDegree: boolean;
  readonly tideSystem?: TideSystem;
  readonly warnings: readonly string[];
}

function checkModel({ name, maxDegree, gm, radius, c, s }: HarmonicModel): void {
  if (!Number.isInteger(maxDegree) || maxDegree < 0 || maxDegree > MAX_DEGREE) {
    throw new InputError(`${name}: degree ${maxDegree} is not a whole number from 0 to the limit of ${MAX_DEGREE}.`);
  }
  if (!(gm > 0 && radius > 0 && Number.isFinite(gm * radius))) {
    throw new InputError(`${name}: GM (${gm} m³/s²) and the radius (${radius} m) must both be positive.`);
  }
  const count = coefficientCount(maxDegree);
  if (c.length < count || s.length < count) {
    throw new InputError(`${name}: degree ${maxDegree} needs ${count} values in each of c and s.`);
  }
}

function checkTideSystem(model: HarmonicModel, wanted: TideSystem | undefined): void {
  if (wanted === undefined || wanted === model.tideSystem) return;
  if (!TIDE_SYSTEMS.includes(wanted)) {
    throw new InputError(`Unknown tide system "${wanted}". Choose from: ${TIDE_SYSTEMS.join(", ")}.`);
  }
  if (!isEarth(model))
    throw new InputError(`${model.name} is not a model of the Earth, whose tides alone can be converted.`);
  if (!model.tideSystem) {
    throw new InputError(
      `${model.name} states no tide system, so it cannot be converted to ${wanted}. Set the model's own first.`,
    );
  }
}

export function resolveSettings(model: HarmonicModel, options: SynthesisOptions): Settings {
  checkModel(model);
  checkTideSystem(model, options.tideSystem);
  if (!options.functionals?.length) throw new InputError("Name at least one functional.");
  const functionals = options.functionals.map((name) => entryByName(FUNCTIONALS, name, "functional"));

  const ellipsoid = entryByName(ELLIPSOIDS, options.ellipsoid ?? defaultEllipsoid(model), "ellipsoid").of(model);
  if (ellipsoid.flattening > 0 && !isEarth(model)) {
    throw new InputError(
      `${ellipsoid.label} is an ellipsoid of the Earth, but ${model.name} has a radius of ${model.radius} m and a GM of ` +
        `${model.gm.toExponential()} m³/s². Use the ellipsoid "sphere", or correct those values.`,
    );
  }

  const { minDegree = 0, maxDegree: wantedDegree = model.maxDegree, zeroDegree = true } = options;
  for (const degree of [minDegree, wantedDegree]) {
    if (!Number.isInteger(degree) || degree < 0)
      throw new InputError(`Degree ${degree} is not a whole number from 0 up.`);
  }
  const maxDegree = Math.min(wantedDegree, model.maxDegree);
  if (minDegree > maxDegree) {
    throw new InputError(`The lowest degree, ${minDegree}, is above the highest, ${maxDegree}: no term is left.`);
  }
  const warnings = wantedDegree > maxDegree ? [`${model.name} ends at degree ${maxDegree}, not ${wantedDegree}.`] : [];
  const tideSystem = options.tideSystem ?? model.tideSystem;
  return { model, functionals, ellipsoid, minDegree, maxDegree, zeroDegree, tideSystem, warnings };
}

export function describeSettings(settings: Settings): Record<string, string> {
  const { model, functionals, ellipsoid, minDegree, maxDegree, zeroDegree, tideSystem } = settings;
  const converted = tideSystem === model.tideSystem ? "" : `, converted from ${model.tideSystem}`;
  return {
    model: `${model.name} (GM ${model.gm.toExponential()} m³/s², radius ${model.radius} m)`,
    ...Object.fromEntries(functionals.map(({ name, formula, unit }) => [name, `${formula}, in ${unit}`])),
    ellipsoid:
      ellipsoid.flattening > 0
        ? `${ellipsoid.label}; geodetic latitude, height above the ellipsoid`
        : "sphere of the model's radius; the normal field is GM/r",
    degrees: `${minDegree} to ${maxDegree}`,
    "degree 0": zeroDegree && minDegree === 0 ? "included" : "left out",
    "tide system": tideSystem ? tideSystem + converted : "not stated by the model",
  };
}
