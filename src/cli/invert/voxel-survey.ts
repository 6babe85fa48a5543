/** A survey's file as the data of a voxel inversion: stations in metres, values, errors and their field. */
import type { MagneticVector } from "../../data/magnetism.ts";
import type { Points } from "../../data/stations.ts";
import { FORWARD_FIELDS, type ForwardField } from "../../forward/fields.ts";
import { entryByName } from "../../numerics/by-name.ts";
import { InputError } from "../../numerics/errors.ts";
import { readColumn } from "../../project/compute/study/columns.ts";
import { fieldOfSurvey, statedUnit, surveyOf } from "../../project/study/guess-survey.ts";
import { VALUE_UNITS } from "../../project/study/observed.ts";
import { suggestCrs } from "../../survey/projection.ts";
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
  const hasAmbient = options.ambient || options.ambientModel;
  const wanted = options.field ?? (guess === "g_z" && !stated && hasAmbient ? "total_field" : guess);
  const field = entryByName(FORWARD_FIELDS, wanted, "field");
  if (stated && unit !== field.unit) {
    run.warn(`${name} gives its values in ${unit}, but they are taken as ${field.name}, in ${field.unit}.`);
  } else if (!stated && !options.field && label !== field.name) {
    run.warn(
      `${name} states no unit, so its values are taken as ${field.name}, in ${field.unit}. If not, give --field.`,
    );
  }
  return field;
}

function readErrors({ name, label, origin }: SurveyFile, options: VoxelSurveyOptions): Float64Array | undefined {
  const { file, entry, factor } = origin;
  if (options.errorFloor !== undefined || options.errorPercent !== undefined) return undefined;
  if (file.kind === "grid") {
    if (options.errorColumn) throw new InputError(`${name} is a grid, and has no columns. Give --error-floor.`);
    return undefined;
  }
  const guessed = surveyOf(entry);
  const column = options.errorColumn ?? (label === guessed.valueColumn ? guessed.errorColumn : undefined);
  if (!column) return undefined;
  const unit = statedUnit(entry, column);
  const ownFactor = unit ? VALUE_UNITS[unit].factor : factor;
  return readColumn({ ...file, name }, column, []).map((error) => ownFactor * error);
}

export async function readVoxelSurvey(run: Run, path: string, options: VoxelSurveyOptions): Promise<VoxelSurvey> {
  // Bare numbers are the mesh's metres, unless a projection is named for them.
  const file = await readSurveyFile(run, path, { ...options, usualFrame: options.crs ? undefined : "local" });
  const { file: content, entry } = file.origin;
  const { heightColumns, isDraped } = surveyOf(entry);
  const ownHeights = content.kind === "grid" ? content.heights?.values : undefined;
  const z = ownHeights?.map((height) => (height || 0) + (options.height ?? 0)) ?? file.points.z;
  const placed = { ...file, points: { ...file.points, z } };
  const hasHeights = options.heightColumns || (heightColumns.some((column) => column !== file.label) && !isDraped);
  return {
    file: placed,
    stations: inMetres(run, placed, options),
    followsGround: !hasHeights,
    errors: readErrors(file, options),
    field: chooseField(run, file, options),
    ambient: content.kind === "points" ? content.ambient : undefined,
  };
}
