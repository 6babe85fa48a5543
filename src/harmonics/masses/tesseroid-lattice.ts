/** Finds the coarsest grid on whose lines all tesseroids end. Each may cover several of its cells. */
import type { GridNodes } from "../../data/grid.ts";
import { InputError } from "../../numerics/errors.ts";

interface Lines {
  readonly first: number;
  readonly step: number;
  readonly cells: number;
}

export interface Lattice {
  readonly cells: GridNodes;
  /** The first column, end column, first row and end row of each tesseroid. Columns may run on past a whole turn. */
  readonly ranges: Int32Array;
}

/** Degrees by which an edge may miss its line: files round to four decimals or more. */
const ROUNDING = 1.5e-4;
/** The narrowest tesseroid may span this many cells. */
const MOST_DIVISIONS = 100;

/** @param ends - the two edges of each tesseroid */
function linesThrough(ends: readonly number[], axis: string, period?: number): Lines {
  const edges = Float64Array.from(new Set(ends)).sort();
  const [first, span] = [edges[0], edges[edges.length - 1] - edges[0]];
  let narrowest = Infinity;
  for (let at = 0; at < ends.length; at += 2) narrowest = Math.min(narrowest, ends[at + 1] - ends[at]);
  for (let divisions = 1; divisions <= MOST_DIVISIONS; divisions++) {
    // Each edge refines the step, so that its rounding does not add up over many cells.
    let step = narrowest / divisions;
    for (const edge of edges) {
      const line = Math.round((edge - first) / step);
      if (line >= divisions) step = (edge - first) / line;
    }
    const cells = Math.round(span / step);
    const turn = period && span > period - step / 2 ? Math.round(period / step) : undefined;
    if (period && turn) step = period / turn;
    const allowed = Math.min(ROUNDING, step / 100);
    const isOnLine = (edge: number): boolean =>
      Math.abs(edge - first - step * Math.round((edge - first) / step)) <= allowed;
    if (edges.every(isOnLine)) return { first, step, cells: turn ?? cells };
  }
  throw new InputError(
    `The tesseroids' edges lie on no even grid of ${axis}, which a harmonic model needs. Round them to one, or compute their field at stations.`,
  );
}

/** @param bounds - of tesseroids that all have an area */
export function latticeOf(bounds: readonly Float64Array[]): Lattice {
  const longitudes = bounds.flatMap(([west, east]) => [west, east < west ? east + 360 : east]);
  const latitudes = bounds.flatMap(([, , south, north]) => [south, north]);
  const [x, y] = [linesThrough(longitudes, "longitudes", 360), linesThrough(latitudes, "latitudes")];
  const ranges = new Int32Array(4 * bounds.length).map((_, at) => {
    const [ends, { first, step }] = at & 2 ? [latitudes, y] : [longitudes, x];
    return Math.round((ends[2 * (at >> 2) + (at & 1)] - first) / step);
  });
  const [west, south] = [x.first + x.step / 2, y.first + y.step / 2];
  return { cells: { west, south, stepX: x.step, stepY: y.step, columns: x.cells, rows: y.cells }, ranges };
}
