import { range } from "d3";
import type { Shape } from "../../../data/shapes.ts";
import { shapeBounds } from "../../../forward/bodies/shapes.ts";
import { directionOf, GreatCircle } from "../../../project/study/directions.ts";
import type { StudyFrame } from "../../../project/study/frame.ts";
import { lineLength, placeOnSection, sectionNear } from "../../../project/study/section.ts";
import type { SectionLine } from "../../../project/study/study.ts";
import type { Line, Point } from "../maps/scene.ts";
import { Track } from "./track.ts";

/** The way that a section takes through the study's plane: straight, or along a great circle. Lengths are in metres. */
export class Course implements Line {
  readonly start: Point;
  readonly end: Point;
  readonly length: number;
  /** Absent along a great circle. */
  readonly straight?: Track;
  readonly #frame: StudyFrame;
  readonly #line: SectionLine;
  readonly #circle: GreatCircle;

  constructor(frame: StudyFrame, line: SectionLine) {
    this.#frame = frame;
    this.#line = line;
    this.#circle = new GreatCircle(line.start, line.end);
    this.start = frame.toMetres(line.start);
    this.end = frame.toMetres(line.end);
    this.length = lineLength(frame, line);
    this.straight = frame.hasGreatCircles ? undefined : new Track(this);
  }

  at(distance: number): Point {
    const frame = this.#frame;
    return this.straight?.at(distance) ?? frame.toMetres(placeOnSection(frame, this.#line, distance / this.length));
  }

  /** Enough points to draw it through. */
  path(pieces = this.straight ? 1 : 180): Point[] {
    return range(pieces + 1).map((index) => this.at((this.length * index) / pieces));
  }

  /** How far a point lies along it, and to its left. */
  offsetOf(x: number, y: number): Point {
    if (this.straight) {
      const [[startX, startY], [east, north]] = [this.start, this.straight.direction];
      return [(x - startX) * east + (y - startY) * north, (y - startY) * east - (x - startX) * north];
    }
    const [direction, { radius }] = [directionOf(this.#frame.fromMetres(x, y)), this.#frame];
    return [radius * this.#circle.along(direction), radius * this.#circle.across(direction)];
  }

  /** The straight line that cuts a body as the section does, with the same distances along it. */
  through(shape: Shape): Track {
    if (this.straight) return this.straight;
    const { west, east, south, north } = shapeBounds(shape);
    const centre: Point = [(west + east) / 2, (south + north) / 2];
    // A body without ends has no centre.
    const near = Number.isFinite(centre[0] + centre[1]) ? centre : this.at(this.length / 2);
    const [start, end] = sectionNear(this.#frame, this.#line, near);
    return new Track({ start, end });
  }
}
