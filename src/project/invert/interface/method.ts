import { InputError } from "../../../numerics/errors.ts";
import type { Project } from "../../project.ts";
import { changeProperty } from "../../study/edits.ts";
import { type StudyDataRequest, studyDataRequest } from "../data-request.ts";
import type { InversionMethod } from "../method.ts";
import { chosenFit, type Surface, type SurfaceFit } from "./settings.ts";

export interface InterfaceRequest {
  /** Has assumed errors only where they are typed: a guess would set the smoothness, which the data do better. */
  readonly data: StudyDataRequest;
  readonly fit: SurfaceFit;
}

/** The surface's heights on the study's cells, m. */
export interface SurfacePicture {
  readonly heights: Float64Array;
  /** m; absent before the first step. */
  readonly smoothing?: number;
  /** The regional offset that goes with it, in the data's unit. */
  readonly offset?: number;
}

export interface FittedSurface extends Surface {
  readonly painted: Float32Array;
}

/** Undefined while the study observes nothing. */
export function interfaceRequest(project: Project, fit = chosenFit(project)): InterfaceRequest | undefined {
  const data = studyDataRequest(project);
  if (!data) return undefined;
  if (!fit) throw new InputError("The study has no ticked layer whose surface could be fitted. Add one, or tick one.");
  const { percent, floor } = data.assumedErrors ?? {};
  return { data: percent || floor !== undefined ? data : { study: data.study }, fit };
}

export const INTERFACE_METHOD: InversionMethod<InterfaceRequest, FittedSurface> = {
  label: "Interface",
  description: "Finds one surface of a layer of known contrast, such as a Moho or a basin's floor.",
  usesStudy: () => true,
  request: (project) => interfaceRequest(project),
  add: ({ layer, side, painted }) => changeProperty(layer, side, { painted }),
};
