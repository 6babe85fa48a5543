import type { ColourScale, Range } from "../../colour/colour-scale.ts";
import type { Line, Plane, SceneBody, SceneImport, SceneLayer, SceneStations, Sheet } from "../maps/scene.ts";

/** Where a voxel model is cut: an easting, a northing and a height, each of which may be left out; m. */
export type Slices = readonly (number | undefined)[];

export interface BlockScene {
  readonly plane: Plane;
  readonly heights: Range;
  readonly exaggeration: number;
  readonly ground?: Sheet;
  readonly layers: readonly SceneLayer[];
  readonly bodies: readonly SceneBody[];
  readonly imports: readonly { readonly source: SceneImport; readonly scale: ColourScale }[];
  readonly slices: Slices;
  /** Voxels whose size is at least this share of their model's largest are drawn whole. */
  readonly solidShare?: number;
  readonly stations?: {
    readonly places: SceneStations;
    readonly values: ArrayLike<number>;
    readonly scale: ColourScale;
  };
  readonly section: Line;
  readonly selected?: number;
  /** Of the frame's lines, and of the section's plane. */
  readonly ink: { readonly rule: string; readonly accent: string };
}
