import { randomLcg } from "d3-random";
import { EigenvalueDecomposition, Matrix, SingularValueDecomposition, solve } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { factorCholesky, solveCholesky, solveLower } from "../../src/numerics/cholesky.ts";
import { bidiagonalSpectrum, symmetricEigensystem } from "../../src/numerics/eigen.ts";
import { errorOverPeak } from "../support/measures.ts";

const noise = (count, seed) => new Float64Array(count).map(randomLcg(seed)).map((value) => value - 0.5);

function gram(size, rank) {
  const factor = Matrix.from1DArray(size, rank, noise(size * rank, 0.3));
  return factor.mmul(factor.transpose());
}

/** With NaN above the diagonal, which must not be read. */
const lowerTriangle = (matrix) =>
  Float64Array.from(matrix.to1DArray(), (value, i) => (i % matrix.rows > i / matrix.rows ? Number.NaN : value));

describe.each([1, 2, 7, 42])("a symmetric matrix of size %i", (size) => {
  const [matrix, b] = [gram(size, 2 * size), noise(size, 0.6)];
  const solution = solve(matrix, Matrix.columnVector([...b])).to1DArray();

  it("is solved by Cholesky's factor", () => {
    const factor = factorCholesky(lowerTriangle(matrix), size);
    expect(errorOverPeak(solveCholesky(factor, b), solution)).toBeLessThan(1e-12);
    // The rows of LLᵀ become those of L.
    const rows = solveLower(factor, Float64Array.from(matrix.to1DArray()));
    expect(
      errorOverPeak(
        rows,
        factor.values.map((value) => value || 0),
      ),
    ).toBeLessThan(1e-12);
  });

  it("is solved in its eigenbasis", () => {
    const { values, project, combine } = symmetricEigensystem(lowerTriangle(matrix), size);
    expect(errorOverPeak(values, new EigenvalueDecomposition(matrix).realEigenvalues.toReversed())).toBeLessThan(1e-13);
    expect(errorOverPeak(combine(project(b).map((share, i) => share / values[i])), solution)).toBeLessThan(1e-12);
  });
});

it("stops Cholesky's factorisation at a singular matrix's rank", () => {
  expect(factorCholesky(lowerTriangle(gram(20, 9)), 20, 1e-10).rank).toBe(9);
});

it("finds a graded bidiagonal matrix's singular values and first row", () => {
  const [diagonal, below] = [0.1, 0.2].map((seed) => noise(60, seed).map((value, i) => (1 + value) * 0.85 ** i));
  const matrix = Matrix.zeros(61, 60);
  for (let i = 0; i < 60; i++) matrix.set(i, i, diagonal[i]).set(i + 1, i, below[i]);
  const expected = new SingularValueDecomposition(matrix);
  // They come from BBᵀ, whose condition is near 1e9.
  const { values, firstRow } = bidiagonalSpectrum(diagonal, below);
  expect(
    errorOverPeak(
      values.map((value, i) => value / expected.diagonal[i]),
      values.map(() => 1),
    ),
  ).toBeLessThan(1e-10);
  expect(errorOverPeak(firstRow.map(Math.abs), expected.leftSingularVectors.getRow(0).map(Math.abs))).toBeLessThan(
    1e-10,
  );
});
