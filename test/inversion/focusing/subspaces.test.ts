/** The solvers in the data's space, against Hogue's algorithms as written, in the model's. */
import { randomLcg, randomNormal } from "d3-random";
import { EigenvalueDecomposition, Matrix, QrDecomposition, SingularValueDecomposition } from "ml-matrix";
import { expect, it } from "vitest";
import { golubKahan } from "../../../src/inversion/focusing/golub-kahan.ts";
import { randomisedSketch, randomisedSvd } from "../../../src/inversion/focusing/randomised.ts";
import { leastRiskAlpha } from "../../../src/inversion/focusing/regularisation.ts";
import { createArrays } from "../../../src/inversion/focusing/subspace.ts";
import { wholeSpectrum } from "../../../src/inversion/focusing/whole-spectrum.ts";
import { describeOnBothEngines } from "../../support/engines.ts";
import { errorOverPeak } from "../../support/measures.ts";

const normals = (seed) => randomNormal.source(randomLcg(seed))();
const gaussian = (rows, columns, seed) => Matrix.rand(columns, rows, { random: normals(seed) }).transpose();
const orth = (matrix) => new QrDecomposition(matrix).orthogonalMatrix;
const leading = (matrix, count) => matrix.subMatrix(0, matrix.rows - 1, 0, count - 1);

const [M, N, RANK, WIDTH, ALPHA, SEED] = [45, 70, 18, 21, 0.3, 0.4];

/** With `count` singular values that fall from 1 by a tenth each. */
function decaying(count) {
  const values = Array.from({ length: count }, (_, i) => 0.9 ** i);
  return orth(gaussian(M, count, 0.1))
    .mulRowVector(values)
    .mmul(orth(gaussian(N, count, 0.2)).transpose());
}

const A = decaying(M);
const r = gaussian(M, 1, 0.3);

function topEigenpairs(matrix) {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return [realEigenvalues.toReversed().slice(0, RANK), leading(eigenvectorMatrix.flipRows(), RANK)];
}

function filtered(values, shares, vectors) {
  const y = vectors.mmul(
    Matrix.columnVector(values.map((value, i) => (value * shares[i]) / (value ** 2 + ALPHA ** 2))),
  );
  return { y, values: values.slice(0, RANK), shares: shares.slice(0, RANK) };
}

function algorithm14() {
  const [h, a, b] = [Matrix.zeros(M, WIDTH + 1), Matrix.zeros(N, WIDTH), Matrix.zeros(WIDTH + 1, WIDTH)];
  const append = (basis, column, vector) => {
    for (let round = 0; round < 2; round++) vector.sub(basis.mmul(basis.transpose().mmul(vector)));
    basis.setColumn(column, Matrix.div(vector, vector.norm()));
    return vector.norm();
  };
  append(h, 0, r.clone());
  for (let i = 0; i < WIDTH; i++) {
    b.set(i, i, append(a, i, A.transpose().mmul(h.getColumnVector(i))));
    b.set(i + 1, i, append(h, i + 1, A.mmul(a.getColumnVector(i))));
  }
  const { diagonal, leftSingularVectors, rightSingularVectors } = new SingularValueDecomposition(b);
  return filtered(
    diagonal,
    leftSingularVectors.getRowVector(0).mul(r.norm()).to1DArray(),
    a.mmul(rightSingularVectors),
  );
}

function algorithm15() {
  const q = orth(A.transpose().mmul(orth(A.mmul(orth(A.transpose().mmul(gaussian(M, WIDTH, SEED)))))));
  const b = A.mmul(q);
  const [squares, v] = topEigenpairs(b.transpose().mmul(b));
  const values = squares.map(Math.sqrt);
  return filtered(values, r.transpose().mmul(b).mmul(v).divRowVector(values).to1DArray(), q.mmul(v));
}

function algorithm12() {
  const s = A.mmul(A.transpose()).mmul(gaussian(M, WIDTH, SEED));
  const c = s.transpose().mmul(A);
  const [values, u] = topEigenpairs(c.mmul(c.transpose()));
  return { y: c.transpose().mmul(u).divRowVector(values).mmul(u.transpose()).mmul(s.transpose()).mmul(r) };
}

describeOnBothEngines("a pass's solver", ({ engine, pick }) => {
  const tolerance = pick(1e-9, 2e-4);

  function solveWith(find, matrix, rank, width) {
    const values = Float64Array.from(matrix.transpose().to1DArray());
    const columns = (first, count) => values.subarray(first * M, (first + count) * M);
    const parts = [{ kind: "dense", cells: Int32Array.from(new Array(N).keys()), columns }];
    const held = engine().holdArrays((algebra) => createArrays(algebra, { dataCount: M, cellCount: N, parts }, {}));
    const request = { residual: Float64Array.from(r.to1DArray()), rank, width, random: normals(SEED) };
    return held
      .use({}, async (arrays) => {
        const { spectrum, solve } = await find(arrays, request, {});
        return { ...spectrum, y: await arrays.operator.transpose(await solve(spectrum ? ALPHA : 1)) };
      })
      .finally(held.dispose);
  }

  it.each([
    ["Golub–Kahan", golubKahan, algorithm14],
    ["the randomised SVD", randomisedSvd, algorithm15],
    ["the randomised sketch", randomisedSketch, algorithm12],
  ])("by %s is the published algorithm", async (_name, find, published) => {
    const [actual, expected] = [await solveWith(find, A, RANK, WIDTH), published()];
    expect(errorOverPeak(actual.y, expected.y.to1DArray())).toBeLessThan(tolerance);
    if (!expected.values) return;
    expect(errorOverPeak(actual.values, expected.values)).toBeLessThan(tolerance);
    expect(errorOverPeak(actual.shares.map(Math.abs), expected.shares.map(Math.abs))).toBeLessThan(tolerance);
  });

  it.each([
    ["Golub–Kahan", M, golubKahan],
    ["Golub–Kahan", 5, golubKahan],
    ["the whole spectrum", M, wholeSpectrum],
    ["the whole spectrum", 5, wholeSpectrum],
    ["the randomised SVD", M, randomisedSvd],
    ["the randomised SVD", 5, randomisedSvd],
  ])("by %s at full rank is Tikhonov's solution, for a matrix of rank %i", async (_name, count, find) => {
    const matrix = decaying(count);
    const { diagonal, leftSingularVectors, rightSingularVectors } = new SingularValueDecomposition(matrix.transpose());
    const { y } = filtered(diagonal, r.transpose().mmul(rightSingularVectors).to1DArray(), leftSingularVectors);
    expect(errorOverPeak((await solveWith(find, matrix, M, M)).y, y.to1DArray())).toBeLessThan(tolerance);
  });
});

it("finds Wiener's α where the data have the variance of a white model under unit noise", () => {
  const values = new Float64Array(200).map((_, i) => 1000 * 0.95 ** i);
  const shares = values.map((value) => Math.sqrt(1 + (value / 7) ** 2));
  // One step of the search is 2.6%.
  expect(Math.abs(leastRiskAlpha({ values, shares }) / 7 - 1)).toBeLessThan(0.026);
});
