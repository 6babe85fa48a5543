import type { GridNodes } from "../../data/grid.ts";
import { InputError } from "../../numerics/errors.ts";
import { clamp } from "../geography.ts";
import { lineWithin } from "./cells.ts";
import type { Position, StudyFrame } from "./frame.ts";
import type { SectionLine, Study } from "./study.ts";

export function withSection(study: Study, line: SectionLine): Study {
  const section = lineWithin(study, line);
  if (!section) throw new InputError("Both ends of the section must lie in the region.");
  if (section.start.x === section.end.x && section.start.y === section.end.y) {
    throw new InputError("The two ends of the section must differ.");
  }
  return { ...study, section };
}

/** The place at a share of the way along a line, which is straight in the study's plane. */
export function placeOnLine({ start, end }: SectionLine, share: number): Position {
  return { x: start.x + share * (end.x - start.x), y: start.y + share * (end.y - start.y) };
}

/** m */
export function lineLength(frame: StudyFrame, { start, end }: SectionLine): number {
  const [[startX, startY], [endX, endY]] = [frame.toMetres(start), frame.toMetres(end)];
  return Math.hypot(endX - startX, endY - startY);
}

/** Bilinear, holding the outer nodes' values beyond them. It is NaN where the nearest node is a gap. */
export function valueAt(nodes: GridNodes, values: number | ArrayLike<number>, { x, y }: Position): number {
  if (typeof values === "number") return values;
  const { west, south, stepX, stepY, columns, rows } = nodes;
  const [across, up] = [clamp((x - west) / stepX, 0, columns - 1), clamp((y - south) / stepY, 0, rows - 1)];
  if (Number.isNaN(values[Math.round(up) * columns + Math.round(across)] ?? Number.NaN)) return Number.NaN;
  let [sum, weights] = [0, 0];
  for (let row = Math.floor(up); row <= Math.ceil(up); row++) {
    for (let column = Math.floor(across); column <= Math.ceil(across); column++) {
      const [value, weight] = [
        values[row * columns + column],
        (1 - Math.abs(up - row)) * (1 - Math.abs(across - column)),
      ];
      if (Number.isNaN(value)) continue;
      sum += weight * value;
      weights += weight;
    }
  }
  return sum / weights;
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
