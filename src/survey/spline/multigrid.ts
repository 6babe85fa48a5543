/** One multigrid cycle for the spline's equations. A B-spline is exactly a sum of those of half its width. */
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { type Samples, SplineLevel, type SplineWeights } from "./spline-level.ts";

/** Writes an approximate solution. It is linear, symmetric and positive, as conjugate gradients need. */
export type Cycle = (right: Float64Array, solution: Float64Array) => void;

/** Coefficients that are solved for directly. */
const COARSEST = 200;

function directSolver(level: SplineLevel): Cycle {
  const { columns, rows } = level;
  const indices = Array.from({ length: columns * rows }, (_, k) => level.index(k % columns, Math.floor(k / columns)));
  const places = new Map(indices.map((index, place) => [index, place]));
  const matrix = Matrix.zeros(indices.length, indices.length);
  level.forEachEntry((first, second, value) => {
    const [a, b] = [places.get(first) as number, places.get(second) as number];
    // A slightly heavier diagonal keeps it positive where the data lie on one line.
    matrix.set(a, b, value).set(b, a, a === b ? value * (1 + 1e-12) : value);
  });
  const factors = new CholeskyDecomposition(matrix);
  return (right, solution) => {
    const solved = factors.solve(Matrix.columnVector(indices.map((index) => right[index])));
    for (const [place, index] of indices.entries()) solution[index] = solved.get(place, 0);
  };
}

/** Adds the coarse vector to the fine one, or with `isTransposed` the fine one to the coarse. */
function transfer(
  fine: SplineLevel,
  coarse: SplineLevel,
  onFine: Float64Array,
  onCoarse: Float64Array,
  isTransposed: boolean,
): void {
  const { stride } = coarse;
  for (let row = 0; row < fine.rows; row++) {
    const lower = row & 1 ? 0.25 : 0.75;
    for (let column = 0, i = fine.index(0, row); column < fine.columns; column++, i++) {
      const left = column & 1 ? 0.25 : 0.75;
      const j = coarse.index(column >> 1, row >> 1);
      if (isTransposed) {
        onCoarse[j] += lower * left * onFine[i];
        onCoarse[j + 1] += lower * (1 - left) * onFine[i];
        onCoarse[j + stride] += (1 - lower) * left * onFine[i];
        onCoarse[j + stride + 1] += (1 - lower) * (1 - left) * onFine[i];
      } else {
        onFine[i] +=
          lower * (left * onCoarse[j] + (1 - left) * onCoarse[j + 1]) +
          (1 - lower) * (left * onCoarse[j + stride] + (1 - left) * onCoarse[j + stride + 1]);
      }
    }
  }
}

export function multigridCycle(level: SplineLevel, samples: Samples, weights: SplineWeights, cellSize = 1): Cycle {
  if (level.columns * level.rows <= COARSEST) return directSolver(level);
  const halved = (coefficients: number): number => Math.ceil((coefficients - 2) / 2);
  const coarse = new SplineLevel(halved(level.columns), halved(level.rows), 2 * cellSize).assemble(samples, weights);
  const solveCoarse = multigridCycle(coarse, samples, weights, 2 * cellSize);
  const rest = new Float64Array(level.length);
  const [coarseRight, correction] = [new Float64Array(coarse.length), new Float64Array(coarse.length)];
  return (right, solution) => {
    level.sweepForward(right, solution);
    level.restOfSweep(solution, rest);
    transfer(level, coarse, rest, coarseRight.fill(0), true);
    solveCoarse(coarseRight, correction);
    transfer(level, coarse, solution, correction, false);
    level.sweepBackward(right, solution);
  };
}
