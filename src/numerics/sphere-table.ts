/** A function of direction, interpolated from a regular table by Lagrange's polynomials. Angles are radians. */

export interface SphereTable {
  /** Of the first column. The columns go once round. */
  readonly west: number;
  /** Of the first row. The rows go on past both poles, far enough for every stencil. */
  readonly south: number;
  readonly stepY: number;
  readonly columns: number;
  readonly values: Float64Array;
  /** The nodes of a stencil along each axis: even, and at most 8. */
  readonly points: number;
  /** The spacing of quadrature nodes that resolves the function. */
  readonly detail: number;
}

export type Tabulated = number | SphereTable;

const MOST_POINTS = 8;
const FACTORIALS = [1, 1, 2, 6, 24, 120, 720, 5040];
/** Of the weights, by the stencil's size. */
const FACTORS = Array.from({ length: MOST_POINTS + 1 }, (_, points) =>
  new Float64Array(points).map((_, i) => (-1) ** (points - 1 - i) / (FACTORIALS[i] * FACTORIALS[points - 1 - i])),
);

/**
 * @param place - in steps from node 0
 * @returns the stencil's first node
 */
export function stencil(place: number, points: number, weights: Float64Array, at: number): number {
  const first = Math.floor(place) + 1 - (points >> 1);
  const offset = place - first;
  const factors = FACTORS[points];
  for (let i = 0, product = 1; i < points; product *= offset - i++) weights[at + i] = factors[i] * product;
  for (let i = points - 1, product = 1; i >= 0; product *= offset - i--) weights[at + i] *= product;
  return first;
}

let alongX = new Float64Array(0);
let firsts = new Int32Array(0);
const alongY = new Float64Array(MOST_POINTS);
/** The latest columns, each summed over its rows. */
const latest = new Float64Array(MOST_POINTS);

/** Positions that combine into a lattice. The longitudes rise. */
export interface Lattice {
  readonly longitudes: Float64Array;
  readonly latitudes: Float64Array;
  columns: number;
  rows: number;
}

/** Writes the values on a lattice, row by row, from `out[at]` on. */
export function sampleLattice(table: Tabulated, lattice: Lattice, out: Float64Array, at = 0): void {
  const { longitudes, latitudes, columns: count, rows } = lattice;
  if (typeof table === "number") {
    for (let i = at; i < at + count * rows; i++) out[i] = table;
    return;
  }
  const { west, south, stepY, columns, values, points } = table;
  if (firsts.length < count) [alongX, firsts] = [new Float64Array(MOST_POINTS * count), new Int32Array(count)];
  const perRadian = columns / (2 * Math.PI);
  for (let i = 0; i < count; i++) firsts[i] = stencil((longitudes[i] - west) * perRadian, points, alongX, points * i);
  for (let row = 0, to = at; row < rows; row++) {
    const start = columns * stencil((latitudes[row] - south) / stepY, points, alongY, 0);
    for (let i = 0, next = firsts[0]; i < count; i++) {
      const first = firsts[i];
      for (next = Math.max(next, first); next < first + points; next++) {
        const wrapped = next % columns;
        let sum = 0;
        let from = start + (wrapped < 0 ? wrapped + columns : wrapped);
        for (let k = 0; k < points; k++, from += columns) sum += alongY[k] * values[from];
        latest[next & (MOST_POINTS - 1)] = sum;
      }
      let sum = 0;
      for (let k = 0; k < points; k++) sum += alongX[points * i + k] * latest[(first + k) & (MOST_POINTS - 1)];
      out[to++] = sum;
    }
  }
}

const single: Lattice = { longitudes: new Float64Array(1), latitudes: new Float64Array(1), columns: 1, rows: 1 };
const value = new Float64Array(1);

export function valueToward(table: Tabulated, x: number, y: number, z: number): number {
  single.longitudes[0] = Math.atan2(y, x);
  single.latitudes[0] = Math.atan2(z, Math.hypot(x, y));
  sampleLattice(table, single, value);
  return value[0];
}

/** Finer detail than this, about a third of a degree, is sampled from afar and not averaged. */
const FINEST_DETAIL = Math.PI / 500;

/** The spacing of quadrature nodes that serves all these functions. */
export function sharedDetail(tables: readonly Tabulated[]): number {
  const details = tables.map((table) => (typeof table === "number" ? Infinity : table.detail));
  return Math.max(FINEST_DETAIL, Math.min(...details));
}
