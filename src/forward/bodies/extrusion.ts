import type { Vector } from "../../data/magnetism.ts";
import { type Frame, type PointArrays, pointsOf, toWorld } from "./frame.ts";
import { placeMesh } from "./mesh.ts";
import {
  distanceToSegment,
  type Polygon,
  rangeAlong,
  signedDistance,
  tidyPolygon,
  triangulate,
  type Vertex,
} from "./polygon.ts";
import type { Bounds, Geometry, Mesh } from "./solid.ts";

/** A polygon in the x–z plane of a frame, carried along y. Either y or z points up. */
export class Extrusion implements Geometry {
  readonly kind = "extrusion";
  readonly polygon: Polygon;

  /** @param isEndless - the mass goes on beyond `span`, which is what is drawn */
  constructor(
    readonly frame: Frame,
    polygon: Polygon,
    readonly span: readonly [from: number, to: number],
    readonly isEndless = false,
  ) {
    this.polygon = tidyPolygon(polygon);
  }

  /** Whether the polygon lies in a vertical section, not on the map. */
  get isUpright(): boolean {
    return this.frame.axes[2][2] === 1;
  }

  bounds(): Bounds {
    const { x, y, z } = this.#place(this.#corners());
    const [west, south, bottom] = [x, y, z].map((values) => Math.min(...values));
    const [east, north, top] = [x, y, z].map((values) => Math.max(...values));
    return { west, east, south, north, bottom, top };
  }

  distance(x: number, y: number, z: number): number {
    const inPlane = signedDistance(this.polygon, x, z);
    const beyond = this.#beyondEnds(y);
    return inPlane > 0 && beyond > 0 ? Math.sqrt(inPlane * inPlane + beyond * beyond) : Math.max(inPlane, beyond);
  }

  isNearEdge(x: number, y: number, z: number, reach: number): boolean {
    const { polygon } = this;
    if (this.#beyondEnds(y) >= -reach && signedDistance(polygon, x, z) >= -reach) return true;
    return polygon.some((vertex, i) => {
      const [before, after] = [polygon.at(i - 1) as Vertex, polygon[(i + 1) % polygon.length]];
      const isCorner = distanceToSegment(before, after, ...vertex) > reach;
      return isCorner && Math.hypot(vertex[0] - x, vertex[1] - z) <= reach;
    });
  }

  /** Negative between them. */
  #beyondEnds(y: number): number {
    return this.isEndless ? -Infinity : Math.max(this.span[0] - y, y - this.span[1]);
  }

  footprint(): Polygon {
    const [first, last] = rangeAlong(this.polygon, 0);
    const [from, to] = this.span;
    const outline = this.isUpright
      ? [0, 1, 2, 3].map((i): Vector => [i % 3 ? last : first, i < 2 ? from : to, 0])
      : this.#corners().slice(0, this.polygon.length);
    const { x, y } = this.#place(outline);
    return outline.map((_, i) => [x[i], y[i]]);
  }

  mesh(): Mesh {
    const count = this.polygon.length;
    const cap = triangulate(this.polygon);
    const sides = this.polygon.flatMap((_, i) => {
      const next = (i + 1) % count;
      return [i, i + count, next, next, i + count, next + count];
    });
    return placeMesh(this.frame, this.#corners(), [...cap, ...cap.map((i) => i + count).reverse(), ...sides]);
  }

  #corners(): Vector[] {
    return this.span.flatMap((y) => this.polygon.map(([x, z]): Vector => [x, y, z]));
  }

  #place(vectors: Vector[]): PointArrays {
    return toWorld(this.frame, pointsOf(vectors));
  }
}
