/** N = AᵀPA and y = AᵀPl, summed over batches of observations so that A need never be held whole. */
import { range } from "d3";
import { type Points, pickStations } from "../../data/stations.ts";
import type { TallMatrix, Vectors } from "../../engine/algebra.ts";
import type { Engine } from "../../engine/engine.ts";
import { subtask, type Task } from "../../numerics/task.ts";
import { dot } from "../../numerics/vectors.ts";
import { pacer } from "../../survey/pace.ts";
import { blockCount } from "./blocks.ts";
import { type ColumnWriter, type Design, designColumns, sumColumns } from "./design.ts";

export interface Observations {
  /** Longitude, geodetic latitude and height above the ellipsoid. */
  readonly points: Points;
  readonly values: Float64Array;
  /** Standard errors. Absent: all are equal, and not known. */
  readonly errors?: Float64Array;
}

interface Batch {
  /** Every so many of the observations, so that one batch shows the whole region. */
  readonly members: readonly number[];
  readonly write: ColumnWriter;
}

export interface NormalEquations {
  /** N, by rows. */
  readonly matrix: Float64Array;
  readonly right: Float64Array;
  /** lᵀPl */
  readonly squares: number;
  readonly count: number;
  readonly meanDiagonal: number;
  /** N was summed in f32. */
  readonly isSingle: boolean;
  /** The first batches have their rows of A stored, and the others compute them again. */
  readonly batches: readonly Batch[];
  readonly storedBatches: number;
}

const BATCH_LENGTH = 2048;
const PANEL = 64;
/** Of A, for showing the residual as the run goes. */
const STORED_BYTES = 200e6;

function batchSizes(count: number, blocks: number): { batches: number; length: number; stored: number } {
  const batches = Math.ceil(count / BATCH_LENGTH);
  const length = Math.ceil(count / batches);
  return { batches, length, stored: Math.min(batches, Math.max(1, Math.floor(STORED_BYTES / (8 * length * blocks)))) };
}

export function normalEquationBytes(count: number, blocks: number): number {
  const { length, stored } = batchSizes(count, blocks);
  return 8 * blocks * (blocks + (stored + 1) * length) + 160 * count;
}

/** Computes each column once. */
function storing(write: ColumnWriter): ColumnWriter {
  const columns: Float64Array[] = [];
  return (block, column) => {
    if (columns[block]) return column.set(columns[block]);
    write(block, column);
    columns[block] = column.slice();
  };
}

export async function formNormalEquations(
  engine: Engine,
  design: Design,
  { points, values, errors }: Observations,
  task: Task,
): Promise<NormalEquations> {
  const [count, size] = [values.length, blockCount(design.blocks)];
  const { length, stored, batches: batchCount } = batchSizes(count, size);
  const batches = range(batchCount).map((first): Batch => {
    const members = range(first, count, batchCount);
    const write = designColumns(design, pickStations(points, members));
    return { members, write: first < stored ? storing(write) : write };
  });
  const weightOf = (observation: number): number => 1 / (errors?.[observation] ?? 1);
  const [matrix, right] = [new Float64Array(size * size), new Float64Array(size)];

  async function addBatch({ members, write }: Batch, tall: TallMatrix, vectors: Vectors, own: Task): Promise<void> {
    const pace = pacer(own);
    const weights = Float64Array.from(members, weightOf);
    const weighted = Float64Array.from(members, (observation, i) => values[observation] * weights[i]);
    tall.clear();
    for (let first = 0; first < size; first += PANEL) {
      const end = Math.min(size, first + PANEL);
      const panel = new Float64Array((end - first) * length);
      for (let block = first; block < end; block++) {
        const column = panel.subarray((block - first) * length).subarray(0, members.length);
        write(block, column);
        for (let i = 0; i < column.length; i++) column[i] *= weights[i];
        right[block] += dot(column, weighted);
      }
      vectors.write(panel);
      await tall.append(vectors);
      const products = await tall.dots(vectors);
      for (let row = first; row < end; row++) {
        for (let k = 0; k <= row; k++) matrix[row * size + k] += products[(row - first) * end + k];
      }
      await pace(end / size);
    }
  }

  const held = engine.holdArrays(async (algebra) => [algebra.matrix(length), algebra.vectors(length)] as const);
  try {
    await held.use(task, async ([tall, vectors]) => {
      // The CPU starts again here if a GPU fails.
      for (const sums of [matrix, right]) sums.fill(0);
      for (const [index, batch] of batches.entries()) {
        await addBatch(batch, tall, vectors, subtask(task, index, batchCount));
      }
    });
  } finally {
    held.dispose();
  }
  let trace = 0;
  for (let row = 0; row < size; row++) {
    trace += matrix[row * size + row];
    for (let k = 0; k < row; k++) matrix[k * size + row] = matrix[row * size + k];
  }
  const squares = values.reduce((sum, value, i) => sum + (value * weightOf(i)) ** 2, 0);
  const isSingle = engine.backend === "gpu";
  return { matrix, right, squares, count, meanDiagonal: trace / size, isSingle, batches, storedBatches: stored };
}

/** A·anomalies. Unless `isWhole`, it is NaN outside the stored batches. */
export async function predict(
  { batches, storedBatches, count }: NormalEquations,
  anomalies: Float64Array,
  isWhole: boolean,
  task: Task,
): Promise<Float64Array> {
  const computed = new Float64Array(count).fill(Number.NaN);
  const wanted = isWhole ? batches : batches.slice(0, storedBatches);
  for (const [index, { members, write }] of wanted.entries()) {
    const sums = await sumColumns(write, members.length, anomalies, subtask(task, index, wanted.length));
    for (const [i, observation] of members.entries()) computed[observation] = sums[i];
  }
  return computed;
}
