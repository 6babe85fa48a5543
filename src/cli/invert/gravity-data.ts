/** The gravity that a level set is fitted to: a table's vectors, or one component of a table or a grid. */
import { extent } from "d3";
import { pickStations } from "../../data/stations.ts";
import {
  type Bounds,
  GRAVITY_COMPONENTS,
  type GravityComponent,
  type LevelSetProblem,
} from "../../inversion/level-set/problem.ts";
import { InputError } from "../../numerics/errors.ts";
import { dataEntry } from "../../project/compute/entries.ts";
import { USUAL_FLOOR_SHARE } from "../../project/compute/invert/study-data.ts";
import { readErrors } from "../../project/compute/study/columns.ts";
import { vectorColumns } from "../../project/invert/level-set/vector-columns.ts";
import { fieldOfSurvey, statedUnit, surveyOf } from "../../project/study/guess-survey.ts";
import { VALUE_UNITS } from "../../project/study/observed.ts";
import type { Run } from "../run.ts";
import { type SurveyFile, type SurveyFileOptions, surveyFileOf } from "../survey/survey-file.ts";
import { atOwnHeights, inMetres } from "./voxel-survey.ts";

export interface GravityDataOptions extends SurveyFileOptions {
  readonly box?: Bounds;
  /** mGal. */
  readonly errorFloor?: number;
  readonly errorPercent?: number;
}

const UPWARD = /\bg[ _]?(u|up|upward)(\b|_)/i;
/** Programs disagree on which of the two points north. */
const SIDEWAYS = /\bg[ _]?[xy](\b|_)/i;

function componentOf({ name, label, unit, quantity, origin: { entry } }: SurveyFile): GravityComponent {
  if (UPWARD.test(label)) throw new InputError(`${name}: "${label}" points up. Change its sign, and name it g_z.`);
  if (quantity === "absolute_gravity") {
    throw new InputError(
      `${name}: "${label}" is absolute gravity. Make an anomaly of it first, with plumbline reduce.`,
    );
  }
  const field =
    vectorColumns(entry)?.find(({ valueColumn }) => valueColumn === label)?.component ??
    fieldOfSurvey(entry, { ...surveyOf(entry), valueColumn: label, unit: statedUnit(entry, label) });
  const component = GRAVITY_COMPONENTS.find((known) => known === field);
  if (component && !SIDEWAYS.test(label) && (!unit || unit === "mGal")) return component;
  throw new InputError(
    `${name}: "${label}" is none of g_e, g_n and g_z, which a level set fits. Rename it, or choose a column with --variable.`,
  );
}

function errorsOf(run: Run, survey: SurveyFile, { errorFloor, errorPercent }: GravityDataOptions): Float64Array {
  const { name, label, values } = survey;
  const { file, entry, factor } = survey.origin;
  if (errorFloor || errorPercent)
    return values.map((value) => (errorFloor ?? 0) + (Math.abs(value) * (errorPercent ?? 0)) / 100);
  const own = vectorColumns(entry)?.find(({ valueColumn }) => valueColumn === label);
  const column = own?.errorColumn ?? surveyOf(entry).errorColumn;
  if (column && file.kind === "points") {
    const [warnings, unit] = [[] as string[], statedUnit(entry, column)];
    const errors = readErrors({ ...file, name }, column, warnings);
    for (const warning of warnings) run.warn(`${name}: ${warning}`);
    return errors.map((error) => error * (unit ? VALUE_UNITS[unit].factor : factor));
  }
  const [low = 0, high = 0] = extent(values);
  const assumed = Number((USUAL_FLOOR_SHARE * (high - low)).toPrecision(2));
  run.warn(`${name} has no errors for "${label}", so ${assumed} mGal is assumed. Give --error-floor.`);
  return values.map(() => assumed);
}

export async function readGravityData(run: Run, path: string, options: GravityDataOptions): Promise<LevelSetProblem> {
  const usualFrame = options.crs ? undefined : "local";
  const file = await run.readAny(path, { frame: options.frame ?? usualFrame });
  const vector =
    !options.variable && file.kind === "points" ? vectorColumns(dataEntry(path, { ...file, name: path })) : undefined;
  const parts = (vector?.map(({ valueColumn }) => valueColumn) ?? [options.variable]).map((variable) => {
    const survey = atOwnHeights(run, surveyFileOf(run, path, file, { ...options, usualFrame, variable }), options);
    const component = componentOf(survey);
    if (!survey.unit) run.warn(`${survey.name} states no unit, and is taken to be in mGal.`);
    return { ...survey, component, errors: errorsOf(run, survey, options) };
  });
  const [first] = parts;
  // A box fixes the coordinates, as a mesh does.
  const points = inMetres(run, first, { frame: options.frame, mesh: options.box && "box" });
  const kept = [...first.values.keys()].filter((station) =>
    parts.every(({ values }) => !Number.isNaN(values[station])),
  );
  const joined = (key: "values" | "errors"): Float64Array =>
    Float64Array.from(parts.flatMap((part) => kept.map((station) => part[key][station])));
  const components = parts.map(({ component }) => component);
  return { stations: pickStations(points, kept), components, observed: joined("values"), errors: joined("errors") };
}
