import { InputError } from "../numerics/errors.ts";
import type { GridNodes } from "./grid.ts";
import { isLevelGrid, type Stations, stationCount } from "./stations.ts";

/** The most values that one call returns: 4 GB, and what a typed array holds everywhere. */
export const MAX_RESULT_VALUES = 500e6;

/** The most nodes along one axis of a grid. */
export const MAX_AXIS_NODES = 2 ** 20;

export function checkNodes({ west, south, stepX, stepY, columns, rows }: GridNodes): void {
  if (!(stepX > 0 && stepY > 0 && Number.isFinite(west + south + stepX + stepY))) {
    throw new InputError(
      `A grid needs a finite corner and positive steps, not (${west}, ${south}) and ${stepX} × ${stepY}.`,
    );
  }
  if (![columns, rows].every((count) => Number.isInteger(count) && count >= 1 && count <= MAX_AXIS_NODES)) {
    throw new InputError(
      `A grid has 1 to ${MAX_AXIS_NODES} columns and rows, not ${columns} × ${rows}. Check the step and region.`,
    );
  }
}

/** Refuses stations that are malformed, or too many for `fields` values each. */
export function checkStations(stations: Stations, fields: number): void {
  if (isLevelGrid(stations)) {
    checkNodes(stations);
    if (!Number.isFinite(stations.height))
      throw new InputError(`The grid's height, ${stations.height}, is not a number.`);
  } else {
    const { x, y, z } = stations;
    if (x.length !== y.length || x.length !== z.length) {
      throw new InputError(
        `The points have ${x.length} x, ${y.length} y and ${z.length} z values; the counts must agree.`,
      );
    }
    for (let i = 0; i < x.length; i++) {
      if (Number.isFinite(x[i] + y[i] + z[i])) continue;
      throw new InputError(`Point ${i + 1} (${x[i]}, ${y[i]}, ${z[i]}) has a coordinate that is not a finite number.`);
    }
  }
  const values = fields * stationCount(stations);
  if (values > MAX_RESULT_VALUES) {
    throw new InputError(
      `The result would take ${((8 * values) / 1e9).toFixed(1)} GB, and the limit is ${(8 * MAX_RESULT_VALUES) / 1e9} GB. ` +
        "Use a larger step, a smaller region or fewer quantities.",
    );
  }
}
