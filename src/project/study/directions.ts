/** Positions in degrees as unit vectors, on which great circles have no seam and no poles. */
import type { GridNodes } from "../../data/grid.ts";
import type { Vector } from "../../data/magnetism.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import type { Position } from "./frame.ts";

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function mix(a: Vector, ofA: number, b: Vector, ofB: number): Vector {
  return [ofA * a[0] + ofB * b[0], ofA * a[1] + ofB * b[1], ofA * a[2] + ofB * b[2]];
}

/** At a pole, east and north are those of the position's meridian. */
export function localAxes({ x, y }: Position): [east: Vector, north: Vector, up: Vector] {
  const [lon, lat] = [x * RADIANS_PER_DEGREE, y * RADIANS_PER_DEGREE];
  const [sinLon, cosLon, sinLat, cosLat] = [Math.sin(lon), Math.cos(lon), Math.sin(lat), Math.cos(lat)];
  return [
    [-sinLon, cosLon, 0],
    [-sinLat * cosLon, -sinLat * sinLon, cosLat],
    [cosLat * cosLon, cosLat * sinLon, sinLat],
  ];
}

export const directionOf = (position: Position): Vector => localAxes(position)[2];

export function positionOf([x, y, z]: Vector): Position {
  return { x: Math.atan2(y, x) / RADIANS_PER_DEGREE, y: Math.atan2(z, Math.hypot(x, y)) / RADIANS_PER_DEGREE };
}

/** Radians, accurate at any size. */
export function angleBetween(a: Vector, b: Vector): number {
  const normal = cross(a, b);
  return Math.atan2(Math.sqrt(dot(normal, normal)), dot(a, b));
}

/** The shorter way between two positions. */
export class GreatCircle {
  readonly start: Vector;
  /** Radians. */
  readonly length: number;
  /** The pole on its left. */
  readonly left: Vector;
  readonly #ahead: Vector;

  /** Between positions that are the same or opposite, it leaves eastward. */
  constructor(start: Position, end: Position) {
    const [[, north, from], to] = [localAxes(start), directionOf(end)];
    const normal = cross(from, to);
    const sine = Math.sqrt(dot(normal, normal));
    this.start = from;
    this.length = angleBetween(from, to);
    this.left = sine > 1e-12 ? mix(normal, 1 / sine, normal, 0) : north;
    this.#ahead = cross(this.left, from);
  }

  /** @param along - radians from the start */
  at(along: number): Vector {
    return mix(this.start, Math.cos(along), this.#ahead, Math.sin(along));
  }

  /** Radians from the start to the nearest point of the whole circle, within half a turn of `near`. */
  along(direction: Vector, near = this.length / 2): number {
    const angle = Math.atan2(dot(direction, this.#ahead), dot(direction, this.start));
    return angle - 2 * Math.PI * Math.round((angle - near) / (2 * Math.PI));
  }

  /** Radians to the left of the circle. */
  across(direction: Vector): number {
    return Math.asin(Math.max(-1, Math.min(1, dot(direction, this.left))));
  }
}

/** A value for each node of a grid in degrees. The vector is reused, and must not be kept. */
export function mapDirections(nodes: GridNodes, value: (direction: Vector) => number): Float64Array {
  const { west, south, stepX, stepY, columns, rows } = nodes;
  const meridians = Array.from({ length: columns }, (_, column) => directionOf({ x: west + column * stepX, y: 0 }));
  const values = new Float64Array(columns * rows);
  const direction: [number, number, number] = [0, 0, 0];
  for (let row = 0, node = 0; row < rows; row++) {
    const [cosine, , sine] = directionOf({ x: 0, y: south + row * stepY });
    direction[2] = sine;
    for (const meridian of meridians) {
      direction[0] = cosine * meridian[0];
      direction[1] = cosine * meridian[1];
      values[node++] = value(direction);
    }
  }
  return values;
}
