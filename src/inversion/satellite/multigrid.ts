/** Multigrid cycles for dense normal equations on a grid of blocks (Kusche 2001, equations 12, 13 and 28), in f64. */
import { randomLcg, range } from "d3";
import type { GridNodes } from "../../data/grid.ts";
import { factorCholesky, solveCholesky } from "../../numerics/cholesky.ts";
import { InputError } from "../../numerics/errors.ts";
import { dot } from "../../numerics/vectors.ts";
import { firstIterate, nextIterate } from "./conjugate-gradients.ts";
import { diagonalOf, multiply, residualOf, type Solve, type SparseRows, type System, sparseProduct } from "./system.ts";

/** The rows of Q: each coarse block as a weighted mean of fine ones. */
type Restriction = SparseRows;
type Shape = Pick<GridNodes, "columns" | "rows">;

/** The most unknowns that are solved by Cholesky's method, which cannot be interrupted. */
const COARSEST_SIZE = 2000;
const POWER_STEPS = 12;
/** For a grid in between: the share of its residual's energy that may be left, and the limit of steps. */
const INNER = { tolerance: 1e-12, mostSteps: 300 };

/** Coarse blocks sit on every second fine one. An even count gets one beyond its end, so that both ends are served. */
function coarser({ columns, rows }: Shape): Shape {
  return { columns: Math.floor(columns / 2) + 1, rows: Math.floor(rows / 2) + 1 };
}

/** Nine points weighted 4 : 2 : 1, by index. */
function ninePoints(fine: Shape): Restriction {
  const along = (coarse: number, count: number): { index: number; weight: number }[] => {
    const indices = range(Math.max(0, 2 * coarse - 1), Math.min(count, 2 * coarse + 2));
    const total = indices.reduce((sum, index) => sum + 2 - (index % 2), 0);
    return indices.map((index) => ({ index, weight: (2 - (index % 2)) / total }));
  };
  const { columns, rows } = coarser(fine);
  return range(columns * rows).map((coarse) =>
    along(Math.floor(coarse / columns), fine.rows).flatMap((y) =>
      along(coarse % columns, fine.columns).map((x) => ({
        block: y.index * fine.columns + x.index,
        weight: x.weight * y.weight,
      })),
    ),
  );
}

/** QLQᵀ */
export function coarsen({ matrix, penalty }: System, restriction: Restriction): System {
  const [size, count] = [penalty.length, restriction.length];
  const [coarse, row] = [new Float64Array(count * count), new Float64Array(size)];
  for (const [index, members] of restriction.entries()) {
    row.fill(0);
    for (const { block, weight } of members) {
      for (let k = 0; k < size; k++) row[k] += weight * matrix[block * size + k];
      for (const entry of penalty[block]) row[entry.block] += weight * entry.weight;
    }
    coarse.set(sparseProduct(restriction, row), index * count);
  }
  return { matrix: coarse, penalty: restriction.map(() => []) };
}

/** It overwrites the matrix. */
export function directSolve({ matrix, penalty }: System): Solve {
  const size = penalty.length;
  for (const [i, row] of penalty.entries()) for (const { block, weight } of row) matrix[i * size + block] += weight;
  const factor = factorCholesky(matrix, size);
  if (factor.rank < size) throw new InputError("The normal equations are singular to rounding. Raise α.");
  return (right) => solveCholesky(factor, right);
}

/** x + relaxation·(y − Lx); Jacobi's step where the relaxation is ω over L's diagonal. */
export function smooth(system: System, relaxation: Float64Array, x: Float64Array, right: Float64Array): Float64Array {
  return residualOf(system, x, right).map((value, i) => x[i] + relaxation[i] * value);
}

/** x + Qᵀ(QLQᵀ)⁻¹Q·residual */
export function correct(restriction: Restriction, solve: Solve, x: Float64Array, residual: Float64Array): Float64Array {
  const corrected = x.slice();
  for (const [i, change] of solve(sparseProduct(restriction, residual)).entries()) {
    for (const { block, weight } of restriction[i]) corrected[block] += weight * change;
  }
  return corrected;
}

/** ω/diag(L), with ω the inverse of the largest eigenvalue of diag(L)⁻¹L. Undamped steps would diverge. */
function dampedJacobi(system: System): Float64Array {
  const diagonal = diagonalOf(system);
  const random = randomLcg(0.5);
  let x: Float64Array = diagonal.map(() => random() - 0.5);
  let largest = 1;
  for (let step = 0; step < POWER_STEPS; step++) {
    const product = multiply(system, x);
    const next = product.map((value, i) => value / diagonal[i]);
    largest = dot(next, product) / dot(x, product);
    x = next.map((value) => value / largest);
  }
  return diagonal.map((value) => 1 / (largest * value));
}

/**
 * Solves a grid in between by conjugate gradients of its own, whose products cost a sixteenth as much. A V- or W-cycle
 * alone leaves it so far from solved that the finest grid takes six times as many steps.
 */
function iterativeSolve(system: System, cycles: Solve): Solve {
  return (right) => {
    let iterate = nextIterate(system, cycles, firstIterate(right));
    const enough = INNER.tolerance * iterate.energy;
    for (let step = 1; step < INNER.mostSteps && iterate.energy > enough; step++) {
      iterate = nextIterate(system, cycles, iterate);
    }
    return iterate.solution;
  };
}

/** The number of unknowns on each grid, from the finest. */
export function gridSizes(shape: Shape, coarsestSize = COARSEST_SIZE): number[] {
  const next = coarser(shape);
  const size = next.columns * next.rows;
  return [shape.columns * shape.rows, ...(size <= coarsestSize ? [size] : gridSizes(next, coarsestSize))];
}

/**
 * Two cycles from zero, each smoothing once before and once after, which keeps the result symmetric in y. A coarse
 * problem that is too large to factor is given cycles in its turn.
 */
export function twoCycles(system: System, shape: Shape, coarsestSize = COARSEST_SIZE): Solve {
  const relaxation = dampedJacobi(system);
  const restriction = ninePoints(shape);
  const coarse = coarsen(system, restriction);
  const solve =
    restriction.length <= coarsestSize
      ? directSolve(coarse)
      : iterativeSolve(coarse, twoCycles(coarse, coarser(shape), coarsestSize));
  return (right) => {
    const finishCycle = (x: Float64Array): Float64Array =>
      smooth(system, relaxation, correct(restriction, solve, x, residualOf(system, x, right)), right);
    const first = finishCycle(right.map((value, i) => relaxation[i] * value));
    return finishCycle(smooth(system, relaxation, first, right));
  };
}
