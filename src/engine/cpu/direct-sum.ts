import { transfer } from "comlink";
import { COMPONENT_COUNT } from "../../numerics/rectangle-field.ts";
import type { Task } from "../../numerics/task.ts";
import { oneZone, sliceZones, sourcesMet, splitByCost } from "../direct-sum.ts";
import { type DirectJob, sourceCount } from "../jobs.ts";
import { runPipelined } from "../pipeline.ts";
import type { PoolWorker } from "./pool.ts";

/** About a tenth of a second, in point masses. */
const COST_PER_CALL = 3e7;
const COST_OF_PRISM = 20;
const COST_OF_STATION = 20;
const COST_OF_TENSOR = 3;
const COST_OF_FACE = 8;
/** For six digits; it grows as their cube. */
const COST_OF_RADIAL = 3e5;

function costOfPair(job: DirectJob): number {
  if ("faces" in job) return COST_OF_FACE;
  if ("dipoles" in job || ("masses" in job && job.attractionOnly)) return 1;
  if ("radial" in job) return COST_OF_RADIAL * (Math.log10(job.tolerance || 1e-13) / -6) ** 3;
  return ("masses" in job ? 1 : COST_OF_PRISM) * (job.verticalOnly ? 1 : COST_OF_TENSOR);
}

export async function sumDirectly(
  workers: readonly PoolWorker[],
  id: number,
  job: DirectJob,
  task: Task,
): Promise<Float64Array> {
  const { stations, zones: given, ...sources } = job;
  const { x, y, z } = stations;
  if (sourceCount(job) === 0) return new Float64Array(COMPONENT_COUNT * x.length);
  const each = costOfPair(job);
  const groupSize = Math.ceil(Math.min(x.length / workers.length, COST_PER_CALL / each / sourceCount(job)) / 8);
  const zones = given ?? oneZone(x.length, sourceCount(job), Math.max(1, groupSize));
  const { stationStarts } = zones;
  const costs = sourcesMet(zones).map(
    (count, group) => (each * count + COST_OF_STATION) * (stationStarts[group + 1] - stationStarts[group]),
  );
  const total = costs.reduce((sum, cost) => sum + cost, 0);
  const starts = splitByCost(costs, Math.min(COST_PER_CALL, total / workers.length / 2));
  const parts = starts.length - 1;
  const used = workers.slice(0, parts);
  const fields = new Float64Array(COMPONENT_COUNT * x.length);

  const runPart = async (worker: PoolWorker, part: number): Promise<void> => {
    const [first, end] = [stationStarts[starts[part]], stationStarts[starts[part + 1]]];
    const positions = new Float64Array(3 * (end - first));
    for (let station = first, at = 0; station < end; station++) {
      positions[at++] = x[station];
      positions[at++] = y[station];
      positions[at++] = z[station];
    }
    const own = sliceZones(zones, starts[part], starts[part + 1]);
    const sums = await worker.call((api) => api.sumDirectly(id, transfer(positions, [positions.buffer]), own));
    fields.set(sums, COMPONENT_COUNT * first);
  };
  try {
    await Promise.all(used.map((worker) => worker.call((api) => api.loadSources(id, sources))));
    await runPipelined(Math.ceil(parts / workers.length), task, async (round) => {
      const first = round * workers.length;
      await Promise.all(used.slice(0, parts - first).map((worker, i) => runPart(worker, first + i)));
    });
  } finally {
    for (const worker of used) worker.tell((api) => api.release(id));
  }
  return fields;
}
