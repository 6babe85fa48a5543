import type { TriangleMesh } from "../../../data/closed-shapes.ts";
import type { Vector } from "../../../data/magnetism.ts";
import type { ColourScale } from "../../colour/colour-scale.ts";
import type { Pixel } from "../../widgets/drag.ts";
import type { Ink } from "../maps/ink.ts";

/** What the 3-D view draws. Lengths are metres. */
export interface BodyScene {
  /** The same for the same mesh. */
  readonly meshKey: string;
  readonly mesh: TriangleMesh;
  readonly areas: Float64Array;
  /** One value a face. Absent: the body is grey. */
  readonly paint?: { readonly values: Float64Array; readonly scale: ColourScale };
  /** Between contours, in the values' unit; 0 for none. */
  readonly contourStep: number;
  readonly showsFacets: boolean;
  /** Of mass, through which the spin's axis runs. */
  readonly centre: Vector;
  readonly period?: number;
  readonly brillouinRadius: number;
  readonly showsBrillouin: boolean;
  /** Of the sphere whose map is shown. */
  readonly mappedRadius?: number;
  readonly ink: Ink;
}

/** How a scene was drawn. The projection is parallel, so one scale holds everywhere. */
export interface Viewpoint {
  project(point: Vector): Pixel;
  readonly metresPerPixel: number;
  /** The spin axis' northern end. */
  readonly pole: Vector;
}

/** Of the arrow that shows the sense of the spin, in Brillouin radii. */
export const SPIN_ARROW_RADIUS = 0.075;
