import type { Task } from "../../numerics/task.ts";
import type { FourierJob } from "../jobs.ts";
import { runPipelined } from "../pipeline.ts";
import { planRows } from "../row-plan.ts";
import { Commands } from "./commands.ts";
import type { GpuContext } from "./context.ts";
import { ringsPerBatch } from "./harmonic-sum.ts";
import { regularStage } from "./longitude-stage.ts";
import { packMaxOrder } from "./ring-quads.ts";

/** Two series stand in for a ring's two hemispheres. */
export function sumFourier(context: GpuContext, job: FourierJob, task: Task): Promise<void> {
  const { seriesCount, maxTerm, angles } = job;
  const orders = maxTerm + 1;
  return Commands.run(context, (shared) => {
    const stage = regularStage(shared, planRows(angles, maxTerm));
    const size = 2 * ringsPerBatch(context, Math.max(16 * orders, stage.ringBytes));

    const runBatch = (commands: Commands, firstSeries: number): Promise<void> => {
      const count = Math.min(size, seriesCount - firstSeries);
      const ringCount = Math.ceil(count / 2);
      const values = new Float32Array(4 * orders * ringCount);
      for (let i = 0; i < count; i++) {
        job.fill(firstSeries + i, { values, first: 4 * orders * (i >> 1) + 2 * (i & 1), termStride: 4, sineOffset: 1 });
      }
      const batch = {
        rings: commands.upload(packMaxOrder(ringCount, maxTerm)),
        lumped: commands.upload(values),
        ringCount,
        orders,
      };
      return commands.read(stage.queue(commands, batch), count * angles.count, (sums) => {
        for (let i = 0; i < count; i++) job.onSeries(firstSeries + i, sums, i * angles.count);
      });
    };
    return runPipelined(Math.ceil(seriesCount / size), task, (step) =>
      Commands.run(context, (commands) => runBatch(commands, step * size)),
    );
  });
}
