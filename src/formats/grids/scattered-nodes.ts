/** Recognises a grid in a list of positions, in any order. */
import type { Grid } from "../../data/grid.ts";
import { evenAxis, rowAxis } from "./axes.ts";
import { type Axis, MAX_GRID_NODES, orientGrid } from "./raster.ts";

/** Programs may leave out the nodes without data. With fewer left than this share, it is no grid. */
const LEAST_FILLED = 0.1;
/** Positions in one text file. */
export const MAX_LISTED_NODES = 50_000_000;

export interface NodeLayout {
  /** Nodes that have no position in the list. */
  readonly missing: number;
  readonly latitudes?: Float64Array;
  /** @param values - one a position */
  gridOf(values: ArrayLike<number>): Grid;
}

interface Lines {
  /** Rising. */
  readonly coordinates: Float64Array;
  readonly indexOf: Map<number, number>;
}

/** The different coordinates, less those that differ only by the rounding of a sum. */
function gridLines(values: Iterable<number>, place: (value: number) => number = (value) => value): Lines {
  const sorted = [...values].sort((a, b) => place(a) - place(b));
  const noise = 1e-9 * (place(sorted[sorted.length - 1]) - place(sorted[0]));
  const coordinates: number[] = [];
  const indexOf = new Map<number, number>();
  for (const value of sorted) {
    if (!(place(value) - coordinates[coordinates.length - 1] <= noise)) coordinates.push(place(value));
    indexOf.set(value, coordinates.length - 1);
  }
  return { coordinates: Float64Array.from(coordinates), indexOf };
}

/** Undefined where there are more than a grid has lines, which also keeps the set within its limit. */
function distinct(values: ArrayLike<number>): Set<number> | undefined {
  const found = new Set<number>();
  for (let i = 0; i < values.length; i++) if (found.add(values[i]).size > 2 ** 20) return undefined;
  return found;
}

/** Tries the longitudes from 0 to 360, then from −180 to 180, for a region that crosses either seam. */
function columnLines(xs: Set<number>, mayWrap: boolean): (Lines & { axis: Axis }) | undefined {
  const wraps = [(x: number) => (x < 0 ? x + 360 : x), (x: number) => (x > 180 ? x - 360 : x)];
  for (const place of [undefined, ...(mayWrap ? wraps : [])]) {
    const lines = gridLines(xs, place);
    const axis = evenAxis(lines.coordinates);
    if (axis) return { ...lines, axis };
  }
  return undefined;
}

/** @returns the layout, or as text why the positions form no grid */
export function layOutNodes(x: ArrayLike<number>, y: ArrayLike<number>, mayWrap: boolean): NodeLayout | string {
  const [xs, ys] = [distinct(x), distinct(y)];
  const columns = xs && columnLines(xs, mayWrap);
  const rows = ys && gridLines(ys);
  const spacing = rows && rowAxis(rows.coordinates);
  if (!columns || !spacing) return `their ${columns ? "y" : "x"} coordinates are not evenly spaced`;
  const [width, height] = [columns.axis.count, spacing.y.count];
  if (width < 2 || height < 2) return "they lie on one line";
  const size = width * height;
  if (size > MAX_GRID_NODES || x.length < LEAST_FILLED * size || x.length <= Math.max(width, height)) {
    return `they fill only ${x.length} of ${width} × ${height} nodes`;
  }
  const positionAt = new Int32Array(size).fill(-1);
  for (let i = 0; i < x.length; i++) {
    const node = (rows.indexOf.get(y[i]) as number) * width + (columns.indexOf.get(x[i]) as number);
    if (positionAt[node] >= 0) return `(${x[i]}, ${y[i]}) is listed twice`;
    positionAt[node] = i;
  }
  const gridOf = (listed: ArrayLike<number>): Grid => {
    const values = new Float64Array(size);
    for (let node = 0; node < size; node++) values[node] = positionAt[node] < 0 ? Number.NaN : listed[positionAt[node]];
    return orientGrid("The grid", { x: columns.axis, y: spacing.y, values });
  };
  return { missing: size - x.length, latitudes: spacing.latitudes, gridOf };
}
