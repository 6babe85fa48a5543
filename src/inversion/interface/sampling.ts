/** Between the cells and the stations. */
import type { GridNodes } from "../../data/grid.ts";
import type { Points } from "../../data/stations.ts";
import { within } from "./limits.ts";

/** Bilinear interpolation between the cells' centres, and its transpose. */
export class Sampling {
  readonly #cells: GridNodes;
  /** Four a station. */
  readonly #corners: Int32Array;
  readonly #shares: Float64Array;

  constructor(cells: GridNodes, { x, y }: Points) {
    const { west, south, stepX, stepY, columns, rows } = cells;
    this.#cells = cells;
    this.#corners = new Int32Array(4 * x.length);
    this.#shares = new Float64Array(4 * x.length);
    for (let station = 0; station < x.length; station++) {
      const east = within((x[station] - west) / stepX, 0, columns - 1);
      const north = within((y[station] - south) / stepY, 0, rows - 1);
      const [column, row] = [Math.min(Math.floor(east), columns - 2), Math.min(Math.floor(north), rows - 2)];
      const [u, v, first] = [east - column, north - row, row * columns + column];
      this.#corners.set([first, first + 1, first + columns, first + columns + 1], 4 * station);
      this.#shares.set([(1 - u) * (1 - v), u * (1 - v), (1 - u) * v, u * v], 4 * station);
    }
  }

  atStations(onCells: Float64Array): Float64Array {
    const [corners, shares] = [this.#corners, this.#shares];
    const values = new Float64Array(corners.length / 4);
    for (let i = 0; i < corners.length; i++) values[i >> 2] += shares[i] * onCells[corners[i]];
    return values;
  }

  ontoCells(atStations: Float64Array): Float64Array {
    const [corners, shares] = [this.#corners, this.#shares];
    const values = new Float64Array(this.#cells.columns * this.#cells.rows);
    for (let i = 0; i < corners.length; i++) values[corners[i]] += shares[i] * atStations[i >> 2];
    return values;
  }

  /** For each cell, the weighted mean of the stations round it, or else that of the nearest cell that has some. */
  nearby(atStations: ArrayLike<number>, weights: Float64Array): Float64Array {
    const { columns } = this.#cells;
    const totals = this.ontoCells(weights);
    const means = this.ontoCells(weights.map((weight, station) => weight * atStations[station])).map(
      (sum, cell) => sum / totals[cell],
    );
    const reached = [...means.keys()].filter((cell) => totals[cell] > 0);
    for (const cell of reached) {
      const column = cell % columns;
      for (const next of [
        cell - columns,
        cell + columns,
        cell - Math.sign(column),
        cell + Math.sign(columns - 1 - column),
      ]) {
        if (!Number.isNaN(means[next])) continue;
        means[next] = means[cell];
        reached.push(next);
      }
    }
    return means;
  }
}
