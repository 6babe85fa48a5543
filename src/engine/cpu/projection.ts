import { transfer } from "comlink";
import type { Task } from "../../numerics/task.ts";
import type { ProjectionJob } from "../jobs.ts";
import { columnStart } from "../order-shares.ts";
import { type PoolWorker, runInParts } from "./pool.ts";

const TERMS_PER_CALL = 2e8;

export function projectHarmonics(workers: readonly PoolWorker[], job: ProjectionJob, task: Task): Promise<void> {
  const { maxDegree } = job;
  const { sinLatitude, cosLatitude } = job.rings;
  const orderLength = 4 * sinLatitude.length;
  const split = { count: maxDegree + 1, size: TERMS_PER_CALL / (sinLatitude.length * (maxDegree + 1)) };
  return runInParts(workers, split, task, async (worker, firstOrder, end) => {
    const lumped = job.lumped.slice(firstOrder * orderLength, end * orderLength);
    const batch = { maxDegree, rings: { sinLatitude, cosLatitude }, lumped, firstOrder, orders: end - firstOrder };
    const values = await worker.call((api) => api.projectOrders(transfer(batch, [lumped.buffer])));
    for (let order = firstOrder; order < end; order++) {
      job.onOrder(order, values, 2 * columnStart({ first: firstOrder, step: 1 }, maxDegree, order - firstOrder));
    }
  });
}
