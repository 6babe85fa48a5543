import type { VoxelMesh } from "../../../data/voxels.ts";
import type { ColourScale, Range } from "../../colour/colour-scale.ts";
import type { Line, Plane, SceneBody, SceneImport, SceneLayer, SceneStations, Sheet } from "../maps/scene.ts";

/** Where a voxel model is cut: an easting, a northing and a height, each of which may be left out; m. */
export type Slices = readonly (number | undefined)[];

export interface Triangles {
  /** Easting, northing and height of each vertex; m. */
  readonly positions: ArrayLike<number>;
  readonly indices: ArrayLike<number>;
}

export interface SceneSurface {
  /** Triangles, or heights on a grid. It is built anew when its positions or heights are another array. */
  readonly form: Triangles | Sheet;
  readonly colour: string;
  /** Under 1, what lies in it or behind it shows, as suits the outline of a true body. */
  readonly opacity?: number;
  /** For the read-out. */
  readonly name?: string;
  /** Of the source that a click on it selects. */
  readonly id?: number;
}

export type SceneVoxels = Extract<SceneImport, { readonly mesh: VoxelMesh }>;

export interface BlockScene {
  /** Only layers need its cells. */
  readonly plane: Omit<Plane, "cells"> & Partial<Pick<Plane, "cells">>;
  readonly heights: Range;
  readonly exaggeration: number;
  readonly ground?: Sheet;
  readonly layers?: readonly SceneLayer[];
  readonly bodies?: readonly SceneBody[];
  readonly imports: readonly { readonly source: SceneImport; readonly scale: ColourScale }[];
  readonly surfaces: readonly SceneSurface[];
  readonly slices: Slices;
  /** Voxels whose size is at least this share of their model's largest are drawn whole. */
  readonly solidShare?: number;
  readonly stations?: {
    readonly places: SceneStations;
    /** Absent: they are plain dots. */
    readonly values?: ArrayLike<number>;
    readonly scale?: ColourScale;
  };
  readonly section?: Line;
  readonly selected?: number;
  /** Of the frame's lines, and of the section's plane. */
  readonly ink: { readonly rule: string; readonly accent: string };
}
