/** The voxel method's part of the project, and what the worker tells the page of it. */
import type { VoxelMesh } from "../../../data/voxels.ts";
import type { FocusingSolverName } from "../../../inversion/focusing/problem.ts";
import type { Edit } from "../../project.ts";
import { changeInversion } from "../inversion.ts";

type Bounds = readonly [low: number, high: number];

export interface PriorChoice {
  /** The id of a voxel model's entry. */
  readonly data: string;
  /** Of the study's source whose scale, cut-off and painted cells it takes. */
  readonly source?: number;
}

export type GroundName = "stations" | "topography" | "level";

/** What is absent is chosen from the data. Lengths are in metres. */
export interface VoxelChoices {
  /** The id of a mesh's entry, or of a model's. It takes the place of the next three. */
  readonly mesh?: string;
  readonly cellSize?: number;
  readonly depth?: number;
  /** Cells beyond the stations, on each side. */
  readonly padding?: number;
  /** Cells above it are air. */
  readonly ground?: GroundName;
  /** Of the stations above the ground, where that follows them. */
  readonly sensorHeight?: number;
  /** Of a level ground. */
  readonly groundLevel?: number;
  /** kg/m³. Each property has its own, so that neither is ever read in the other's unit. */
  readonly densityBounds?: Bounds;
  /** SI */
  readonly susceptibilityBounds?: Bounds;
  readonly solver?: FocusingSolverName;
  readonly rank?: number;
  /** From 0, compact, to 2, smooth. */
  readonly norm?: number;
  readonly depthExponent?: number;
  readonly mostPasses?: number;
  readonly prior?: PriorChoice;
}

/** They hold the contrasts of nearly all rocks. */
export const USUAL_BOUNDS = { densityBounds: [-1000, 1000], susceptibilityBounds: [0, 1] } as const;

export const USUAL_NORM = 1;

export function boundsKey(isMagnetic: boolean): keyof typeof USUAL_BOUNDS {
  return isMagnetic ? "susceptibilityBounds" : "densityBounds";
}

export function changeVoxels(change: VoxelChoices): Edit {
  return (project) => changeInversion({ voxels: { ...project.inversion?.voxels, ...change } })(project);
}

export interface VoxelLayout {
  readonly mesh: VoxelMesh;
  readonly property: "density" | "susceptibility";
  /** The model before the first pass. NaN marks air. */
  readonly start: Float64Array;
  readonly ground: GroundName;
  /** The values in use of what may be left to the method. */
  readonly chosen: Pick<VoxelChoices, "cellSize" | "depth" | "padding" | "groundLevel">;
}
