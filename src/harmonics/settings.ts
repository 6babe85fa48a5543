import { coefficientCount, isGravityModel, MAX_DEGREE, type Model } from "../data/harmonic-model.ts";
import { epochWarnings, modelAtEpoch } from "../data/model-at-epoch.ts";
import { type Body, defaultEllipsoid, type Ellipsoid, isEarth, resolveEllipsoid } from "../geodesy/ellipsoid.ts";
import { TIDE_SYSTEMS, type TideSystem } from "../geodesy/tides.ts";
import { InputError } from "../numerics/errors.ts";
import { checkComparable, scalesOf } from "./model-difference.ts";
import { normalFieldIn } from "./normal-part.ts";
import type { ModelOptions } from "./options.ts";
import { reducedModel } from "./reduction/reduced-model.ts";

/** The options, checked and with their defaults filled in. Both models are static. */
export interface Settings extends Omit<ModelOptions, "ellipsoid"> {
  readonly model: Model;
  readonly ellipsoid: Ellipsoid;
  readonly minDegree: number;
  readonly maxDegree: number;
  readonly zeroDegree: boolean;
  /** Whether `tideSystem` was asked for, and is not merely the model's. */
  readonly convertsTide: boolean;
  readonly warnings: readonly string[];
}

/** m. A finer kernel would leave every supported degree as it is. */
const SMALLEST_GAUSSIAN_RADIUS = 10;

const WITHOUT_CENTRAL_TERM = {
  none: "so it is taken as a disturbing potential, and no normal field is removed",
  "all but degree 0": "so the normal field is removed without its own",
};

export function bodyOf(model: Model): Body {
  return model.kind === "surface" ? {} : model;
}

export function tideSystemOf(model: Model): TideSystem | undefined {
  return isGravityModel(model) ? model.tideSystem : undefined;
}

function checkModel(model: Model): void {
  const { name, maxDegree, c, s } = model;
  if (!Number.isInteger(maxDegree) || maxDegree < 0 || maxDegree > MAX_DEGREE) {
    throw new InputError(`${name}: degree ${maxDegree} is not a whole number from 0 to the limit of ${MAX_DEGREE}.`);
  }
  const { gm, radius } = scalesOf(model);
  if (!(gm > 0 && radius > 0 && Number.isFinite(gm * radius))) {
    throw new InputError(`${name}: GM (${gm} m³/s²) and the radius (${radius} m) must both be positive.`);
  }
  const count = coefficientCount(maxDegree);
  if (c.length < count || s.length < count) {
    throw new InputError(`${name}: degree ${maxDegree} needs ${count} values in each of c and s.`);
  }
}

function checkTideSystem(model: Model, wanted: TideSystem | undefined): void {
  if (wanted === undefined || wanted === tideSystemOf(model)) return;
  if (!TIDE_SYSTEMS.includes(wanted)) {
    throw new InputError(`Unknown tide system "${wanted}". Choose from: ${TIDE_SYSTEMS.join(", ")}.`);
  }
  if (!isGravityModel(model) || !isEarth(model)) {
    throw new InputError(`${model.name} is not a gravity model of the Earth, whose tides alone can be converted.`);
  }
  if (!model.tideSystem) {
    throw new InputError(
      `${model.name} states no tide system, so it cannot be converted to ${wanted}. Set the model's own first.`,
    );
  }
}

function checkFilters(
  { gentleCutFrom, gaussianRadius }: ModelOptions,
  maxDegree: number,
  { semiMajorAxis }: Ellipsoid,
): void {
  if (gentleCutFrom !== undefined && !(gentleCutFrom >= 0 && gentleCutFrom < maxDegree)) {
    throw new InputError(`The gentle cut must start below the highest degree, ${maxDegree}, not at ${gentleCutFrom}.`);
  }
  const halfWayRound = Math.round(Math.PI * semiMajorAxis);
  if (gaussianRadius !== undefined && !(gaussianRadius >= SMALLEST_GAUSSIAN_RADIUS && gaussianRadius <= halfWayRound)) {
    throw new InputError(
      `The Gaussian radius, ${gaussianRadius} m, is not from ${SMALLEST_GAUSSIAN_RADIUS} to ${halfWayRound} m.`,
    );
  }
}

function resolveBand(options: ModelOptions, models: readonly Model[], warnings: string[]): [number, number] {
  const longest = models.reduce((a, b) => (b.maxDegree > a.maxDegree ? b : a));
  const { minDegree = 0, maxDegree: wanted = longest.maxDegree } = options;
  for (const degree of [minDegree, wanted]) {
    if (!Number.isInteger(degree) || degree < 0)
      throw new InputError(`Degree ${degree} is not a whole number from 0 up.`);
  }
  const maxDegree = Math.min(wanted, longest.maxDegree);
  if (minDegree > maxDegree) {
    throw new InputError(`The lowest degree, ${minDegree}, is above the highest, ${maxDegree}: no term is left.`);
  }
  if (wanted > maxDegree) warnings.push(`${longest.name} ends at degree ${maxDegree}, not ${wanted}.`);
  return [minDegree, maxDegree];
}

export function resolveSettings(source: Model, options: ModelOptions): Settings {
  const warnings: string[] = [];
  const atEpoch = (one: Model, wanted?: number): [Model, number | undefined] => {
    checkModel(one);
    checkTideSystem(one, options.tideSystem);
    if (!one.variation) return [one, undefined];
    const epoch = wanted ?? one.variation.defaultEpoch;
    if (!Number.isFinite(epoch)) throw new InputError(`The epoch, ${epoch}, is not a decimal year.`);
    warnings.push(...epochWarnings(one, epoch));
    return [modelAtEpoch(one, epoch), epoch];
  };
  const [model, epoch] = atEpoch(source, options.epoch);
  const [minus, minusEpoch] = options.minus ? atEpoch(options.minus, options.minusEpoch ?? options.epoch ?? epoch) : [];
  if (minus) checkComparable(model, minus);

  const body = bodyOf(model);
  const ellipsoid = resolveEllipsoid(options.ellipsoid ?? defaultEllipsoid(body), body);
  const band = resolveBand(options, minus ? [model, minus] : [model], warnings);
  const { reduction } = options;
  const reduced = reduction && reducedModel(model, minus, reduction, band, warnings);
  const [minDegree, maxDegree] = [band[0], reduced?.maxDegree ?? band[1]];
  checkFilters(options, maxDegree, ellipsoid);
  for (const one of minus ? [model, minus] : [model]) {
    const contained = isGravityModel(one) ? normalFieldIn(one, ellipsoid) : "all";
    if (contained !== "all")
      warnings.push(`${one.name} has no central term (C00 = ${one.c[0]}), ${WITHOUT_CENTRAL_TERM[contained]}.`);
  }
  const { zeroDegree = true, tideSystem = tideSystemOf(model), gentleCutFrom, gaussianRadius, loveNumbers } = options;
  return {
    ...{
      model: reduced?.model ?? model,
      epoch,
      minus,
      minusEpoch,
      ellipsoid,
      minDegree,
      maxDegree,
      zeroDegree,
      tideSystem,
    },
    ...{ gentleCutFrom, gaussianRadius, loveNumbers, reduction, warnings: [...new Set(warnings)] },
    convertsTide: options.tideSystem !== undefined,
  };
}
