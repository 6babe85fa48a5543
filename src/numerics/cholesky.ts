/** Symmetric positive definite systems in f64. Matrices are square and stored by rows. */
import { dot } from "./vectors.ts";

/** L of LLᵀ, in the lower triangle of `values`. */
export interface CholeskyFactor {
  readonly values: Float64Array;
  readonly size: number;
  /** The leading rows that were factored. It is less than `size` if the next pivot was not positive. */
  readonly rank: number;
}

/** Forward substitution for the entries from `first` up to `end` of the row of x that starts at `at`. */
function substitute(l: Float64Array, size: number, x: Float64Array, at: number, first: number, end: number): void {
  for (let j = first; j < end; j++) x[at + j] = (x[at + j] - dot(l, x, j, j * size, at)) / l[j * size + j];
}

/** The same for four rows of x and two of L at a time, which loads a third as much. `end` is even. */
function substituteFour(l: Float64Array, size: number, x: Float64Array, at: number, end: number): void {
  for (let j = 0; j < end; j += 2) {
    const [upper, lower] = [j * size, (j + 1) * size];
    let [a0, a1, a2, a3, b0, b1, b2, b3] = [0, 0, 0, 0, 0, 0, 0, 0];
    for (let k = 0; k < j; k++) {
      const a = l[upper + k];
      const b = l[lower + k];
      const x0 = x[at + k];
      const x1 = x[at + size + k];
      const x2 = x[at + 2 * size + k];
      const x3 = x[at + 3 * size + k];
      a0 += a * x0;
      a1 += a * x1;
      a2 += a * x2;
      a3 += a * x3;
      b0 += b * x0;
      b1 += b * x1;
      b2 += b * x2;
      b3 += b * x3;
    }
    const sums = [a0, b0, a1, b1, a2, b2, a3, b3];
    for (let row = 0, to = at + j; row < 4; row++, to += size) {
      x[to] = (x[to] - sums[2 * row]) / l[upper + j];
      x[to + 1] = (x[to + 1] - sums[2 * row + 1] - l[lower + j] * x[to]) / l[lower + j + 1];
    }
  }
}

/**
 * Factors in place, reading and writing only the lower triangle.
 *
 * @param leastPivot - it stops at a pivot that is no more than this share of its diagonal entry
 */
export function factorCholesky(values: Float64Array, size: number, leastPivot = 0): CholeskyFactor {
  for (let row = 0, solved = 0; row < size; row++) {
    const at = row * size;
    if (row % 4 === 0) {
      solved = row + 4 <= size ? row : 0;
      substituteFour(values, size, values, at, solved);
    }
    substitute(values, size, values, at, solved, row);
    const pivot = values[at + row] - dot(values, values, row, at, at);
    if (!(pivot > leastPivot * Math.abs(values[at + row]))) return { values, size, rank: row };
    values[at + row] = Math.sqrt(pivot);
  }
  return { values, size, rank: size };
}

/** x ← L⁻¹x, in place, for each row of `size` values in `rows`. Entries past the rank are left alone. */
export function solveLower({ values, size, rank }: CholeskyFactor, rows: Float64Array): Float64Array {
  const count = Math.ceil(rows.length / size);
  for (let row = 0, solved = 0; row < count; row++) {
    if (row % 4 === 0) {
      solved = row + 4 <= count ? rank - (rank % 2) : 0;
      substituteFour(values, size, rows, row * size, solved);
    }
    substitute(values, size, rows, row * size, solved, rank);
  }
  return rows;
}

/** x ← L⁻ᵀx, in place. */
export function solveUpper({ values, size, rank }: CholeskyFactor, x: Float64Array): Float64Array {
  for (let row = rank - 1; row >= 0; row--) {
    const at = row * size;
    const solved = x[row] / values[at + row];
    x[row] = solved;
    for (let k = 0; k < row; k++) x[k] -= solved * values[at + k];
  }
  return x;
}

/** The x of LLᵀx = b. */
export function solveCholesky(factor: CholeskyFactor, b: Float64Array): Float64Array {
  return solveUpper(factor, solveLower(factor, b.slice()));
}
