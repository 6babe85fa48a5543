/** A matrix from cells to data as a sum of parts, described in f64 for either engine. Parts may share cells. */
import type { Task } from "../numerics/task.ts";
import type { ConvolutionPlan } from "./jobs.ts";

/** Compressed rows: row i has the entries from `rowStarts[i]` up to `rowStarts[i + 1]`. */
export interface SparseMatrix {
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

export interface ConvolutionPart {
  readonly kind: "convolution";
  readonly plan: ConvolutionPlan;
  /** The cell of each source, indexed [y][x][term]; −1 for none, as for air or a spare term. */
  readonly cells: Int32Array;
  /** A row a datum and a column an output: it picks or interpolates. Without it the outputs are the data. */
  readonly pick?: SparseMatrix;
}

/** Stored by the engine alone, which asks for it in pieces, and again if the CPU takes over from a GPU. */
export interface DensePart {
  readonly kind: "dense";
  /** The cell of each column; none twice. */
  readonly cells: Int32Array;
  /** Indexed [column][datum]. */
  readonly columns: (first: number, count: number, task: Task) => Promise<Float64Array> | Float64Array;
}

export interface SparsePart {
  readonly kind: "sparse";
  /** A row a datum and a column a cell. */
  readonly matrix: SparseMatrix;
}

export type OperatorPart = ConvolutionPart | DensePart | SparsePart;

/** Inactive cells are simply given no number. */
export interface LinearOperator {
  readonly dataCount: number;
  readonly cellCount: number;
  readonly parts: readonly OperatorPart[];
}

/** What a part takes on the CPU engine, its description included. A GPU takes less. */
export const PART_BYTES = {
  convolution: ({ x, y, terms }: Pick<ConvolutionPlan, "x" | "y" | "terms">): number =>
    8 * terms * (x.lags.length * (y.lags.length + 2 * y.sources) + 2 * x.tableLength * y.tableLength) +
    12 * terms * x.sources * y.sources,
  dense: (dataCount: number, columns: number): number => 8 * dataCount * columns,
  sparse: (entries: number): number => 36 * entries,
};

/** Values of a dense part that are asked for at a time. */
const PIECE_VALUES = 2 ** 21;

/** Hands `store` the columns of every dense part, in order. */
export async function loadDenseParts(
  { dataCount, parts }: LinearOperator,
  task: Task,
  store: (part: DensePart, cells: Int32Array, columns: Float64Array) => Promise<void>,
): Promise<void> {
  const run = Math.ceil(PIECE_VALUES / dataCount);
  const dense = parts.filter((part) => part.kind === "dense");
  const total = dense.reduce((sum, { cells }) => sum + cells.length, 0);
  let done = 0;
  for (const part of dense) {
    for (let first = 0; first < part.cells.length; first += run) {
      task.signal?.throwIfAborted();
      const cells = part.cells.subarray(first, first + run);
      await store(part, cells, await part.columns(first, cells.length, { signal: task.signal }));
      done += cells.length;
      task.onProgress?.(done / total);
    }
  }
}
