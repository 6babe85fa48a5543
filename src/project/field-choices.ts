/** Which settings apply to the active model and functional. Those that do not are kept in the project, but not used. */
import { ellipsoidsFor, isEarth } from "../geodesy/ellipsoid.ts";
import { type Functional, functionalsFor } from "../harmonics/functionals.ts";
import { takesReduction } from "../harmonics/reduction/settings.ts";
import type { FieldRequest } from "./compute/field-request.ts";
import type { DataEntry, GridEntry, ModelEntry } from "./entry-types.ts";
import {
  activeModel,
  bandInModel,
  type FieldReduction,
  type FieldSettings,
  haveSameBody,
  modelReference,
  type Project,
} from "./project.ts";

const USUAL_FUNCTIONALS = { gravity: "gravity_anomaly_sa", magnetic: "total_intensity", surface: "surface_value" };
/** Or no unit, which many files of heights leave out. */
const METRES = /^(m|met(er|re)s?)?$/i;
export const WATER_COLUMN = "water_column";

export interface FieldChoices {
  readonly model: ModelEntry;
  readonly functionals: readonly Functional[];
  /** The project's, or the usual one if the model does not have that. */
  readonly functional: Functional;
  readonly ellipsoids: ReturnType<typeof ellipsoidsFor>;
  /** What can be subtracted: the model itself too, if it changes in time. */
  readonly subtrahends: readonly ModelEntry[];
  readonly minus?: ModelEntry;
  /** Empty unless the functional needs one. */
  readonly terrains: readonly (ModelEntry | DataEntry)[];
  /** Empty unless the functional needs one. */
  readonly loveTables: readonly DataEntry[];
  readonly convertsTides: boolean;
  /** Whether it can be a Bouguer or isostatic map. */
  readonly isReducible: boolean;
  readonly topographies: readonly (ModelEntry | DataEntry)[];
}

export function canSubtract(model: ModelEntry, other: ModelEntry): boolean {
  if (other.id === model.id) return model.times !== undefined;
  return other.kind === model.kind && haveSameBody(model, other);
}

export function fieldChoices(project: Project): FieldChoices | undefined {
  const model = activeModel(project);
  if (!model) return undefined;
  const hasGeoidCorrection = model.hasOwnCorrection || model.correction !== undefined;
  const functionals = functionalsFor({ kind: model.kind, hasGeoidCorrection });
  const named = (wanted: string): Functional | undefined => functionals.find(({ name }) => name === wanted);
  const functional = named(project.field.functional) ?? named(USUAL_FUNCTIONALS[model.kind]) ?? functionals[0];
  const terrains = [
    ...project.data.filter((data) => data.kind === "grid").filter(({ frame }) => frame === "geographic"),
    ...project.models.filter(({ kind }) => kind === "surface"),
  ].filter(({ unit = "" }) => METRES.test(unit));
  const topographies = [
    ...project.data
      .filter((data) => data.kind === "grid")
      .filter((grid) => grid.frame === "geographic" && grid.analysisDegree),
    ...project.models.filter(({ kind }) => kind === "surface"),
  ].filter(({ unit = "" }) => METRES.test(unit.replace(/^k(ilo)?/i, "")));
  const subtrahends = project.models.filter((other) => canSubtract(model, other));
  const minus = subtrahends.find(({ id }) => id === project.field.minus);
  return {
    model,
    functionals,
    functional,
    ellipsoids: ellipsoidsFor(model),
    subtrahends,
    minus,
    terrains: functional.needsTerrain ? terrains : [],
    loveTables: functional.name === WATER_COLUMN ? project.data.filter(({ kind }) => kind === "love_numbers") : [],
    convertsTides: [model, minus ?? model].every(({ tideSystem }) => tideSystem) && isEarth(model),
    isReducible: takesReduction(functional) && !minus,
    topographies,
  };
}

/** Another body has no built-in topography, and takes the last that was opened. Without any it is not reduced. */
function reductionInUse(choices: FieldChoices, wanted: FieldReduction | undefined): FieldReduction | undefined {
  if (!wanted || !choices.isReducible) return undefined;
  const { model, topographies } = choices;
  const chosen = topographies.find(({ id }) => id === wanted.topography);
  const topography = (isEarth(model) ? chosen : (chosen ?? topographies.at(-1)))?.id;
  if (!topography && !isEarth(model)) return undefined;
  return {
    ...wanted,
    topography,
    ...(topography === undefined && { unit: undefined, datum: undefined, latitudes: undefined }),
    ...(wanted.kind === "bouguer" && { mantleDensity: undefined, compensationDepth: undefined }),
  };
}

function ellipsoidInUse({ model, ellipsoids }: FieldChoices, wanted: FieldSettings["ellipsoid"]): typeof wanted {
  if (model.kind === "surface") return undefined;
  return typeof wanted === "object" || ellipsoids.some(({ name }) => name === wanted) ? wanted : undefined;
}

/** What the project asks for. */
export function fieldRequest({ field }: Project, choices: FieldChoices): FieldRequest {
  const { model, minus, functional } = choices;
  const among = <Entry extends { id: string }>(entries: readonly Entry[], id?: string): Entry | undefined =>
    entries.find((entry) => entry.id === id);
  const band = bandInModel(field, model);
  const epoch = field.epoch ?? model.times?.defaultEpoch;
  const tapers = field.gentleCutFrom !== undefined && field.gentleCutFrom < band.maxDegree;
  return {
    model: modelReference(model),
    minus: minus && modelReference(minus),
    settings: {
      ...band,
      functional: functional.name,
      ellipsoid: ellipsoidInUse(choices, field.ellipsoid),
      height: functional.takesHeight ? field.height : 0,
      zeroDegree: field.zeroDegree || model.kind !== "gravity",
      tideSystem: choices.convertsTides ? field.tideSystem : undefined,
      epoch: model.times && epoch,
      minus: minus?.id,
      minusEpoch: minus?.times && (field.minusEpoch ?? (model.times ? epoch : minus.times.defaultEpoch)),
      terrain: among(choices.terrains, field.terrain)?.id,
      gentleCutFrom: tapers ? field.gentleCutFrom : undefined,
      gaussianRadius: field.gaussianRadius,
      derivativesOf: functional.takesPotential ? field.derivativesOf : undefined,
      loveNumbers: among(choices.loveTables, field.loveNumbers)?.id,
      reduction: reductionInUse(choices, field.reduction),
    },
  };
}

/** Asks for a grid's own values. */
export function gridRequest({ id, name, unit, radius, stepY }: GridEntry): FieldRequest {
  const maxDegree = Math.round(180 / stepY);
  return {
    model: { id, kind: "grid", name, unit, radius, maxDegree, isEarth: isEarth({ radius }) },
    settings: { functional: "surface_value", height: 0, minDegree: 0, maxDegree, zeroDegree: true },
  };
}
