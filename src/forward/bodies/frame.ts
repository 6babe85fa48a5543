/** A body's own axes. */
import type { Vector } from "../../data/magnetism.ts";
import type { Points } from "../../data/stations.ts";

export interface Frame {
  readonly origin: Vector;
  /** Unit vectors at right angles, of either handedness. */
  readonly axes: readonly [Vector, Vector, Vector];
}

export interface PointArrays extends Points {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
}

export function allocatePoints(count: number): PointArrays {
  return { x: new Float64Array(count), y: new Float64Array(count), z: new Float64Array(count) };
}

/** Exact at right angles, so that a station on a face of an unturned body stays on it. */
export function sineAndCosine(degrees: number): [sine: number, cosine: number] {
  const angle = (degrees * Math.PI) / 180;
  const tidy = (value: number): number => (degrees % 90 === 0 ? Math.round(value) + 0 : value);
  return [tidy(Math.sin(angle)), tidy(Math.cos(angle))];
}

/** The first axis follows the azimuth and the plunge, the second points to its left, and the third upward. */
export function frameAlong(origin: Vector, azimuth: number, plunge = 0): Frame {
  const [east, north] = sineAndCosine(azimuth);
  const [down, level] = sineAndCosine(plunge);
  return {
    origin,
    axes: [
      [east * level, north * level, -down],
      [-north, east, 0],
      [east * down, north * down, level],
    ],
  };
}

export function toLocal({ origin, axes: [a, b, c] }: Frame, { x, y, z }: Points): PointArrays {
  const local = allocatePoints(x.length);
  for (let i = 0; i < x.length; i++) {
    const east = x[i] - origin[0];
    const north = y[i] - origin[1];
    const up = z[i] - origin[2];
    local.x[i] = a[0] * east + a[1] * north + a[2] * up;
    local.y[i] = b[0] * east + b[1] * north + b[2] * up;
    local.z[i] = c[0] * east + c[1] * north + c[2] * up;
  }
  return local;
}

export function toWorld({ origin, axes: [a, b, c] }: Frame, { x, y, z }: Points): PointArrays {
  const world = allocatePoints(x.length);
  for (let i = 0; i < x.length; i++) {
    world.x[i] = origin[0] + (a[0] * x[i] + b[0] * y[i] + c[0] * z[i]);
    world.y[i] = origin[1] + (a[1] * x[i] + b[1] * y[i] + c[1] * z[i]);
    world.z[i] = origin[2] + (a[2] * x[i] + b[2] * y[i] + c[2] * z[i]);
  }
  return world;
}

export function pointsOf(vectors: readonly Vector[]): Points {
  return { x: vectors.map(([x]) => x), y: vectors.map(([, y]) => y), z: vectors.map(([, , z]) => z) };
}
