/** How the stations' values follow from those on level lattices with the core's spacing. */
import type { LevelGrid, Points } from "../../../data/stations.ts";
import type { SparseMatrix } from "../../../engine/operator.ts";
import { rangeOf } from "../../../survey/figures.ts";
import type { AxisSplit } from "./geometry.ts";

/** The weight of a node is the product of those of its column and its row. */
export interface Stencil {
  /** Of its first node. */
  readonly column: number;
  readonly row: number;
  readonly alongX: ArrayLike<number>;
  readonly alongY: ArrayLike<number>;
}

export interface Lattice {
  readonly nodes: LevelGrid;
  /** The nodes of all its stencils together. */
  readonly entries: number;
  /** Undefined for a station that takes nothing from this lattice. */
  stencil(station: number): Stencil | undefined;
}

/** In cells. A station this near a node is on it. */
const ON_NODE = 1e-6;
const MOST_LATTICES = 16;
/** With fewer to a lattice, stations are merely scattered. */
const FEWEST_STATIONS = 16;
const WHOLE = [1];

/** Whether two places are a whole number of steps apart. */
export function isInStep(from: number, to: number, step: number): boolean {
  const steps = (to - from) / step;
  return Math.abs(steps - Math.round(steps)) < ON_NODE;
}

/** Lattices with a node at every station, in any order and with any gaps. Undefined if that takes too many. */
export function exactLattices({ x, y, z }: Points, alongX: AxisSplit, alongY: AxisSplit): Lattice[] | undefined {
  const [stepX, stepY] = [alongX.step, alongY.step];
  const most = Math.max(1, Math.min(MOST_LATTICES, x.length / FEWEST_STATIONS));
  const groups: number[][] = [];
  const groupOf = new Uint8Array(x.length);
  for (let i = 0; i < x.length; i++) {
    const found = groups.findIndex(
      ([other]) => z[other] === z[i] && isInStep(x[other], x[i], stepX) && isInStep(y[other], y[i], stepY),
    );
    groupOf[i] = found < 0 ? groups.push([]) - 1 : found;
    groups[groupOf[i]].push(i);
    if (groups.length > most) return undefined;
  }
  return groups.map((members, group) => {
    const [[west, east], [south, north]] = [x, y].map((places) => rangeOf(members.map((i) => places[i])));
    const columnOf = (easting: number): number => Math.round((easting - west) / stepX);
    const rowOf = (northing: number): number => Math.round((northing - south) / stepY);
    return {
      nodes: { west, south, stepX, stepY, columns: columnOf(east) + 1, rows: rowOf(north) + 1, height: z[members[0]] },
      entries: members.length,
      stencil: (i) =>
        groupOf[i] === group ? { column: columnOf(x[i]), row: rowOf(y[i]), alongX: WHOLE, alongY: WHOLE } : undefined,
    };
  });
}

/** From a lattice's nodes to the stations. Undefined if they are the same, in the same order. */
export function pickMatrix({ nodes, entries, stencil }: Lattice, stationCount: number): SparseMatrix | undefined {
  const rowStarts = new Int32Array(stationCount + 1);
  const [columns, values] = [new Int32Array(entries), new Float64Array(entries)];
  for (let station = 0, at = 0; station < stationCount; rowStarts[++station] = at) {
    const own = stencil(station);
    for (let j = 0; own && j < own.alongY.length; j++) {
      for (let i = 0; i < own.alongX.length; i++, at++) {
        columns[at] = (own.row + j) * nodes.columns + own.column + i;
        values[at] = own.alongX[i] * own.alongY[j];
      }
    }
  }
  const isIdentity =
    entries === stationCount &&
    entries === nodes.columns * nodes.rows &&
    columns.every((node, at) => node === at && values[at] === 1);
  return isIdentity ? undefined : { rowStarts, columns, values };
}
