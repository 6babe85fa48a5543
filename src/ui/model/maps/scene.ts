/** What the maps, the section and the block view draw. Lengths are metres in the study's plane. */
import type { GridNodes, Region } from "../../../data/grid.ts";
import type { CellValues } from "../../../data/layer.ts";
import type { Shape } from "../../../data/shapes.ts";
import type { VoxelMesh } from "../../../data/voxels.ts";

/** Easting and northing on a map; distance and height in the section. */
export type Point = readonly [number, number];

export interface Plane {
  /** The outer edges of the cells. */
  readonly region: Region;
  readonly cells: GridNodes;
  /** Its axes are labelled in degrees, which are then linear in easting and northing. */
  readonly isGeographic: boolean;
  /** The metres of easting once round the globe, where its axes are degrees. */
  readonly turn?: number;
  /** Longitude and latitude, where the place is known. */
  readonly degrees?: { to(point: Point): Point; from(place: Point): Point };
}

export interface Line {
  readonly start: Point;
  readonly end: Point;
}

/** NaN marks a gap. */
export interface Sheet {
  readonly nodes: GridNodes;
  readonly values: CellValues;
}

export interface SceneSource {
  readonly id: number;
  readonly name: string;
  readonly colour: string;
}

/** On the plane's cells. */
export interface SceneLayer extends SceneSource {
  readonly top: CellValues;
  readonly bottom: CellValues;
  /** Its top is a reference level, and no surface. */
  readonly isSigned: boolean;
  /** Its top is the bottom of the layer above, and moves with that. */
  readonly isAttached: boolean;
}

export interface SceneBody extends SceneSource {
  readonly shape: Shape;
}

/** Of tesseroids, seen from above. */
export interface SceneOutline extends SceneSource {
  readonly edges: readonly Line[];
}

/** A voxel model with its mesh, or prisms with their bounds. */
export type SceneImport = SceneSource & {
  readonly values: Float64Array;
  readonly quantity: string;
  readonly unit: string;
} & ({ readonly mesh: VoxelMesh } | { readonly bounds: Float64Array });

export interface SceneStations {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  readonly z: ArrayLike<number>;
  /** They are the nodes of a grid, which a map's raster already shows. */
  readonly isGrid: boolean;
}

export const FIELD_LABELS = { observed: "Observed", computed: "Computed", residual: "Residual" } as const;
export type FieldName = keyof typeof FIELD_LABELS;
export const FIELD_NAMES = Object.keys(FIELD_LABELS) as FieldName[];

export interface SceneField {
  /** At the stations. */
  readonly values: Float64Array;
  readonly sheet: Sheet;
}
