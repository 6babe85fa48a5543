/** What the compute worker finds for a body. */
import type { TriangleMesh } from "../../data/closed-shapes.ts";
import type { Grid } from "../../data/grid.ts";
import type { Points } from "../../data/stations.ts";
import type { MassProperties } from "../../forward/shape/mass-properties.ts";
import type { Timing } from "../compute/session.ts";
import type { Quantity } from "./body.ts";

export interface BodySurface {
  /** The same for the same mesh. */
  readonly meshKey: string;
  readonly mesh: TriangleMesh;
  /** Where each face's values hold. */
  readonly centres: Points;
  /** m² */
  readonly areas: Float64Array;
  /** One a face. */
  readonly values: Readonly<Record<Exclude<Quantity, "departure">, Float64Array>>;
  /** How many faces were computed. The attraction on the others is interpolated. */
  readonly computed: number;
  /** Fewer were computed than the body asks for. */
  readonly isCoarse: boolean;
  readonly mass: MassProperties;
  readonly conventions: Readonly<Record<string, string>>;
  readonly warnings: readonly string[];
  /** Of single-precision gravity, mGal. */
  readonly errorEstimate?: number;
  readonly timing: Timing;
}

/** Weighted by area. NaN where there is no place to compare. */
export interface Size {
  readonly rms: number;
  readonly peak: number;
}

/** Of Δg, the series' attraction less the body's. */
export interface Departure {
  /** Its length, mGal. */
  readonly length: Size;
  /** Its length over that of the body's attraction. */
  readonly ratio: Size;
}

export interface SurfaceDeparture extends Departure {
  readonly meshKey: string;
  /** One a face. */
  readonly ratios: Float64Array;
}

/** Places inside the body are left out. */
export interface SphereDeparture extends Departure {
  /** m */
  readonly radius: number;
  /** The part of Δg towards the origin, mGal, by longitude and latitude. NaN inside the body. */
  readonly map: Grid;
  readonly radial: Size;
  /** A finer map can be asked for. */
  readonly isCoarse: boolean;
}

export interface DepartureProfile {
  /** Of spheres about the origin, m. */
  readonly radii: readonly number[];
  readonly ratios: readonly Size[];
}

/** What a grid or a series holds, in its own unit. */
export interface RadiusValues {
  readonly mean: number;
  /** They lie about zero, and so are no radii. */
  readonly areHeights: boolean;
}

export type BodyExport =
  { readonly what: "surface" | "sphere" } | { readonly what: "points"; readonly stations: string };
