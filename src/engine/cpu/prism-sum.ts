import { COMPONENT_COUNT } from "../../numerics/rectangle-field.ts";
import type { Task } from "../../numerics/task.ts";
import type { PrismJob } from "../jobs.ts";
import { type PoolWorker, runInParts } from "./pool.ts";

/** A few tenths of a second. */
const PAIRS_PER_CALL = 5e5;

export async function sumPrisms(workers: readonly PoolWorker[], job: PrismJob, task: Task): Promise<Float64Array> {
  const { x, y, z } = job.stations;
  const fields = new Float64Array(COMPONENT_COUNT * x.length);
  const split = { count: x.length, size: PAIRS_PER_CALL / (job.bounds.length / 6) };
  await runInParts(workers, split, task, async (worker, first, end) => {
    const take = (values: ArrayLike<number>): Float64Array =>
      Float64Array.from({ length: end - first }, (_, i) => values[first + i]);
    const stations = { x: take(x), y: take(y), z: take(z) };
    fields.set(await worker.call((api) => api.sumPrisms({ ...job, stations })), COMPONENT_COUNT * first);
  });
  return fields;
}
