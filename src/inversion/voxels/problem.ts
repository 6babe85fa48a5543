/** A survey, a mesh and the choices that turn them into a voxel model. */
import type { MagneticVector } from "../../data/magnetism.ts";
import type { Points } from "../../data/stations.ts";
import type { VoxelMesh } from "../../data/voxels.ts";
import type { FocusingSettings } from "../focusing/problem.ts";

export type DensityUnit = "kg/m³" | "g/cm³";

/** Arrays over cells are in the order of a `Voxels`: west to east, then south to north, then upward. */
export interface VoxelProblem {
  /** Easting, northing and upward, m. */
  readonly stations: Points;
  /** In the field's unit. A station with NaN is left out. */
  readonly values: Float64Array;
  /** Standard deviations, in the field's unit. */
  readonly errors?: Float64Array;
  /** One of `INVERTIBLE_FIELDS`. Gravity gives densities, and magnetics susceptibilities in SI. */
  readonly field: string;
  /** Needed for magnetics. */
  readonly ambient?: MagneticVector;
  readonly mesh: VoxelMesh;
  /**
   * The height of the ground at each column of cells, m; gaps are filled. If nothing marks air and stations lie inside
   * the mesh, the ground is taken from the stations.
   */
  readonly ground?: Float64Array;
  /** 0 for each cell that is air. */
  readonly active?: Uint8Array;
  /** The starting model. NaN marks air. */
  readonly prior?: Float64Array;
  /** Of the bounds, the prior and the model; kg/m³ by default. */
  readonly densityUnit?: DensityUnit;
}

export interface VoxelSettings extends FocusingSettings {
  /** In the field's unit. With this or `errorPercent`, their sum replaces the problem's errors. */
  readonly errorFloor?: number;
  /** Of each value's size. */
  readonly errorPercent?: number;
  /** "direct" stores the matrix even where FFTs apply. */
  readonly operator?: "auto" | "direct";
}

/** What a part of the preparation has to tell the user. */
export interface Remarks {
  readonly notes: Record<string, string>;
  readonly warnings: string[];
}
