/** Weighted linear least squares for a few unknowns, which says so where they cannot be told apart. */
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { InputError } from "../../../numerics/errors.ts";

/**
 * Of the columns' correlation matrix. Below it, a combination of them is under 0.03% of their size, which is about
 * what the fields are computed to.
 */
const SMALLEST_EIGENVALUE = 1e-7;
/** A column takes part in a combination from this weight on. */
const SHARE = 0.1;

export interface Estimate {
  readonly values: number[];
  /** For data of unit weighted variance. */
  readonly variances: number[];
  /** Of the estimates, by pairs. */
  readonly correlations: number[][];
}

export const listed = (names: readonly string[]): string => new Intl.ListFormat("en-GB").format(names);

/**
 * @param weights - 1/error², and 0 for a station that does not count
 * @param names - of the columns, for the refusal
 */
export function leastSquares(
  columns: readonly Float64Array[],
  data: Float64Array,
  weights: Float64Array,
  names: readonly string[],
): Estimate {
  const dot = (one: Float64Array, other: Float64Array): number => {
    let sum = 0;
    for (let i = 0; i < weights.length; i++) if (weights[i] > 0) sum += weights[i] * one[i] * other[i];
    return sum;
  };
  const norms = columns.map((column) => Math.sqrt(dot(column, column)));
  const silent = names.filter((_, index) => !(norms[index] > 0));
  if (silent.length > 0) {
    throw new InputError(
      `The stations do not feel ${listed(silent)}, so nothing can be fitted there. Give it a volume, or leave it out of the fit.`,
    );
  }
  const normal = Matrix.eye(columns.length);
  for (let row = 0; row < columns.length; row++) {
    for (let column = 0; column < row; column++) {
      const cosine = dot(columns[row], columns[column]) / (norms[row] * norms[column]);
      normal.set(row, column, cosine).set(column, row, cosine);
    }
  }
  const { realEigenvalues, eigenvectorMatrix: vectors } = new EigenvalueDecomposition(normal, {
    assumeSymmetric: true,
  });
  const isTangled = (index: number): boolean =>
    realEigenvalues.some(
      (value, at) =>
        value < SMALLEST_EIGENVALUE && Math.abs(vectors.get(index, at)) > SHARE / Math.sqrt(columns.length),
    );
  const tangled = names.filter((_, index) => isTangled(index));
  if (tangled.length > 0) {
    throw new InputError(
      `These stations cannot tell ${listed(tangled)} apart: a change in one is undone by a change in the rest. Leave one out of the fit, or type the offset if that is among them.`,
    );
  }
  const inverse = vectors.mmul(Matrix.diag(realEigenvalues.map((value) => 1 / value))).mmul(vectors.transpose());
  const scaled = inverse.mmul(Matrix.columnVector(columns.map((column, index) => dot(column, data) / norms[index])));
  const diagonal = inverse.diag();
  return {
    values: norms.map((norm, index) => scaled.get(index, 0) / norm),
    variances: norms.map((norm, index) => diagonal[index] / norm ** 2),
    correlations: inverse
      .to2DArray()
      .map((row, i) => row.map((value, j) => value / Math.sqrt(diagonal[i] * diagonal[j]))),
  };
}
