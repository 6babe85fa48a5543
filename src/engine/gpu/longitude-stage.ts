/** From lumped coefficients to values along the rings. */
import type { RowPlan } from "../row-plan.ts";
import { type Commands, groupsFor } from "./commands.ts";
import { queueFft } from "./fft.ts";

export interface LumpedBatch {
  readonly rings: GPUBuffer;
  readonly lumped: GPUBuffer;
  readonly ringCount: number;
  readonly orders: number;
}

export interface LongitudeStage {
  readonly columns: number;
  /** The most that it binds for one ring. */
  readonly ringBytes: number;
  /** @returns a buffer that will hold [ring][north, south][column] */
  queue(commands: Commands, batch: LumpedBatch): GPUBuffer;
}

export const SCATTERED_STAGE: LongitudeStage = {
  columns: 1,
  ringBytes: 8,
  queue(commands, { rings, lumped, ringCount, orders }): GPUBuffer {
    const values = commands.buffer(8 * ringCount);
    commands.dispatch("sumAtLongitude", { orders }, [rings, lumped, values], [ringCount, 1]);
    return values;
  },
};

/** @param job - holds the plan's tables until all batches are done */
export function regularStage(job: Commands, { length, columns, chirp, ...plan }: RowPlan): LongitudeStage {
  const phases = job.upload(new Float32Array(plan.phases));
  const columnFactors = job.upload(new Float32Array(chirp?.columnFactors ?? [1, 0]));
  const filter = chirp && { data: job.upload(new Float32Array(chirp.filter)), spare: job.buffer(8 * length) };
  if (filter) {
    queueFft(job, filter, length, 1);
    job.submit();
  }
  return {
    columns,
    ringBytes: 8 * Math.max(length, columns),
    queue(commands, { rings, lumped, ringCount, orders }): GPUBuffer {
      const bytes = 8 * ringCount * Math.max(length, columns);
      const spectra = { data: commands.buffer(bytes), spare: commands.buffer(bytes) };
      const eachSlot = groupsFor(ringCount * length);
      commands.dispatch("spreadOrders", { ringCount, orders, length }, [rings, lumped, phases, spectra.data], eachSlot);
      queueFft(commands, spectra, length, ringCount);
      if (filter) {
        commands.dispatch("multiplySpectra", { length, batch: ringCount }, [filter.data, spectra.data], eachSlot);
        queueFft(commands, spectra, length, ringCount);
      }
      const params = { ringCount, length, columns, hasChirp: filter ? 1 : 0 };
      commands.dispatch(
        "writeRows",
        params,
        [spectra.data, columnFactors, spectra.spare],
        groupsFor(ringCount * columns),
      );
      return spectra.spare;
    },
  };
}
