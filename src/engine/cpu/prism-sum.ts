import { COMPONENT_COUNT } from "../../numerics/rectangle-field.ts";
import type { Task } from "../../numerics/task.ts";
import type { PrismJob } from "../jobs.ts";
import { runPipelined } from "../pipeline.ts";
import { type PoolWorker, splitEvenly } from "./pool.ts";

/** A few tenths of a second. */
const PAIRS_PER_CALL = 5e5;

export async function sumPrisms(workers: readonly PoolWorker[], job: PrismJob, task: Task): Promise<Float64Array> {
  const { x, y, z } = job.stations;
  const fields = new Float64Array(COMPONENT_COUNT * x.length);
  const pairs = (x.length * job.bounds.length) / 6;
  const starts = splitEvenly(
    x.length,
    workers.length * Math.max(1, Math.ceil(pairs / PAIRS_PER_CALL / workers.length)),
  );
  const parts = starts.length - 1;

  const runPart = async (worker: PoolWorker, part: number): Promise<void> => {
    const take = (values: ArrayLike<number>): Float64Array =>
      Float64Array.from({ length: starts[part + 1] - starts[part] }, (_, i) => values[starts[part] + i]);
    const stations = { x: take(x), y: take(y), z: take(z) };
    fields.set(await worker.call((api) => api.sumPrisms({ ...job, stations })), COMPONENT_COUNT * starts[part]);
  };
  await runPipelined(Math.ceil(parts / workers.length), task, async (round) => {
    const first = round * workers.length;
    await Promise.all(workers.slice(0, parts - first).map((worker, index) => runPart(worker, first + index)));
  });
  return fields;
}
