import { GRAVITY_COMPONENTS } from "../../../inversion/level-set/problem.ts";
import { InputError } from "../../../numerics/errors.ts";
import type { StationsEntry, VoxelsEntry } from "../../entry-types.ts";
import type { Project } from "../../project.ts";
import { statedUnit } from "../../study/guess-survey.ts";
import { addVoxelResult } from "../add-voxels.ts";
import { type StudyDataRequest, studyDataRequest } from "../data-request.ts";
import type { InversionMethod } from "../method.ts";
import type { LevelSetChoices } from "./choices.ts";
import { vectorColumns } from "./vector-columns.ts";

export interface LevelSetRequest extends Omit<LevelSetChoices, "oneComponent"> {
  /** One a component. */
  readonly data: readonly StudyDataRequest[];
}

/** The study's request once for each component, where its table holds all three. Processing steps know only of one. */
export function vectorRequests(project: Project): StudyDataRequest[] | undefined {
  const { study } = project;
  const survey = study?.observed;
  if (!study || survey?.kind !== "survey" || survey.steps.length > 0) return undefined;
  const entry = project.data.find(({ id }) => id === survey.data);
  return vectorColumns(entry)?.map(({ component: field, valueColumn, errorColumn = survey.errorColumn }) => {
    const isOwn = valueColumn === survey.valueColumn;
    const unit = (!isOwn && statedUnit(entry as StationsEntry, valueColumn)) || survey.unit;
    const observed = { ...survey, valueColumn, errorColumn, unit };
    const single = { ...study, field, observed, offset: isOwn ? study.offset : undefined };
    return studyDataRequest({ ...project, study: single }) as StudyDataRequest;
  });
}

function request(project: Project): LevelSetRequest | undefined {
  const [own, choices = {}] = [studyDataRequest(project), project.inversion?.levelSet];
  if (!own) return undefined;
  const { field, geometry } = own.study.terms;
  if (geometry.spherical) {
    throw new InputError(
      "Level sets lie in a flat frame, and this study is on the sphere. In the Model workspace, switch that off under Geometry.",
    );
  }
  if (!GRAVITY_COMPONENTS.some((component) => component === field)) {
    throw new InputError(
      `Level sets fit ${GRAVITY_COMPONENTS.join(", ")}, and the study's field is ${field}. Try voxels.`,
    );
  }
  const { oneComponent, ...settings } = choices;
  return { ...settings, data: (!oneComponent && vectorRequests(project)) || [own] };
}

export const LEVEL_SET_METHOD: InversionMethod<LevelSetRequest, VoxelsEntry> = {
  label: "Level set",
  description: "Sharp bodies of one known density contrast, which grow out of a sphere and split.",
  usesStudy: () => true,
  request,
  add: addVoxelResult,
};
