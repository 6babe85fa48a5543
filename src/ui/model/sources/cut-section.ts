import type { Shape } from "../../../data/shapes.ts";
import { shapeBounds } from "../../../forward/bodies/shapes.ts";
import { RADIANS_PER_DEGREE } from "../../../geodesy/units.ts";
import { InputError } from "../../../numerics/errors.ts";
import type { Position, StudyFrame } from "../../../project/study/frame.ts";
import type { SectionLine } from "../../../project/study/study.ts";

/** Share of the line that is left off at each end, so that its handles stay on the map. */
const MARGIN = 0.02;

/** Across the region through a body: in a section polygon's own plane, across a dike's strike, or else as `present` runs. */
export function lineThrough(shape: Shape, frame: StudyFrame, present: SectionLine): SectionLine {
  const [from, to] = [frame.toMetres(present.start), frame.toMetres(present.end)];
  const own = shape.kind === "section_polygon" ? shape.azimuth : shape.kind === "dike" ? shape.strike + 90 : undefined;
  const azimuth = own === undefined ? Math.atan2(to[0] - from[0], to[1] - from[1]) : own * RADIANS_PER_DEGREE;
  const [eastward, northward] = [Math.sin(azimuth), Math.cos(azimuth)];
  const box = shapeBounds(shape);
  const centre = [(box.west + box.east) / 2, (box.south + box.north) / 2];
  const [x, y] = shape.kind === "section_polygon" ? shape.origin : centre;

  const { west, east, south, north } = frame.bounds;
  const acrossX = [(west - x) / eastward, (east - x) / eastward];
  const acrossY = [(south - y) / northward, (north - y) / northward];
  const enters = Math.max(Math.min(...acrossX), Math.min(...acrossY));
  const leaves = Math.min(Math.max(...acrossX), Math.max(...acrossY));
  if (!(leaves > enters)) throw new InputError("The body lies outside the region, so no section passes through it.");
  const at = (distance: number): Position => frame.fromMetres(x + distance * eastward, y + distance * northward);
  const margin = MARGIN * (leaves - enters);
  return { start: at(enters + margin), end: at(leaves - margin) };
}
