/**
 * Harmonic sums on the pool, without shared memory. For each batch of rings, every worker sums its own orders over
 * degree; the results are regrouped by ring and handed on, uncopied, to be summed over order.
 */
import { transfer } from "comlink";
import type { Task } from "../../numerics/task.ts";
import type { HarmonicJob } from "../jobs.ts";
import { runPipelined } from "../pipeline.ts";
import { planRows } from "../row-plan.ts";
import { type PoolWorker, splitEvenly } from "./pool.ts";
import { BLOCK_RINGS, blockMaxOrders } from "./ring-blocks.ts";

// A batch is small enough to bound memory and cancel soon, and large enough to pay for its recurrence tables.
const BATCH_BYTES_PER_WORKER = 10e6;
const BATCH_TERMS_PER_WORKER = 4e8;
const FEWEST_BATCH_BLOCKS = 16;
const MOST_BATCH_BLOCKS = 256;

function batchStarts({ maxDegree, degreeWeights, longitudes }: HarmonicJob, blocks: number, workers: number): number[] {
  const columns = longitudes instanceof Float64Array ? 1 : longitudes.count;
  const rings = BLOCK_RINGS * degreeWeights.length;
  const byMemory = (workers * BATCH_BYTES_PER_WORKER) / (rings * 16 * Math.max(2 * (maxDegree + 1), columns));
  const byTime = (workers * BATCH_TERMS_PER_WORKER) / ((rings * (maxDegree + 1) ** 2) / 2);
  const size = Math.max(FEWEST_BATCH_BLOCKS, workers, Math.min(byMemory, byTime, MOST_BATCH_BLOCKS));
  return splitEvenly(blocks, Math.ceil(blocks / size));
}

/** On one sphere the powers of q go into the weights, which saves two fifths of the work. */
function foldRadius({ rings, degreeWeights }: HarmonicJob): { withRadius: boolean; degreeWeights: Float64Array[] } {
  const ratio = rings.radiusRatio[0];
  const withRadius = rings.radiusRatio.some((other) => other !== ratio);
  const fold = (weights: Float64Array): Float64Array => weights.map((weight, degree) => weight * ratio ** degree);
  return { withRadius, degreeWeights: withRadius ? [...degreeWeights] : degreeWeights.map(fold) };
}

export async function sumHarmonics(
  workers: readonly PoolWorker[],
  seriesId: number,
  job: HarmonicJob,
  task: Task,
): Promise<void> {
  const { rings, maxDegree } = job;
  const ringCount = rings.sinLatitude.length;
  const sums = job.degreeWeights.length;
  const allMaxOrders = blockMaxOrders(rings.cosLatitude, maxDegree);
  const longitudes =
    job.longitudes instanceof Float64Array ? job.longitudes : planRows(job.longitudes, allMaxOrders[0]);
  const columns = longitudes instanceof Float64Array ? 1 : longitudes.columns;
  const starts = batchStarts(job, allMaxOrders.length, workers.length);
  const weighting = foldRadius(job);
  const ringsOf = (values: Float64Array, firstBlock: number, endBlock: number): Float64Array =>
    values.slice(firstBlock * BLOCK_RINGS, endBlock * BLOCK_RINGS);

  const finishPart = async (worker: PoolWorker, lumped: Float64Array[], first: number, end: number): Promise<void> => {
    const firstRing = first * BLOCK_RINGS;
    const count = Math.min(ringCount, end * BLOCK_RINGS) - firstRing;
    const batch = {
      lumped,
      maxOrders: allMaxOrders.slice(first, end),
      sums,
      rings: count,
      longitudes: longitudes instanceof Float64Array ? ringsOf(longitudes, first, end) : longitudes,
    };
    const buffers = lumped.map((part) => part.buffer);
    const values = await worker.call((api) => api.sumOverOrders(transfer(batch, buffers)));
    for (let sum = 0; sum < sums; sum++) {
      for (let side = 0; side < 2 * count; side++) {
        const row = rings.rows[2 * firstRing + side];
        if (row >= 0) job.onRow(sum, row, values, (2 * count * sum + side) * columns);
      }
    }
    worker.tell((api) => api.keepSpare(transfer(values, [values.buffer])));
  };

  const runBatch = async (index: number): Promise<void> => {
    const [first, end] = [starts[index], starts[index + 1]];
    const partStarts = splitEvenly(end - first, workers.length);
    const batch = {
      ...weighting,
      maxDegree,
      partStarts,
      maxOrders: allMaxOrders.slice(first, end),
      sinLatitude: ringsOf(rings.sinLatitude, first, end),
      cosLatitude: ringsOf(rings.cosLatitude, first, end),
      radiusRatio: ringsOf(rings.radiusRatio, first, end),
    };
    const shares = await Promise.all(
      workers.map((worker) => worker.call((api) => api.sumOverDegrees(seriesId, batch))),
    );
    await Promise.all(
      partStarts.slice(1).map((partEnd, part) => {
        const lumped = shares.map((share) => share[part]);
        return finishPart(workers[part], lumped, first + partStarts[part], first + partEnd);
      }),
    );
  };

  try {
    await runPipelined(starts.length - 1, task, runBatch);
  } finally {
    for (const worker of workers) worker.tell((api) => api.dropSpares());
  }
}
