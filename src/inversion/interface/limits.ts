/** The heights between which each cell of the surface must stay. */
import { group, max, mean } from "d3";
import type { GridNodes } from "../../data/grid.ts";
import { cellValue } from "../../data/layer.ts";
import { InputError } from "../../numerics/errors.ts";
import { type ControlPoint, describeLength, type InterfaceProblem, type InterfaceSettings } from "./problem.ts";

export interface Limits {
  /** Equal in a cell that is fixed. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The cells that hold control points. */
  readonly controlled: readonly number[];
  readonly warnings: readonly string[];
}

/** Of a cell, by which rounding may put a point past the region's edge or past a limit. */
const SLACK = 1e-6;

export const within = (value: number, lower: number, upper: number): number => Math.min(upper, Math.max(lower, value));

/** −1 outside the cells. */
export function cellAt({ west, south, stepX, stepY, columns, rows }: GridNodes, x: number, y: number): number {
  const along = (place: number, count: number): number =>
    Math.abs(place - (count - 1) / 2) <= count / 2 + SLACK ? within(Math.round(place), 0, count - 1) : Number.NaN;
  const cell = along((y - south) / stepY, rows) * columns + along((x - west) / stepX, columns);
  return Number.isNaN(cell) ? -1 : cell;
}

export function betweenNeighbours({ floor, ceiling }: InterfaceProblem, height: number, cell: number): number {
  const [under, over] = [cellValue(floor, cell), cellValue(ceiling, cell)];
  return within(height, Number.isNaN(under) ? -Infinity : under, Number.isNaN(over) ? Infinity : over);
}

function checkControl(index: number, { height }: ControlPoint, lower: number, upper: number, slack: number): void {
  if (height >= lower - slack && height <= upper + slack) return;
  const [side, limit] = height > upper ? ["above the highest", upper] : ["below the lowest", lower];
  const advice =
    height > upper && -height <= upper && height > 0
      ? "Heights are positive up: give a depth as a negative height."
      : "Correct the point, or move the limit or the neighbouring surface.";
  throw new InputError(
    `Control point ${index + 1} has a height of ${describeLength(height)}, ${side} that the surface may take there, ${describeLength(limit)}. ${advice}`,
  );
}

/** Gives each control point's cell its height. A cell is flat, so the points that share one give it their mean. */
function fixControls(
  { cells, start }: InterfaceProblem,
  controls: readonly ControlPoint[],
  lower: Float64Array,
  upper: Float64Array,
): Limits {
  const placed = controls.map((point, index) => ({ ...point, index, cell: cellAt(cells, point.x, point.y) }));
  const used = placed.filter(({ cell }) => cell >= 0 && !Number.isNaN(cellValue(start, cell)));
  if (controls.length > 0 && used.length === 0) {
    throw new InputError(
      "No control point lies on the layer. Check that they have the stations' coordinates, in the same order and unit.",
    );
  }
  for (const point of used) checkControl(point.index, point, lower[point.cell], upper[point.cell], SLACK * cells.stepX);
  const byCell = group(used, ({ cell }) => cell);
  for (const [cell, points] of byCell) {
    lower[cell] = within(mean(points, ({ height }) => height) as number, lower[cell], upper[cell]);
    upper[cell] = lower[cell];
  }
  const miss = max(used, ({ cell, height }) => Math.abs(height - lower[cell])) ?? 0;
  const warnings = [
    used.length < controls.length &&
      `${controls.length - used.length} of ${controls.length} control points lie off the layer, and are left out.`,
    miss > SLACK * cells.stepX &&
      `Control points that share a cell give it their mean, which misses one by ${describeLength(miss)}. Smaller cells part them.`,
  ].filter((warning) => warning !== false);
  return { lower, upper, controlled: [...byCell.keys()], warnings };
}

/** Where a typed limit lies beyond a neighbouring surface, that surface wins. Nothing rises above the highest station. */
export function limitsOf(problem: InterfaceProblem, settings: InterfaceSettings): Limits {
  const { cells, stations } = problem;
  const { lowest = -Infinity, highest = Infinity, controls = [] } = settings;
  const highestStation = max(stations.z as Float64Array) as number;
  if (!(lowest < highest)) {
    throw new InputError(
      `The lowest height, ${describeLength(lowest)}, must lie under the highest, ${describeLength(highest)}. Heights are positive up: give depths as negative numbers.`,
    );
  }
  if (lowest >= highestStation) {
    throw new InputError(
      `The lowest height, ${describeLength(lowest)}, lies above every station. Heights are positive up: give depths as negative numbers.`,
    );
  }
  const bounded = (limit: number): Float64Array =>
    new Float64Array(cells.columns * cells.rows).map((_, cell) => betweenNeighbours(problem, limit, cell));
  return fixControls(problem, controls, bounded(lowest), bounded(Math.min(highest, highestStation)));
}
