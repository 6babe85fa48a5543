/**
 * Continues layers past their region. The edge cells repeat outward through a margin, fading in its outer half to the
 * mean of all edge cells, and that mean column goes on for ever as a Bouguer slab. A flat layer so has no edge effect.
 */
import type { GridNodes } from "../data/grid.ts";
import type { RowRange } from "../engine/jobs.ts";

/** On each side, as a share of the region's width. */
export const MARGIN = 0.25;

export function withMargin(cells: GridNodes): GridNodes {
  const [marginX, marginY] = [Math.ceil(MARGIN * cells.columns), Math.ceil(MARGIN * cells.rows)];
  return {
    ...cells,
    west: cells.west - marginX * cells.stepX,
    south: cells.south - marginY * cells.stepY,
    columns: cells.columns + 2 * marginX,
    rows: cells.rows + 2 * marginY,
  };
}

/** For each place along a padded axis: the cell that it repeats, and the share of it that is left. */
function continueAxis(count: number, padded: number): { cell: number; share: number }[] {
  const margin = (padded - count) / 2;
  return Array.from({ length: padded }, (_, place) => {
    const cell = Math.max(0, Math.min(count - 1, place - margin));
    const fade = Math.max(0, (2 * Math.abs(place - margin - cell)) / (margin + 1) - 1);
    return { cell, share: (1 + Math.cos(Math.PI * fade)) / 2 };
  });
}

export class EdgeContinuation {
  /** The continued weights less the slab's, indexed [y][x][term]. */
  readonly sources: Float64Array;
  /** The weights of the mean edge column. */
  slab: Float64Array;
  readonly #cells: GridNodes;
  readonly #padded: GridNodes;

  constructor(cells: GridNodes, terms: number) {
    this.#cells = cells;
    this.#padded = withMargin(cells);
    this.sources = new Float64Array(this.#padded.columns * this.#padded.rows * terms);
    this.slab = new Float64Array(terms);
  }

  /** @returns the rows of `sources` that have changed */
  update(weights: Float64Array, changed: RowRange): RowRange {
    const { columns, rows } = this.#cells;
    const padded = this.#padded;
    const slab = this.#meanEdgeColumn(weights);
    const terms = slab.length;
    const isInterior = changed.first > 0 && changed.first + changed.count < rows;
    const isLocal = changed.count === 0 || (isInterior && slab.every((weight, term) => weight === this.slab[term]));
    const renewed = isLocal
      ? { first: changed.first + (padded.rows - rows) / 2, count: changed.count }
      : { first: 0, count: padded.rows };
    this.slab = slab;

    const [alongX, alongY] = [continueAxis(columns, padded.columns), continueAxis(rows, padded.rows)];
    const { sources } = this;
    let to = renewed.first * padded.columns * terms;
    for (const north of alongY.slice(renewed.first, renewed.first + renewed.count)) {
      for (const east of alongX) {
        const from = (north.cell * columns + east.cell) * terms;
        const share = north.share * east.share;
        for (let term = 0; term < terms; term++) sources[to++] = share * (weights[from + term] - slab[term]);
      }
    }
    return renewed;
  }

  #meanEdgeColumn(weights: Float64Array): Float64Array {
    const { columns, rows } = this.#cells;
    const sums = new Float64Array(this.slab.length);
    let count = 0;
    for (let row = 0; row < rows; row++) {
      const stride = row === 0 || row === rows - 1 ? 1 : Math.max(1, columns - 1);
      for (let column = 0; column < columns; column += stride, count++) {
        for (let term = 0; term < sums.length; term++)
          sums[term] += weights[(row * columns + column) * sums.length + term];
      }
    }
    return sums.map((sum) => sum / count);
  }
}
