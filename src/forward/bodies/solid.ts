/** Every shape is one of two solids in a frame of its own. */
import type { Box } from "../../data/shapes.ts";
import type { Extrusion } from "./extrusion.ts";
import type { Frame } from "./frame.ts";
import type { Oval } from "./oval.ts";
import type { Polygon } from "./polygon.ts";

export type Bounds = Omit<Box, "kind">;

/** A closed surface whose triangles run anticlockwise when seen from outside. */
export interface Mesh {
  /** Easting, northing and upward of each vertex, m. */
  readonly positions: Float64Array;
  /** Three a triangle. */
  readonly indices: Uint32Array;
}

export interface Geometry {
  readonly frame: Frame;
  /** On the map's axes. */
  bounds(): Bounds;
  /** From a point in the frame to the surface, or roughly so; outside it is never more, and inside it is negative. */
  distance(x: number, y: number, z: number): number;
  isNearEdge(x: number, y: number, z: number, reach: number): boolean;
  footprint(): Polygon;
  mesh(): Mesh;
}

export type Solid = Extrusion | Oval;
