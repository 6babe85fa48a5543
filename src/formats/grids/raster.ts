/** From values in a file's own order to a `Grid`: west to east, south to north, with NaN for gaps. */
import type { Grid } from "../../data/grid.ts";
import { InputError } from "../../numerics/errors.ts";

export const MAX_GRID_NODES = 250_000_000;

/** Evenly spaced nodes in the order of the file, so `step` may be negative. */
export interface Axis {
  readonly first: number;
  readonly step: number;
  readonly count: number;
}

export interface Raster {
  readonly x: Axis;
  readonly y: Axis;
  readonly values: Float64Array;
  /** Consecutive values run along y, not x. */
  readonly isByColumn?: boolean;
}

/** To be called before a grid's values are allocated. */
export function checkGridSize(place: string, columns: number, rows: number): void {
  if (![columns, rows].every((count) => Number.isInteger(count) && count > 0)) {
    throw new InputError(`${place}: the header gives ${columns} × ${rows} nodes. Correct it, or copy the file again.`);
  }
  if (columns * rows > MAX_GRID_NODES) {
    throw new InputError(
      `${place}: ${columns} × ${rows} nodes exceed the limit of ${MAX_GRID_NODES}. Cut or thin the grid.`,
    );
  }
}

export function refuseRotation(place: string, degrees: number): void {
  if (degrees === 0) return;
  const angle = Number(degrees.toPrecision(6));
  throw new InputError(`${place}: the grid is rotated by ${angle}°. Resample it onto north-up axes, as gdalwarp does.`);
}

/** Nodes from one limit to the other. */
export const axisBetween = (first: number, last: number, count: number): Axis => ({
  first,
  step: count > 1 ? (last - first) / (count - 1) : 1,
  count,
});

const lowest = ({ first, step, count }: Axis): number => (step > 0 ? first : first + (count - 1) * step);

/** Rounding in the file's arithmetic would put a pole at 90.00000000000001, or a node at 0.30000000000000004. */
function tidy(value: number, step: number): number {
  const halfSeconds = Math.round(value * 7200) / 7200;
  return Math.abs(halfSeconds - value) < 1e-9 * step ? halfSeconds + 0 : value;
}

export function orientGrid(place: string, { x, y, values, isByColumn }: Raster): Grid {
  const [columns, rows, stepX, stepY] = [x.count, y.count, Math.abs(x.step), Math.abs(y.step)];
  if (!(stepX > 0 && stepY > 0 && Number.isFinite(x.first + y.first + stepX + stepY))) {
    throw new InputError(
      `${place}: the grid starts at (${x.first}, ${y.first}) with steps of ${x.step} × ${y.step}. Correct its header.`,
    );
  }
  const nodes = {
    west: tidy(lowest(x), stepX),
    south: tidy(lowest(y), stepY),
    stepX: tidy(stepX, stepX / columns),
    stepY: tidy(stepY, stepY / rows),
    columns,
    rows,
  };
  if (!isByColumn && x.step > 0 && y.step > 0) return { ...nodes, values };
  const ordered = new Float64Array(values.length);
  const [alongX, alongY] = isByColumn ? [rows, 1] : [1, columns];
  for (let row = 0; row < rows; row++) {
    const start = (y.step > 0 ? row : rows - 1 - row) * alongY;
    for (let column = 0; column < columns; column++) {
      ordered[row * columns + column] = values[start + (x.step > 0 ? column : columns - 1 - column) * alongX];
    }
  }
  return { ...nodes, values: ordered };
}

export function markGaps(values: Float64Array, noData: number): void {
  // Markers such as −3.4e38 and −9999.9 pass through single precision, and differ between the header and the values.
  const tolerance = Number.isSafeInteger(noData) ? 0 : 1e-6 * Math.abs(noData);
  if (!Number.isFinite(noData)) return;
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i] - noData) <= tolerance) values[i] = Number.NaN;
}

/** Turns stored numbers into values, in place. Infinities become gaps. */
export function unpackValues(values: Float64Array, scale: number, offset: number): void {
  const isPacked = scale !== 1 || offset !== 0;
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) values[i] = Number.NaN;
    else if (isPacked) values[i] = values[i] * scale + offset;
  }
}
