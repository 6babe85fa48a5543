import { transfer } from "comlink";
import type { Task } from "../../numerics/task.ts";
import { runPipelined } from "../pipeline.ts";
import type { RowConvolution, RowConvolutionPlan } from "../sphere-jobs.ts";
import type { PoolWorker } from "./pool.ts";

/** Each worker takes every n-th row. */
export class CpuRowConvolution implements RowConvolution {
  readonly #id: number;
  readonly #workers: readonly PoolWorker[];
  readonly #plan: RowConvolutionPlan;
  readonly #loaded: Promise<unknown>;
  /** The rows whose kernels the workers hold. */
  readonly #held = new Set<number>();

  constructor(workers: readonly PoolWorker[], id: number, plan: RowConvolutionPlan) {
    const { x, terms, sets, isEven, rows, keepsKernels } = plan;
    this.#id = id;
    this.#workers = workers.slice(0, rows);
    this.#plan = plan;
    const { sources, outputs, lags, tableLength } = x;
    const slots = keepsKernels ? Math.ceil(rows / this.#workers.length) : 1;
    const layout = { x: { sources, outputs, lags, tableLength }, terms, sets, isEven, slots };
    this.#loaded = Promise.all(this.#workers.map((worker) => worker.call((api) => api.loadRows(id, layout))));
    // `apply` reports a failure.
    this.#loaded.catch(() => {});
  }

  async apply(sources: Float64Array, task: Task): Promise<Float64Array> {
    const { x, rows, sets, keepsKernels, kernelsOf } = this.#plan;
    const [id, workers] = [this.#id, this.#workers];
    await this.#loaded;
    await Promise.all(workers.map((worker) => worker.call((api) => api.setRowSources(id, sources))));
    const values = new Float64Array(rows * sets * x.outputs);
    const convolve = async (worker: PoolWorker, row: number, slot: number): Promise<void> => {
      const table = this.#held.has(row) ? undefined : await kernelsOf(row);
      const handed = table && transfer(table, [table.buffer]);
      values.set(await worker.call((api) => api.convolveRow(id, slot, handed)), row * sets * x.outputs);
      if (keepsKernels) this.#held.add(row);
    };
    await runPipelined(Math.ceil(rows / workers.length), task, async (round) => {
      const first = round * workers.length;
      const slot = keepsKernels ? round : 0;
      await Promise.all(workers.slice(0, rows - first).map((worker, i) => convolve(worker, first + i, slot)));
    });
    return values;
  }

  dispose(): void {
    for (const worker of this.#workers) worker.tell((api) => api.release(this.#id));
  }
}
