import { highestSignificantOrder } from "../../numerics/legendre.ts";
import type { Task } from "../../numerics/task.ts";
import type { HarmonicJob } from "../jobs.ts";
import { runPipelined } from "../pipeline.ts";
import { planRows } from "../row-plan.ts";
import { Commands } from "./commands.ts";
import type { GpuContext } from "./context.ts";
import type { DeviceSeries } from "./device-series.ts";
import { type LumpedBatch, regularStage, SCATTERED_STAGE } from "./longitude-stage.ts";
import { packRings } from "./ring-quads.ts";

// As in shaders/legendre.wgsl.
const GROUP_QUADS = 64;
const GROUP_RINGS = 4 * GROUP_QUADS;
const OPERATIONS_PER_TERM = 8;

const BATCH_BYTES = 32 * 2 ** 20;
const MOST_BATCH_RINGS = 16384;

export function ringsPerBatch(context: GpuContext, ringBytes: number): number {
  const fitting = Math.min(MOST_BATCH_RINGS, Math.min(BATCH_BYTES, context.bindingBytes) / ringBytes);
  const unit = fitting >= GROUP_RINGS ? GROUP_RINGS : 4;
  return unit * Math.max(1, Math.floor(fitting / unit));
}

interface LegendrePass {
  readonly job: HarmonicJob;
  readonly series: DeviceSeries;
  readonly weights: GPUBuffer;
  readonly batch: LumpedBatch;
  readonly maxOrders: readonly number[];
}

/** Runs the orders in slices of bounded work. The last slice is left queued. */
async function sumOverDegrees(commands: Commands, pass: LegendrePass, signal?: AbortSignal): Promise<void> {
  const { job, series, weights, batch, maxOrders } = pass;
  const { maxDegree } = job;
  const { orders } = batch;
  let quads = maxOrders.length;
  for (let firstOrder = 0; firstOrder < orders; ) {
    const tile = series.tileWith(job.series, firstOrder);
    while (maxOrders[quads - 1] < firstOrder) quads--;
    const operations = OPERATIONS_PER_TERM * 4 * quads * (maxDegree + 1 - firstOrder);
    const affordable = Math.ceil(commands.context.tuning.sliceOperations / operations);
    const count = Math.min(affordable, tile.endOrder - firstOrder, orders - firstOrder);
    commands.dispatch(
      "legendre",
      { maxDegree, seriesDegree: job.series.maxDegree, tileOrder: tile.firstOrder, firstOrder, quads, orders },
      [tile.coefficients, tile.factors, series.sectorals, weights, batch.rings, batch.lumped],
      [Math.ceil(quads / GROUP_QUADS), count],
    );
    firstOrder += count;
    if (firstOrder < orders) await commands.finishSlice(signal);
  }
}

export function sumHarmonics(context: GpuContext, series: DeviceSeries, job: HarmonicJob, task: Task): Promise<void> {
  const { rings, longitudes, maxDegree } = job;
  const totalRings = rings.sinLatitude.length;
  const maxOrder = highestSignificantOrder(maxDegree, rings.cosLatitude[0]);

  return Commands.run(context, (shared) => {
    const stage =
      longitudes instanceof Float64Array ? SCATTERED_STAGE : regularStage(shared, planRows(longitudes, maxOrder));
    const weights = job.degreeWeights.map((values) => shared.upload(new Float32Array(values)));
    const size = ringsPerBatch(context, Math.max(16 * (maxOrder + 1), stage.ringBytes));

    const runBatch = async (commands: Commands, first: number, sum: number): Promise<void> => {
      const ringCount = Math.min(size, totalRings - first);
      const { words, maxOrders } = packRings(job, first, first + ringCount);
      const orders = maxOrders[0] + 1;
      const lumped = commands.buffer(16 * 4 * maxOrders.length * orders);
      const batch = { rings: commands.upload(words), lumped, ringCount, orders };
      await sumOverDegrees(commands, { job, series, weights: weights[sum], batch, maxOrders }, task.signal);
      await commands.read(stage.queue(commands, batch), 2 * ringCount * stage.columns, (values) => {
        for (let side = 0; side < 2 * ringCount; side++) {
          const row = rings.rows[2 * first + side];
          if (row >= 0) job.onRow(sum, row, values, side * stage.columns);
        }
      });
    };
    return runPipelined(Math.ceil(totalRings / size) * weights.length, task, (step) =>
      Commands.run(context, (commands) =>
        runBatch(commands, size * Math.floor(step / weights.length), step % weights.length),
      ),
    );
  });
}
