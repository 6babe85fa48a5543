import { InputError } from "../../../numerics/errors.ts";
import type { VoxelsEntry } from "../../entry-types.ts";
import type { Project } from "../../project.ts";
import { changeSource } from "../../study/edits.ts";
import { createImport, type ImportSpec } from "../../study/imports.ts";
import { entryOf } from "../../study/placing.ts";
import { isMagneticStudy } from "../../study/request.ts";
import { addVoxelResult } from "../add-voxels.ts";
import { type StudyDataRequest, studyDataRequest } from "../data-request.ts";
import type { InversionMethod } from "../method.ts";
import { boundsKey, type PriorChoice, USUAL_BOUNDS, USUAL_NORM, type VoxelChoices } from "./choices.ts";

export interface VoxelRequest extends Omit<VoxelChoices, "mesh" | "prior" | "densityBounds" | "susceptibilityBounds"> {
  readonly data: StudyDataRequest;
  readonly mesh?: VoxelsEntry;
  readonly prior?: {
    readonly entry: VoxelsEntry;
    readonly edits: Pick<ImportSpec, "scale" | "cutOff" | "painted">;
  };
  /** kg/m³ or SI. */
  readonly bounds: readonly [low: number, high: number];
}

/** The source that is the prior, while the study still has it. */
export function priorSource({ study }: Project, prior: PriorChoice | undefined): ImportSpec | undefined {
  return study?.imports.find(({ id, data }) => id === prior?.source && data === prior.data);
}

/** The result holds the prior, so that must not count beside it. */
function withoutPrior(project: Project): Project {
  const source = priorSource(project, project.inversion?.voxels?.prior);
  return source?.visible ? changeSource(source.id, { visible: false })(project) : project;
}

function priorOf(project: Project, choice: PriorChoice, isMagnetic: boolean): VoxelRequest["prior"] {
  const entry = entryOf(project.data, choice.data, ["voxels"], "The prior");
  const { name, property, scale, cutOff, painted } = priorSource(project, choice) ?? createImport(entry, []);
  if ((property === "susceptibility") !== isMagnetic) {
    throw new InputError(
      `The prior, ${name}, holds ${property}, but the data are ${isMagnetic ? "magnetic" : "of gravity"}. Choose another, or change what its values are in the Model workspace.`,
    );
  }
  return { entry, edits: { scale, cutOff, painted } };
}

function request(project: Project): VoxelRequest | undefined {
  const [data, choices = {}] = [studyDataRequest(withoutPrior(project)), project.inversion?.voxels];
  if (!data || !project.study) return undefined;
  if (project.study.spherical) {
    throw new InputError(
      "Voxels lie in a flat frame, and this study is on the sphere. In the Model workspace, switch that off under Geometry.",
    );
  }
  const { mesh, prior, densityBounds: _, susceptibilityBounds: __, ...settings } = choices;
  const isMagnetic = isMagneticStudy(project.study);
  const key = boundsKey(isMagnetic);
  return {
    ...settings,
    data,
    norm: choices.norm ?? USUAL_NORM,
    mesh: mesh === undefined ? undefined : entryOf(project.data, mesh, ["voxels"], "The mesh"),
    prior: prior && priorOf(project, prior, isMagnetic),
    bounds: choices[key] ?? USUAL_BOUNDS[key],
  };
}

export const VOXEL_METHOD: InversionMethod<VoxelRequest, VoxelsEntry> = {
  label: "Voxels",
  description: "A compact 3-D model of density or susceptibility, by focusing inversion.",
  usesStudy: () => true,
  request,
  add: (entry) => (project) => addVoxelResult(entry)(withoutPrior(project)),
};
