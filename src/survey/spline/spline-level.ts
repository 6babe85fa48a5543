/** The normal equations of a quadratic B-spline on one grid: bending, stretching and the misfit to the data. */

/** Places in cells from the first node. */
export interface Samples {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

export interface SplineWeights {
  readonly bending: number;
  readonly stretching: number;
  readonly misfit: number;
}

/** A coefficient meets those up to two away. Half of them are stored, since the matrix is symmetric. */
const REACH = 2;
const STORED = 13;
/** The place among those stored of the coefficient `across` and `up` away. */
const slot = (across: number, up: number): number => 5 * up + across;

/** Over one cell, the products of its three B-splines, of their slopes and of their curvatures. */
const CELL_PRODUCTS = [
  [6, 13, 1, 13, 54, 13, 1, 13, 6].map((product) => product / 120),
  [2, -1, -1, -1, 2, -1, -1, -1, 2].map((product) => product / 6),
  [1, -2, 1, -2, 4, -2, 1, -2, 1],
];

/** The same over a whole axis, indexed [coefficient][lag + 2]. */
function axisProducts(cells: number): Float64Array[] {
  return CELL_PRODUCTS.map((products) => {
    const bands = new Float64Array(5 * (cells + 2));
    for (let cell = 0; cell < cells; cell++) {
      for (let a = 0; a < 3; a++) for (let b = 0; b < 3; b++) bands[5 * (cell + a) + 2 + b - a] += products[3 * a + b];
    }
    return bands;
  });
}

const spline = (which: number, t: number): number =>
  which === 0 ? 0.5 * (1 - t) * (1 - t) : which === 1 ? 0.5 + t * (1 - t) : 0.5 * t * t;

/** Five entries `step` apart times five neighbours, about their middles. Unrolled, for it is the hot loop. */
const five = (matrix: Float64Array, at: number, step: number, vector: Float64Array, i: number): number =>
  matrix[at - 2 * step] * vector[i - 2] +
  matrix[at - step] * vector[i - 1] +
  matrix[at] * vector[i] +
  matrix[at + step] * vector[i + 1] +
  matrix[at + 2 * step] * vector[i + 2];

/** Vectors have a margin of zeros, so that no loop tests for the edge. */
export class SplineLevel {
  /** Of coefficients: two more than cells. */
  readonly columns: number;
  readonly rows: number;
  readonly stride: number;
  readonly length: number;
  /** The nine B-splines at the place last given to `locate`, and how far each is from the first in a vector. */
  readonly splines = new Float64Array(9);
  readonly spread: Int32Array;
  readonly #offsets: Int32Array;
  readonly #matrix: Float64Array;
  readonly #cellSize: number;

  /** @param cellSize - in cells of the finest grid */
  constructor(cellsX: number, cellsY: number, cellSize: number) {
    this.columns = cellsX + 2;
    this.rows = cellsY + 2;
    this.stride = this.columns + REACH;
    this.length = this.stride * (this.rows + 2 * REACH) + 2 * REACH;
    this.spread = Int32Array.from({ length: 9 }, (_, k) => Math.floor(k / 3) * this.stride + (k % 3));
    this.#offsets = Int32Array.from({ length: STORED }, (_, k) => k + Math.floor((k + 2) / 5) * (this.stride - 5));
    this.#matrix = new Float64Array(STORED * this.length);
    this.#cellSize = cellSize;
  }

  index(column: number, row: number): number {
    return (row + REACH) * this.stride + column + REACH;
  }

  /** Fills `splines`, and gives the index of the first. */
  locate(x: number, y: number): number {
    const across = x / this.#cellSize;
    const up = y / this.#cellSize;
    const column = Math.max(0, Math.min(this.columns - 3, Math.floor(across)));
    const row = Math.max(0, Math.min(this.rows - 3, Math.floor(up)));
    for (let j = 0; j < 3; j++) {
      for (let i = 0; i < 3; i++) this.splines[3 * j + i] = spline(i, across - column) * spline(j, up - row);
    }
    return this.index(column, row);
  }

  assemble({ x, y }: Samples, { bending, stretching, misfit }: SplineWeights): this {
    const matrix = this.#matrix;
    const [[x0, x1, x2], [y0, y1, y2]] = [axisProducts(this.columns - 2), axisProducts(this.rows - 2)];
    const stiffness = bending / this.#cellSize ** 2;
    for (let row = 0; row < this.rows; row++) {
      for (let column = 0; column < this.columns; column++) {
        const at = STORED * this.index(column, row);
        for (let up = 0; up <= REACH; up++) {
          for (let across = up ? -REACH : 0; across <= REACH; across++) {
            const i = 5 * column + 2 + across;
            const j = 5 * row + 2 + up;
            matrix[at + slot(across, up)] =
              stiffness * (x2[i] * y0[j] + 2 * x1[i] * y1[j] + x0[i] * y2[j]) +
              stretching * (x1[i] * y0[j] + x0[i] * y1[j]);
          }
        }
      }
    }
    const { splines, spread } = this;
    const places = Int32Array.from(spread, (_, k) => slot(k % 3, Math.floor(k / 3)));
    for (let sample = 0; sample < x.length; sample++) {
      const first = this.locate(x[sample], y[sample]);
      for (let a = 0; a < 9; a++) {
        const at = STORED * (first + spread[a]) - places[a];
        for (let b = a; b < 9; b++) matrix[at + places[b]] += misfit * splines[a] * splines[b];
      }
    }
    return this;
  }

  /** The entries on and right of the diagonal. */
  forEachEntry(visit: (first: number, second: number, value: number) => void): void {
    this.#matrix.forEach((value, at) => {
      const first = Math.floor(at / STORED);
      if (value) visit(first, first + this.#offsets[at % STORED], value);
    });
  }

  /** The part of a row's product that lies right of the diagonal. */
  #ahead(vector: Float64Array, i: number): number {
    const matrix = this.#matrix;
    const at = STORED * i;
    return (
      five(matrix, at + slot(0, 2), 1, vector, i + 2 * this.stride) +
      five(matrix, at + slot(0, 1), 1, vector, i + this.stride) +
      matrix[at + 2] * vector[i + 2] +
      matrix[at + 1] * vector[i + 1]
    );
  }

  /** The part left of it, where each entry is stored with its column. */
  #behind(vector: Float64Array, i: number): number {
    const matrix = this.#matrix;
    const below = i - this.stride;
    const farBelow = below - this.stride;
    return (
      five(matrix, STORED * farBelow + slot(0, 2), STORED - 1, vector, farBelow) +
      five(matrix, STORED * below + slot(0, 1), STORED - 1, vector, below) +
      matrix[STORED * (i - 2) + 2] * vector[i - 2] +
      matrix[STORED * (i - 1) + 1] * vector[i - 1]
    );
  }

  multiply(vector: Float64Array, product: Float64Array): void {
    for (let row = 0; row < this.rows; row++) {
      for (let i = this.index(0, row), end = i + this.columns; i < end; i++) {
        product[i] = this.#behind(vector, i) + this.#matrix[STORED * i] * vector[i] + this.#ahead(vector, i);
      }
    }
  }

  /** A Gauss–Seidel sweep from zero. */
  sweepForward(right: Float64Array, solution: Float64Array): void {
    for (let row = 0; row < this.rows; row++) {
      for (let i = this.index(0, row), end = i + this.columns; i < end; i++) {
        solution[i] = (right[i] - this.#behind(solution, i)) / this.#matrix[STORED * i];
      }
    }
  }

  /** What that sweep leaves of the right side. */
  restOfSweep(solution: Float64Array, rest: Float64Array): void {
    for (let row = 0; row < this.rows; row++) {
      for (let i = this.index(0, row), end = i + this.columns; i < end; i++) rest[i] = -this.#ahead(solution, i);
    }
  }

  sweepBackward(right: Float64Array, solution: Float64Array): void {
    for (let row = this.rows - 1; row >= 0; row--) {
      for (let first = this.index(0, row), i = first + this.columns - 1; i >= first; i--) {
        solution[i] = (right[i] - this.#behind(solution, i) - this.#ahead(solution, i)) / this.#matrix[STORED * i];
      }
    }
  }
}
