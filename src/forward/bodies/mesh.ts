import type { Vector } from "../../data/magnetism.ts";
import { type Frame, pointsOf, toWorld } from "./frame.ts";
import { type Polygon, turn, type Vertex } from "./polygon.ts";
import type { Mesh } from "./solid.ts";

/** @param indices - for a right-handed frame */
export function placeMesh(frame: Frame, vertices: readonly Vector[], indices: number[]): Mesh {
  const { x, y, z } = toWorld(frame, pointsOf(vertices));
  const [a, b, c] = frame.axes;
  const handedness = a.reduce(
    (sum, v, i) => sum + v * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]),
    0,
  );
  return {
    positions: Float64Array.from(vertices.flatMap((_, i) => [x[i], y[i], z[i]])),
    indices: Uint32Array.from(handedness > 0 ? indices : indices.toReversed()),
  };
}

/** Drops the points that the diagonals of flat faces leave on an outline. */
function keepCorners(outline: Polygon): Polygon {
  const size = Math.max(...outline.map(([x, y]) => Math.hypot(x - outline[0][0], y - outline[0][1])));
  const apart = (a: Vertex, b: Vertex): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
  const distinct = outline.filter((point, i) => apart(point, outline.at(i - 1) as Vertex) > 1e-9 * size);
  return distinct.filter((point, i) => {
    const [before, after] = [distinct.at(i - 1) as Vertex, distinct[(i + 1) % distinct.length]];
    return Math.abs(turn(before, point, after)) > 1e-9 * size * apart(before, after);
  });
}

/** The closed outlines in which the upright plane through two places cuts a mesh, as [distance, upward]. */
export function sliceMesh({ positions, indices }: Mesh, start: Vertex, end: Vertex): Polygon[] {
  const length = Math.hypot(end[0] - start[0], end[1] - start[1]);
  const [east, north] = [(end[0] - start[0]) / length, (end[1] - start[1]) / length];
  const count = positions.length / 3;
  const project = (x: number, y: number): Float64Array =>
    new Float64Array(count).map((_, i) => x * (positions[3 * i] - start[0]) + y * (positions[3 * i + 1] - start[1]));
  const along = project(east, north);
  const left = project(-north, east);
  // A plane along a face shows that face, whichever side the body is on.
  const aside = left.some((offset) => offset > 0) ? left : left.map((offset) => -offset);

  // A cut edge is named by its two ends, the one beyond the plane first, and leads to the next through a triangle.
  const next = new Map<number, number>();
  for (let first = 0; first < indices.length; first += 3) {
    let [entry, exit] = [-1, -1];
    for (let side = 0; side < 3; side++) {
      const [a, b] = [indices[first + side], indices[first + ((side + 1) % 3)]];
      if (aside[a] > 0 && aside[b] <= 0) entry = a * count + b;
      if (aside[b] > 0 && aside[a] <= 0) exit = b * count + a;
    }
    if (entry >= 0) next.set(entry, exit);
  }
  const outlines: Polygon[] = [];
  for (const [first] of next) {
    const outline: Vertex[] = [];
    for (let edge = first, after = next.get(edge); after !== undefined; edge = after, after = next.get(edge)) {
      next.delete(edge);
      const [a, b] = [Math.floor(edge / count), edge % count];
      const between = (from: number, to: number): number => to + ((from - to) * aside[b]) / (aside[b] - aside[a]);
      outline.push([between(along[a], along[b]), between(positions[3 * a + 2], positions[3 * b + 2])]);
    }
    outlines.push(keepCorners(outline));
  }
  return outlines.filter((outline) => outline.length > 2);
}
