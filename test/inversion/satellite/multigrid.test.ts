import { randomLcg, randomNormal, range } from "d3";
import { beforeAll, describe, expect, it } from "vitest";
import { asPoints } from "../../../src/data/stations.ts";
import { resolveEllipsoid } from "../../../src/geodesy/ellipsoid.ts";
import { firstIterate, nextIterate } from "../../../src/inversion/satellite/conjugate-gradients.ts";
import {
  coarsen,
  correct,
  directSolve,
  gridSizes,
  smooth,
  twoCycles,
} from "../../../src/inversion/satellite/multigrid.ts";
import { formNormalEquations } from "../../../src/inversion/satellite/normal-equations.ts";
import { OBSERVABLES } from "../../../src/inversion/satellite/observables.ts";
import { denseProduct, diagonalOf, residualOf } from "../../../src/inversion/satellite/system.ts";
import { dot } from "../../../src/numerics/vectors.ts";
import { useEngine } from "../../support/engines.ts";
import { minus, rms } from "../../support/measures.ts";

/** αI */
const shifted = (matrix, alpha) => ({
  matrix,
  penalty: range(Math.sqrt(matrix.length)).map((block) => [{ block, weight: alpha }]),
});
const noise = (count, seed) => Float64Array.from({ length: count }, randomNormal.source(randomLcg(seed))());

describe("Kusche's exact example", () => {
  const matrix = Float64Array.from(range(16), (at) => 1 - Math.abs((at >> 2) - (at % 4)) / 4);
  const restriction = [0, 2].map((first) => [first, first + 1].map((block) => ({ block, weight: 0.5 })));
  const zero = new Float64Array(4);

  /** With y = 0 an iterate is its own error. */
  function spectralRadius(alpha, relaxationOf, isCorrected) {
    const system = shifted(matrix, alpha);
    const solve = directSolve(coarsen(system, restriction));
    let [x, growth] = [noise(4, 0.3), 0];
    for (let step = 0; step < 400; step++) {
      let next = smooth(system, relaxationOf(system), x, zero);
      if (isCorrected) next = correct(restriction, solve, next, residualOf(system, next, zero));
      growth = rms(next) / rms(x);
      x = next.map((value) => value / rms(next));
    }
    return growth;
  }
  const jacobi = (system) => diagonalOf(system).map((value) => 1 / value);
  const ofRegularisation = ({ penalty }) => penalty.map(([{ weight }]) => 1 / weight);

  it.each([
    ["Jacobi alone", 1, jacobi, false, 0.8874],
    ["Jacobi with a coarse correction", 1, jacobi, true, 0.3929],
    ["his variant 14", 1, ofRegularisation, true, 0.2333],
    ["Jacobi alone, unregularised", 0, jacobi, false, 1.7748],
    ["Jacobi with a coarse correction, unregularised", 0, jacobi, true, 0.8333],
  ])("has the published spectral radius for %s", (_, alpha, relaxation, isCorrected, radius) => {
    expect(Math.abs(spectralRadius(alpha, relaxation, isCorrected) - radius)).toBeLessThan(1e-4);
  });
});

describe("conjugate gradients on radial gradients at 400 km", () => {
  const engine = useEngine();

  /** Blocks of 1° about the equator under a grid of half a degree, with N scaled to a mean diagonal of 1. */
  async function normalMatrix(columns, rows) {
    const blocks = { west: 0.5, south: 0.5 - rows / 2, stepX: 1, stepY: 1, columns, rows };
    const nodes = { west: 0.25, south: 0.25 - rows / 2, stepX: 0.5, stepY: 0.5, columns: 2 * columns, rows: 2 * rows };
    const design = { ellipsoid: resolveEllipsoid("sphere", {}), blocks, observable: OBSERVABLES.second_r_derivative };
    const observations = {
      points: asPoints({ ...nodes, height: 400e3 }),
      values: new Float64Array(4 * columns * rows),
    };
    const { matrix, meanDiagonal } = await formNormalEquations(engine(), design, observations, {});
    return matrix.map((value) => value / meanDiagonal);
  }

  function problemOf(matrix, alpha) {
    const size = Math.sqrt(matrix.length);
    const system = shifted(matrix, alpha);
    const right = denseProduct(matrix, noise(size, 0.7));
    const exact = directSolve({ ...system, matrix: matrix.slice() })(right);
    const stepsWith = (precondition) => {
      let [iterate, steps] = [firstIterate(right), 0];
      for (; rms(minus(iterate.solution, exact)) > 1e-3 * rms(exact) && steps < 300; steps++) {
        iterate = nextIterate(system, precondition, iterate);
      }
      return steps;
    };
    return { system, stepsWith };
  }

  let square = null;
  beforeAll(async () => {
    square = await normalMatrix(32, 32);
  });

  it.each([3, 6, 30, 60])("take at most 16 steps at α = 1/%d, five times fewer than with the diagonal", (inverse) => {
    const { system, stepsWith } = problemOf(square, 1 / inverse);
    const steps = stepsWith(twoCycles(system, { columns: 32, rows: 32 }));
    expect(steps).toBeLessThanOrEqual(16);
    const diagonal = diagonalOf(system);
    expect(stepsWith((residual) => residual.map((value, i) => value / diagonal[i]))).toBeGreaterThanOrEqual(5 * steps);
  });

  it("do so with three grids too, whose cycles stay symmetric", () => {
    const shape = { columns: 32, rows: 32 };
    const { system, stepsWith } = problemOf(square, 1 / 30);
    const cycles = twoCycles(system, shape, 100);
    expect(gridSizes(shape, 100)).toEqual([1024, 289, 81]);
    const [a, b] = [noise(1024, 0.1), noise(1024, 0.2)];
    expect(dot(a, cycles(b)) / dot(b, cycles(a))).toBeCloseTo(1, 4);
    expect(stepsWith(cycles)).toBeLessThanOrEqual(16);
  });

  it.each([
    [15, 13],
    [18, 7],
    [21, 1],
    [2, 2],
    [1, 1],
  ])("serve %d × %d blocks", async (columns, rows) => {
    const { system, stepsWith } = problemOf(await normalMatrix(columns, rows), 1 / 30);
    expect(stepsWith(twoCycles(system, { columns, rows }))).toBeLessThanOrEqual(16);
  });
});
