/**
 * Vector algebra on arrays that stay where the engine computes: in the pool's workers in f64, or on the device in f32.
 * Calls must not overlap. On a GPU, those that return nothing only queue their work.
 */
import type { Task } from "../numerics/task.ts";
import type { LinearOperator } from "./operator.ts";

/** So many vectors at a time keep the products in cache and the messages few. */
export const PANEL_WIDTH = 16;

/** A few vectors of one length, one after another. It also serves as a list of scalars. */
export interface Vectors {
  readonly length: number;
  /** How many the last `write` gave. */
  readonly count: number;
  write(values: Float64Array): void;
  read(): Promise<Float64Array>;
}

/** One value of a list that stays on the engine. */
export interface Scalar<List extends Vectors = Vectors> {
  readonly list: List;
  readonly index: number;
}

/** Columns that are spread over the workers, or over as many bindings as they need. */
export interface TallMatrix {
  /** Frees its columns. */
  clear(): void;
  append(vectors: Vectors): Promise<void>;
  /**
   * Makes the vectors orthonormal to the columns and to each other, in place, and appends them.
   *
   * @param norm - receives the last vector's length before it was scaled to 1
   */
  appendOrthonormal(vectors: Vectors, norm?: Scalar): Promise<void>;
  /** Mᵀ·vectors, indexed [vector][column]. */
  dots(vectors: Vectors): Promise<Float64Array>;
  /** M·coefficients. Columns past the last coefficient are left out. */
  combine(coefficients: Float64Array): Promise<Float64Array>;
}

/** A = diag(dataWeights)·G·diag(cellWeights), for the G of a `LinearOperator`. The weights start as 1. */
export interface Operator {
  weigh(dataWeights: Float64Array, cellWeights: Float64Array): Promise<void>;
  apply(model: Float64Array): Promise<Float64Array>;
  transpose(data: Float64Array): Promise<Float64Array>;
  /** Multiplies by AAᵀ, in place. */
  applyNormal(vectors: Vectors): Promise<void>;
  /**
   * One step of Golub and Kahan's recurrence, on a unit vector a that the operator keeps: γa ← Aᵀh − βa, and then
   * h ← Aa − γh. It writes γ. Without β it starts afresh.
   */
  bidiagonalStep(h: Vectors, gamma: Scalar, beta?: Scalar): Promise<void>;
}

/** Makes arrays, and frees them all at once. */
export interface Algebra {
  /** The spacing of its numbers near 1. */
  readonly epsilon: number;
  /** One vector of zeros, to begin with. */
  vectors(length: number): Vectors;
  /** It has no columns yet, and takes memory only as it gains them. */
  matrix(length: number): TallMatrix;
  operator(definition: LinearOperator, task: Task): Promise<Operator>;
  dispose(): void;
}

export type BuildArrays<Arrays> = (algebra: Algebra, task: Task) => Promise<Arrays>;

/** Arrays that are built at their first use. If a GPU fails they are built again on the CPU, and `work` is repeated. */
export interface HeldArrays<Arrays> {
  use<Result>(task: Task, work: (arrays: Arrays) => Promise<Result>): Promise<Result>;
  dispose(): void;
}

/** One engine's `holdArrays`. A build that fails or is cancelled leaves nothing behind. */
export function holdArrays<Arrays>(open: () => Promise<Algebra>, build: BuildArrays<Arrays>): HeldArrays<Arrays> {
  let algebra: Algebra | undefined;
  let arrays: Arrays | undefined;
  const dispose = (): void => {
    algebra?.dispose();
    [algebra, arrays] = [undefined, undefined];
  };
  return {
    async use<Result>(task: Task, work: (arrays: Arrays) => Promise<Result>): Promise<Result> {
      try {
        algebra ??= await open();
        arrays ??= await build(algebra, task);
      } catch (error) {
        dispose();
        throw error;
      }
      return work(arrays);
    },
    dispose,
  };
}
