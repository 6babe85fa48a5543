import type { GridNodes } from "../../data/grid.ts";
import { InputError } from "../../numerics/errors.ts";
import { clamp } from "../geography.ts";
import { lineWithin, nearRegion } from "./cells.ts";
import { cross, directionOf, dot, GreatCircle, localAxes, positionOf } from "./directions.ts";
import { circlesGlobe, hasGreatCircles, type Position, type StudyFrame } from "./frame.ts";
import type { SectionLine, Study } from "./study.ts";

/** Radians. */
const SAME_PLACE = 1e-9;

export function withSection(study: Study, line: SectionLine): Study {
  const section = lineWithin(study, line);
  if (!section) throw new InputError("Both ends of the section must lie in the region.");
  const { start, end } = section;
  const arc = hasGreatCircles(study) ? new GreatCircle(start, end).length : undefined;
  if (arc === undefined ? start.x === end.x && start.y === end.y : arc < SAME_PLACE) {
    throw new InputError("The two ends of the section must differ.");
  }
  if (arc && arc > Math.PI - SAME_PLACE) {
    throw new InputError(
      "The ends of the section lie opposite each other, so no one great circle joins them. Move one.",
    );
  }
  return { ...study, section };
}

/** The place at a share of the way along a line, which is straight in the study's plane. */
export function placeOnLine({ start, end }: SectionLine, share: number): Position {
  return { x: start.x + share * (end.x - start.x), y: start.y + share * (end.y - start.y) };
}

/** The place at a share of the way along the section, be that straight or a great circle; in the region's longitudes. */
export function placeOnSection(frame: StudyFrame, line: SectionLine, share: number): Position {
  if (!frame.hasGreatCircles) return placeOnLine(line, share);
  const circle = new GreatCircle(line.start, line.end);
  return nearRegion(frame.geometry, positionOf(circle.at(share * circle.length)));
}

/** Metres from the section's start along it, and to the left of it. */
export function offsetFromSection(
  frame: StudyFrame,
  line: SectionLine,
  at: Position,
): { along: number; across: number } {
  if (frame.hasGreatCircles) {
    const [circle, direction] = [new GreatCircle(line.start, line.end), directionOf(at)];
    return { along: frame.radius * circle.along(direction), across: frame.radius * circle.across(direction) };
  }
  const [[startX, startY], [endX, endY], [x, y]] = [line.start, line.end, at].map((place) => frame.toMetres(place));
  const length = Math.hypot(endX - startX, endY - startY);
  const [east, north] = [(endX - startX) / length, (endY - startY) / length];
  return { along: (x - startX) * east + (y - startY) * north, across: (y - startY) * east - (x - startX) * north };
}

/**
 * The straight line in the plane's metres that cuts a body as the section does, with the same distances along it.
 *
 * @param centre - of the body, in those metres
 */
export function sectionNear(
  frame: StudyFrame,
  line: SectionLine,
  centre: readonly [number, number],
): [number, number][] {
  if (!frame.hasGreatCircles) return [frame.toMetres(line.start), frame.toMetres(line.end)];
  const at = frame.fromMetres(...centre);
  const [{ along, across }, [east, north, up]] = [offsetFromSection(frame, line, at), localAxes(at)];
  const ahead = cross(new GreatCircle(line.start, line.end).left, up);
  const azimuth = Math.atan2(dot(ahead, east), dot(ahead, north));
  const [x, y] = [Math.sin(azimuth), Math.cos(azimuth)];
  return [-along, lineLength(frame, line) - along].map((way) => [
    centre[0] + way * x + across * y,
    centre[1] + way * y - across * x,
  ]);
}

/** m */
export function lineLength(frame: StudyFrame, { start, end }: SectionLine): number {
  if (frame.hasGreatCircles) return frame.radius * new GreatCircle(start, end).length;
  const [[startX, startY], [endX, endY]] = [frame.toMetres(start), frame.toMetres(end)];
  return Math.hypot(endX - startX, endY - startY);
}

/**
 * Bilinear, holding the outer nodes' values beyond them. It is NaN where the nearest node is a gap.
 *
 * @param wraps - the first column follows the last
 */
export function valueAt(
  nodes: GridNodes,
  values: number | ArrayLike<number>,
  { x, y }: Position,
  wraps = false,
): number {
  if (typeof values === "number") return values;
  const { west, south, stepX, stepY, columns, rows } = nodes;
  const free = (x - west) / stepX;
  const across = wraps ? ((free % columns) + columns) % columns : clamp(free, 0, columns - 1);
  const up = clamp((y - south) / stepY, 0, rows - 1);
  if (Number.isNaN(values[Math.round(up) * columns + (Math.round(across) % columns)] ?? Number.NaN)) return Number.NaN;
  let [sum, weights] = [0, 0];
  for (let row = Math.floor(up); row <= Math.ceil(up); row++) {
    for (let column = Math.floor(across); column <= Math.ceil(across); column++) {
      const [value, weight] = [
        values[row * columns + (column % columns)],
        (1 - Math.abs(up - row)) * (1 - Math.abs(across - column)),
      ];
      if (Number.isNaN(value)) continue;
      sum += weight * value;
      weights += weight;
    }
  }
  return sum / weights;
}

/** `valueAt` for a study's maps and layers: in any range of longitudes, and across the seam of the globe. */
export function valueIn(frame: StudyFrame, nodes: GridNodes, values: number | ArrayLike<number>, at: Position): number {
  const wraps = circlesGlobe(frame.geometry) && Math.abs(nodes.columns * nodes.stepX - 360) < nodes.stepX / 2;
  return valueAt(nodes, values, nearRegion(frame.geometry, at), wraps);
}

/** Values at `count` evenly spaced places from a line's start to its end. */
export function profile(
  nodes: GridNodes,
  values: number | ArrayLike<number>,
  line: SectionLine,
  count: number,
): number[] {
  return Array.from({ length: count }, (_, index) => valueAt(nodes, values, placeOnLine(line, index / (count - 1))));
}
