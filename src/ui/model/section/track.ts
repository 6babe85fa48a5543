import { dot, minus, stepFrom } from "../maps/handles.ts";
import type { Line, Point } from "../maps/scene.ts";

/** A section's line, with distances along it. */
export class Track implements Line {
  readonly start: Point;
  readonly end: Point;
  readonly length: number;
  readonly direction: Point;

  constructor({ start, end }: Line) {
    const span = minus(end, start);
    this.start = start;
    this.end = end;
    this.length = Math.hypot(...span);
    this.direction = [span[0] / this.length, span[1] / this.length];
  }

  at(distance: number): Point {
    return stepFrom(this.start, this.direction, distance);
  }

  /** Of the foot of the perpendicular from a point. */
  distanceOf(point: Point): number {
    return dot(minus(point, this.start), this.direction);
  }

  /** How the distance along this line and the coordinate along another axis give each other. */
  against(origin: Point, axis: Point): Crossing {
    const [first, rate] = [dot(minus(this.start, origin), axis), dot(this.direction, axis)];
    return { rate, toAxis: (distance) => first + rate * distance, fromAxis: (along) => (along - first) / rate };
  }
}

export interface Crossing {
  /** The cosine of the angle between the two. */
  readonly rate: number;
  toAxis(distance: number): number;
  fromAxis(along: number): number;
}
