/**
 * What the solvers of a pass share. Each finds the update as y = Aᵀz with z in the space of the data, so that
 * nothing as long as the model is stored more than a few times.
 */
import type { Algebra, Operator, TallMatrix, Vectors } from "../../engine/algebra.ts";
import type { LinearOperator } from "../../engine/operator.ts";
import type { Eigensystem } from "../../numerics/eigen.ts";
import type { Task } from "../../numerics/task.ts";

export interface Arrays {
  /** The spacing of the engine's numbers near 1. */
  readonly epsilon: number;
  readonly operator: Operator;
  readonly basis: TallMatrix;
  /** AAᵀ times the basis, for the solver that needs it. */
  readonly images: TallMatrix;
  readonly vectors: Vectors;
  /** Room for Golub and Kahan's scalars. */
  readonly scalars: Vectors;
}

export async function createArrays(algebra: Algebra, definition: LinearOperator, task: Task): Promise<Arrays> {
  const { dataCount } = definition;
  return {
    epsilon: algebra.epsilon,
    operator: await algebra.operator(definition, task),
    basis: algebra.matrix(dataCount),
    images: algebra.matrix(dataCount),
    vectors: algebra.vectors(dataCount),
    scalars: algebra.vectors(2 * dataCount + 1),
  };
}

export interface SubspaceRequest {
  readonly residual: Float64Array;
  /** Hogue's t and t_p: the singular values that count, and those that are sought. */
  readonly rank: number;
  readonly width: number;
  /** Draws from the standard normal distribution. */
  readonly random: () => number;
}

/** The leading singular values of A, descending, and the residual's product with each left singular vector. */
export interface Spectrum {
  readonly values: Float64Array;
  readonly shares: Float64Array;
}

export interface Subspace {
  /** Absent where truncation is the only regularisation. */
  readonly spectrum?: Spectrum;
  /** z. Without a spectrum, α divides the rank. */
  solve(alpha: number): Promise<Float64Array>;
}

/** It starts from empty matrices. */
export type FindSubspace = (arrays: Arrays, request: SubspaceRequest, task: Task) => Promise<Subspace>;

/**
 * For a matrix whose eigenvalues are σ²: its leading σ, the products of b with their eigenvectors, and the solution
 * among those of (matrix + α²)·x = b.
 */
export function tikhonovIn(
  eigen: Eigensystem,
  b: Float64Array,
  rank: number,
): { values: Float64Array; products: Float64Array; solve: (alpha: number) => Float64Array } {
  const squares = eigen.values.slice(0, rank).filter((value) => value > 0);
  const products = eigen.project(b);
  const solve = (alpha: number): Float64Array =>
    eigen.combine(squares.map((square, i) => products[i] / (square + alpha ** 2)));
  return { values: squares.map(Math.sqrt), products, solve };
}
