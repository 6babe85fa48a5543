import { transfer } from "comlink";
import type { Task } from "../../numerics/task.ts";
import type { FourierJob } from "../jobs.ts";
import { planRows } from "../row-plan.ts";
import { type PoolWorker, runInParts } from "./pool.ts";
import { BLOCK_RINGS, LUMPED_DOUBLES } from "./ring-blocks.ts";

const BYTES_PER_CALL = 16e6;

/** Two series stand in for a ring's two hemispheres. */
const BLOCK_SERIES = 2 * BLOCK_RINGS;

export async function sumFourier(workers: readonly PoolWorker[], job: FourierJob, task: Task): Promise<void> {
  const { seriesCount, maxTerm, angles } = job;
  const longitudes = planRows(angles, maxTerm);
  const blockLength = LUMPED_DOUBLES * (maxTerm + 1);
  const split = {
    count: Math.ceil(seriesCount / BLOCK_SERIES),
    size: BYTES_PER_CALL / (8 * Math.max(blockLength, BLOCK_SERIES * angles.count)),
  };

  const runPart = async (worker: PoolWorker, firstBlock: number, endBlock: number): Promise<void> => {
    const firstSeries = firstBlock * BLOCK_SERIES;
    const count = Math.min(seriesCount, endBlock * BLOCK_SERIES) - firstSeries;
    const values = new Float64Array(blockLength * (endBlock - firstBlock));
    for (let i = 0; i < count; i++) {
      // As kernels/legendre.ts writes them: by pair of rings, hemisphere, A or B, and lane.
      const [pair, lane, side] = [(i % BLOCK_SERIES) >> 2, (i >> 1) & 1, i & 1];
      const first = Math.floor(i / BLOCK_SERIES) * blockLength + 8 * pair + 4 * side + lane;
      job.fill(firstSeries + i, { values, first, termStride: LUMPED_DOUBLES, sineOffset: 2 });
    }
    const maxOrders = new Int32Array(endBlock - firstBlock).fill(maxTerm);
    const batch = { lumped: [values], maxOrders, sums: 1, rings: Math.ceil(count / 2), longitudes };
    const sums = await worker.call((api) => api.sumOverOrders(transfer(batch, [values.buffer])));
    for (let i = 0; i < count; i++) job.onSeries(firstSeries + i, sums, i * angles.count);
  };
  await runInParts(workers, split, task, runPart).finally(() => {
    for (const worker of workers) worker.tell((api) => api.dropSpares());
  });
}
