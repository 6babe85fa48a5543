import type { Task } from "../../numerics/task.ts";
import type { ProjectionJob } from "../jobs.ts";
import { columnStart } from "../order-shares.ts";
import { runPipelined } from "../pipeline.ts";
import { Commands } from "./commands.ts";
import type { GpuContext } from "./context.ts";
import { equatorialSectorals, FACTORS, recurrenceFactors } from "./recurrence-tables.ts";
import { packRings } from "./ring-quads.ts";

const OPERATIONS_PER_TERM = 10;

export function projectHarmonics(context: GpuContext, job: ProjectionJob, task: Task): Promise<void> {
  const { maxDegree } = job;
  const ringCount = job.rings.sinLatitude.length;
  const quads = Math.ceil(ringCount / 4);
  const byTime = context.tuning.sliceOperations / (OPERATIONS_PER_TERM * ringCount * (maxDegree + 1));
  const byMemory = context.bindingBytes / Math.max(64 * quads, 4 * FACTORS * (maxDegree + 1));
  const size = Math.max(1, Math.floor(Math.min(byTime, byMemory)));

  return Commands.run(context, (shared) => {
    const tables = [equatorialSectorals(maxDegree), packRings(job, 0, ringCount).words].map((words) =>
      shared.upload(words),
    );

    const runSlice = (commands: Commands, firstOrder: number): Promise<void> => {
      const orders = Math.min(size, maxDegree + 1 - firstOrder);
      const share = { first: firstOrder, step: 1 };
      const entries = columnStart(share, maxDegree, orders);
      const lumped = new Float32Array(16 * quads * orders);
      for (let k = 0, from = 4 * ringCount * firstOrder; k < orders; k++, from += 4 * ringCount) {
        lumped.set(job.lumped.subarray(from, from + 4 * ringCount), 16 * quads * k);
      }
      const factors = commands.upload(recurrenceFactors(firstOrder, firstOrder + orders, maxDegree, entries));
      const coefficients = commands.buffer(8 * entries);
      commands.clear(coefficients);
      const buffers = [factors, ...tables, commands.upload(lumped), coefficients];
      commands.dispatch("projectHarmonics", { maxDegree, firstOrder, quads }, buffers, [orders, 1]);
      return commands.read(coefficients, 2 * entries, (values) => {
        for (let k = 0; k < orders; k++) job.onOrder(firstOrder + k, values, 2 * columnStart(share, maxDegree, k));
      });
    };
    return runPipelined(Math.ceil((maxDegree + 1) / size), task, (step) =>
      Commands.run(context, (commands) => runSlice(commands, step * size)),
    );
  });
}
