/**
 * A layer on a binary tree of panels in longitude and latitude. The leaves sample it at Gauss nodes. A larger panel holds
 * the least-squares polynomial of its halves, so a rough layer keeps its mass and moments when seen from afar.
 */
import { gaussLegendre } from "../../../../numerics/gauss-legendre.ts";
import { type Lattice, sampleLattice, sharedDetail, type Tabulated } from "../../../../numerics/sphere-table.ts";
import type { Relief } from "./viewpoint.ts";

export interface Panel extends Relief {
  readonly west: number;
  readonly east: number;
  readonly south: number;
  readonly north: number;
  /** Indexed [function][row][column]: the top, the bottom, and the density's terms. */
  readonly values: Float64Array;
  /** The mean square of what those leave out, as a displacement of the surfaces. */
  readonly variance: number;
  readonly halves: readonly Panel[];
}

const ROOT = Math.PI / 4;
const LARGEST_LEAF = 0.2;
const STEEPEST = 5;

/** For both halves' nodes in turn: the value of each of the whole's Lagrange polynomials. */
function halvingMatrix(nodes: Float64Array): Float64Array[] {
  return [...nodes.map((node) => node / 2), ...nodes.map((node) => (1 + node) / 2)].map((x) =>
    nodes.map((own, i) =>
      nodes.reduce((product, other, k) => (k === i ? product : (product * (x - other)) / (own - other)), 1),
    ),
  );
}

/** Twice as wide as that of the nodes, since the extremes may lie between or beyond them. */
function widenedRange(values: Float64Array, first: number, end: number): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let i = first; i < end; i++) {
    low = Math.min(low, values[i]);
    high = Math.max(high, values[i]);
  }
  return [low - (high - low) / 2, high + (high - low) / 2];
}

export class PanelTree {
  readonly roots: Panel[] = [];
  readonly meanThickness: number;
  readonly #functions: readonly Tabulated[];
  readonly #order: number;
  readonly #leafSize: number;
  readonly #halving: Float64Array[];
  /** Of each density term: how far the top would have to move to match a unit change in it. */
  readonly #densityWeights: number[];
  readonly #lattice: Lattice;

  /** @param functions - as a panel's values, with lengths in units of the reference radius */
  constructor(functions: readonly Tabulated[], order: number) {
    this.#functions = functions;
    this.#order = order;
    this.#leafSize = Math.min(LARGEST_LEAF, order * sharedDetail(functions));
    this.#halving = halvingMatrix(gaussLegendre(order).nodes);
    this.#lattice = {
      longitudes: new Float64Array(order),
      latitudes: new Float64Array(order),
      columns: order,
      rows: order,
    };
    const mean = (table: Tabulated): number =>
      typeof table === "number"
        ? Math.abs(table)
        : table.values.reduce((sum, v) => sum + Math.abs(v), 0) / table.values.length;
    const [top, bottom, ...terms] = functions.map(mean);
    this.meanThickness = Math.max(top - bottom, 1e-6 * top);
    const density = terms.reduce((sum, term, n) => sum + term * top ** n, Number.MIN_VALUE);
    this.#densityWeights = terms.map((_, n) => Math.min(1e100, (this.meanThickness * top ** n) / density));
    for (let row = -2; row < 2; row++) {
      for (let column = -4; column < 4; column++) {
        this.roots.push(this.#build(column * ROOT, (column + 1) * ROOT, row * ROOT, (row + 1) * ROOT));
      }
    }
  }

  #build(west: number, east: number, south: number, north: number): Panel {
    const width = (east - west) * Math.max(Math.cos(south), Math.cos(north));
    if (Math.max(width, north - south) <= this.#leafSize) return this.#leaf(west, east, south, north);
    const [middleX, middleY, isWide] = [(west + east) / 2, (south + north) / 2, width > north - south];
    const halves = isWide
      ? [this.#build(west, middleX, south, north), this.#build(middleX, east, south, north)]
      : [this.#build(west, east, south, middleY), this.#build(west, east, middleY, north)];
    const values = new Float64Array(halves[0].values.length);
    const variance = (halves[0].variance + halves[1].variance) / 2 + this.#project(halves, isWide, values);
    const [low, high] = [Math.min(halves[0].low, halves[1].low), Math.max(halves[0].high, halves[1].high)];
    return this.#panel(west, east, south, north, values, variance, halves, low, high);
  }

  #leaf(west: number, east: number, south: number, north: number): Panel {
    const count = this.#order ** 2;
    for (const [i, node] of gaussLegendre(this.#order).nodes.entries()) {
      this.#lattice.longitudes[i] = west + (east - west) * node;
      this.#lattice.latitudes[i] = south + (north - south) * node;
    }
    const values = new Float64Array(this.#functions.length * count);
    for (const [index, table] of this.#functions.entries()) sampleLattice(table, this.#lattice, values, index * count);
    const [[lowest], [, highest]] = [widenedRange(values, count, 2 * count), widenedRange(values, 0, count)];
    return this.#panel(west, east, south, north, values, 0, [], Math.log(Math.max(0, lowest)), Math.log(highest));
  }

  #panel(
    west: number,
    east: number,
    south: number,
    north: number,
    values: Float64Array,
    variance: number,
    halves: Panel[],
    low: number,
    high: number,
  ): Panel {
    const order = this.#order;
    const { nodes } = gaussLegendre(order);
    const width = (east - west) * Math.max(Math.cos(south), Math.cos(north));
    let [slopeX, slopeY] = [0, 0];
    for (let at = 0; at < 2 * order * order; at++) {
      if (!(values[at] > 0)) continue;
      const column = at % order;
      const row = Math.floor(at / order) % order;
      const alongX = column && (values[at - 1] / values[at] - 1) / (nodes[column] - nodes[column - 1]);
      const alongY = row && (values[at - order] / values[at] - 1) / (nodes[row] - nodes[row - 1]);
      slopeX = Math.max(slopeX, Math.abs(alongX) / width);
      slopeY = Math.max(slopeY, Math.abs(alongY) / (north - south));
    }
    const [stretchX, stretchY] = [slopeX, slopeY].map((slope) => Math.hypot(1, Math.min(STEEPEST, slope)));
    const share = Math.exp(high) / this.meanThickness;
    return { west, east, south, north, values, variance, halves, low, high, stretchX, stretchY, share };
  }

  /**
   * Fits the whole's values to its halves'. Radii are fitted as their cubes, which keeps the volume.
   *
   * @returns the mean square of the residuals
   */
  #project(halves: readonly Panel[], isWide: boolean, values: Float64Array): number {
    const order = this.#order;
    const { weights } = gaussLegendre(order);
    const [along, across] = isWide ? [1, order] : [order, 1];
    const [fine, coarse] = [new Float64Array(2 * order), new Float64Array(order)];
    let variance = 0;
    for (const [index, table] of this.#functions.entries()) {
      const [start, isRadius] = [index * order * order, index < 2];
      if (typeof table === "number") {
        values.fill(table, start, start + order * order);
        continue;
      }
      for (let line = 0; line < order; line++) {
        const first = start + line * across;
        coarse.fill(0);
        for (let j = 0; j < 2 * order; j++) {
          const value = halves[j < order ? 0 : 1].values[first + (j % order) * along];
          fine[j] = isRadius ? value * value * value : value;
          const weighted = (weights[j % order] * fine[j]) / 2;
          for (let i = 0; i < order; i++) coarse[i] += (weighted * this.#halving[j][i]) / weights[i];
        }
        for (let j = 0; j < 2 * order; j++) {
          let fitted = 0;
          for (let i = 0; i < order; i++) fitted += this.#halving[j][i] * coarse[i];
          const value = halves[j < order ? 0 : 1].values[first + (j % order) * along];
          const residual =
            (fine[j] - fitted) * (isRadius ? 1 / (3 * value * value || 1) : this.#densityWeights[index - 2]);
          variance += (weights[line] * weights[j % order] * residual * residual) / 2;
        }
        for (let i = 0; i < order; i++) values[first + i * along] = isRadius ? Math.cbrt(coarse[i]) : coarse[i];
      }
    }
    return variance;
  }
}
