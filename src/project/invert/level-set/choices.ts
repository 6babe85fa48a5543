import type { VoxelMesh } from "../../../data/voxels.ts";
import type { FoundBody } from "../../../inversion/level-set/bodies.ts";
import type { LevelSetSettings, Sphere } from "../../../inversion/level-set/problem.ts";
import type { Edit } from "../../project.ts";
import { changeInversion } from "../inversion.ts";

/** What is absent is chosen from the data. Places are metres of the study's plane. */
export interface LevelSetChoices extends Partial<LevelSetSettings> {
  /** Fits only the study's field, although its table holds the whole gravity vector. */
  readonly oneComponent?: boolean;
}

export interface LevelSetLayout {
  /** As they are used. */
  readonly settings: LevelSetSettings & { readonly start: Sphere };
  readonly continuationSphere: Sphere;
  readonly isOneSided: boolean;
  readonly mesh: VoxelMesh;
  /** The starting sphere's cells, kg/m³. */
  readonly start: Float64Array;
}

export interface LevelSetPicture {
  /** Of each cell, kg/m³. */
  readonly density: Float64Array;
  readonly bodies: readonly FoundBody[];
  /** A phrase on how the data were continued, if they were. */
  readonly continuation?: string;
}

export function changeLevelSet(change: LevelSetChoices): Edit {
  return (project) => changeInversion({ levelSet: { ...project.inversion?.levelSet, ...change } })(project);
}
