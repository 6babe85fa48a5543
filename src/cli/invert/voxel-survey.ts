/** A survey's file as the data of a voxel inversion: stations in metres, values, errors and their field. */
import type { MagneticVector } from "../../data/magnetism.ts";
import type { Points } from "../../data/stations.ts";
import { hasUnusedUnits } from "../../formats/points/unit-row.ts";
import { FORWARD_FIELDS, type ForwardField } from "../../forward/fields.ts";
import { entryByName } from "../../numerics/by-name.ts";
import { InputError } from "../../numerics/errors.ts";
import { readColumn } from "../../project/compute/study/columns.ts";
import { ERROR, fieldOfSurvey, statedUnit, surveyOf, wordsOf } from "../../project/study/guess-survey.ts";
import { VALUE_UNITS } from "../../project/study/observed.ts";
import { suggestCrs } from "../../survey/projection.ts";
import { typicalValue } from "../../survey/survey.ts";
import type { AmbientOptions } from "../forward/ambient.ts";
import { mayBeDegrees, projectionOf, projectPoints, warnOfScale } from "../forward/plane.ts";
import { stationRegion } from "../forward/sites.ts";
import { noteCrs } from "../forward/source-grid.ts";
import type { Run } from "../run.ts";
import { readSurveyFile, type SurveyFile, type SurveyFileOptions } from "../survey/survey-file.ts";

export interface VoxelSurveyOptions extends SurveyFileOptions, AmbientOptions {
  readonly mesh?: string;
  readonly field?: string;
  readonly errorColumn?: string;
  readonly errorFloor?: number;
  readonly errorPercent?: number;
}

export interface VoxelSurvey {
  readonly file: SurveyFile;
  /** In metres. */
  readonly stations: Points;
  /** The file gives no heights, or only those above the ground. */
  readonly followsGround: boolean;
  readonly errors?: Float64Array;
  readonly field: ForwardField;
  /** As the file states it. */
  readonly ambient?: MagneticVector;
}

const AXIS = "[xyenu]|up(?:ward)?|(?:east|north)(?:ing|ward)?";
const AXES = "[xyz]{2}|[en][enzd]|dd|uv";
/** Of gravity, of the magnetic field or of the gradients. Later in a label, "by" is a word and "gu" a unit. */
const COMPONENT = new RegExp(
  `(?:^| (?!(?:by|be|gu|gnd|ten)\\b))(g ?(?:${AXIS})|b ?(?:${AXIS}|[zd]|down(?:ward)?)|[gtv] ?(?:${AXES}))\\b`,
);

/** Whether the label names a component that is not that field. */
function namesOtherComponent(label: string, field: string): boolean {
  const named = COMPONENT.exec(wordsOf(label))?.[1].replace(" ", "");
  return !!named && named.replace(/^.(zz|dd)$/, "gzz") !== field.replace("_", "");
}

/** Puts a grid's nodes at their own heights, if it has any. A node without one is a gap. */
export function atOwnHeights(run: Run, survey: SurveyFile, { height = 0 }: SurveyFileOptions): SurveyFile {
  const { file } = survey.origin;
  const heights = file.kind === "grid" ? file.heights?.values : undefined;
  if (!heights) return survey;
  const lost = survey.values.filter((value, node) => !Number.isNaN(value) && Number.isNaN(heights[node])).length;
  if (lost > 0) run.warn(`${survey.name} has no height at ${lost} of its nodes with values, which are left out.`);
  const usualHeight = typicalValue(heights) || 0;
  return {
    ...survey,
    points: { ...survey.points, z: heights.map((own) => (Number.isNaN(own) ? usualHeight : own) + height) },
    values: survey.values.map((value, node) => (Number.isNaN(heights[node]) ? Number.NaN : value)),
  };
}

export function inMetres(run: Run, survey: SurveyFile, { mesh, frame }: VoxelSurveyOptions): Points {
  const { name, extent, points, origin } = survey;
  if (survey.frame === "local") {
    if (!mesh && !frame && !origin.file.frame && mayBeDegrees(extent)) {
      throw new InputError(
        `${name}: the positions may be degrees or metres. Give --frame geographic or --frame local.`,
      );
    }
    noteCrs(run, name, survey.crs);
    return points;
  }
  if (!mesh && !run.crs) {
    run.crs = suggestCrs(extent);
    run.warn(`${name} is in degrees, so the mesh is laid out in ${run.crs}. For another system, give --crs.`);
  }
  if (!run.crs) {
    throw new InputError(
      `The stations of ${name} are in degrees, and the mesh is in metres. Name the mesh's map projection, such as --crs "${suggestCrs(extent)}".`,
    );
  }
  const projected = projectPoints(points, projectionOf(run, name));
  warnOfScale(run, stationRegion(projected));
  return projected;
}

export function chooseField(
  run: Run,
  { name, label, unit, origin }: SurveyFile,
  options: VoxelSurveyOptions,
): ForwardField {
  const { file, entry } = origin;
  if (file.kind === "points" && file.isOffAmbient && !options.field) {
    throw new InputError(`${name} holds no total-field anomaly. Name its component with --field; b_u is positive up.`);
  }
  const stated = statedUnit(entry, label);
  const guess = fieldOfSurvey(entry, { ...surveyOf(entry), valueColumn: label, unit: stated });
  if (!options.field && namesOtherComponent(label, guess)) {
    throw new InputError(
      `${name}: "${label}" seems to be another component than ${guess}. Name it with --field; g_z is positive down, and b_u up.`,
    );
  }
  const hasAmbient = options.ambient || options.ambientModel;
  const wanted = options.field ?? (guess === "g_z" && !stated && hasAmbient ? "total_field" : guess);
  const field = entryByName(FORWARD_FIELDS, wanted, "field");
  if (stated && unit !== field.unit) {
    run.warn(`${name} gives its values in ${unit}, but they are taken as ${field.name}, in ${field.unit}.`);
  } else if (!stated && !options.field && label !== field.name) {
    run.warn(
      `${name} states no unit, so its values are taken as ${field.name}, in ${field.unit}. If not, give --field.`,
    );
  } else if (!stated && hasUnusedUnits(entry)) run.warn(`${name}: "${label}" is taken to be in ${field.unit}.`);
  return field;
}

/** The one that is named, or else the file's own if it belongs to the values. None where errors are typed. */
export function chooseErrorColumn(
  run: Run,
  { name, label, origin: { entry } }: SurveyFile,
  { errorColumn, errorFloor, errorPercent }: VoxelSurveyOptions,
): string | undefined {
  if (entry.kind === "grid") {
    if (errorColumn) throw new InputError(`${name} is a grid, and has no columns. Give --error-floor.`);
    return undefined;
  }
  if (errorColumn || (errorFloor ?? errorPercent) !== undefined) return errorColumn;
  const guessed = surveyOf(entry);
  if (label === guessed.valueColumn && guessed.errorColumn) return guessed.errorColumn;
  const unused = entry.columnNames.filter((column) => column !== label && ERROR.test(wordsOf(column)));
  if (unused.length > 0) {
    run.warn(
      `${name}: the errors of "${label}" are not taken from "${unused.join('" or "')}". If they should be, give --error-column.`,
    );
  }
  return undefined;
}

function readErrors(run: Run, survey: SurveyFile, options: VoxelSurveyOptions): Float64Array | undefined {
  const { file, entry, factor } = survey.origin;
  const column = chooseErrorColumn(run, survey, options);
  if (!column || file.kind === "grid") return undefined;
  const unit = statedUnit(entry, column);
  const ownFactor = unit ? VALUE_UNITS[unit].factor : factor;
  return readColumn({ ...file, name: survey.name }, column, []).map((error) => ownFactor * error);
}

export async function readVoxelSurvey(run: Run, path: string, options: VoxelSurveyOptions): Promise<VoxelSurvey> {
  // Bare numbers are the mesh's metres, unless a projection is named for them.
  const file = await readSurveyFile(run, path, { ...options, usualFrame: options.crs ? undefined : "local" });
  const { file: content, entry } = file.origin;
  const { heightColumns, isDraped } = surveyOf(entry);
  const placed = atOwnHeights(run, file, options);
  const hasHeights = options.heightColumns || (heightColumns.some((column) => column !== file.label) && !isDraped);
  return {
    file: placed,
    stations: inMetres(run, placed, options),
    followsGround: !hasHeights,
    errors: readErrors(run, file, options),
    field: chooseField(run, file, options),
    ambient: content.kind === "points" ? content.ambient : undefined,
  };
}
