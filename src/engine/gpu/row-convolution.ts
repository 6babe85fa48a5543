/** Convolutions along rows, two terms to a complex row as in convolution.ts. */
import type { Task } from "../../numerics/task.ts";
import { runPipelined } from "../pipeline.ts";
import type { RowConvolution, RowConvolutionPlan } from "../sphere-jobs.ts";
import { USAGE } from "./buffer-pool.ts";
import { Commands, groupsFor } from "./commands.ts";
import type { GpuContext } from "./context.ts";
import { queueFft } from "./fft.ts";

/** Products are summed in this many parts, which gives the device enough invocations; the host adds the parts. */
const PARTS = 8;
/** Rows whose kernels are kept share one read-back. */
const ROWS_PER_READ = 16;

export class GpuRowConvolution implements RowConvolution {
  readonly #context: GpuContext;
  readonly #plan: RowConvolutionPlan;
  /** Complex rows in one set of terms, padded with zeros. */
  readonly #pairs: number;
  readonly #spectra = new Map<number, GPUBuffer>();

  constructor(context: GpuContext, plan: RowConvolutionPlan) {
    this.#context = context;
    this.#plan = plan;
    this.#pairs = PARTS * Math.ceil(plan.terms / 2 / PARTS);
  }

  apply(sources: Float64Array, task: Task): Promise<Float64Array> {
    const { x, terms, rows, sets, keepsKernels } = this.#plan;
    const values = new Float64Array(rows * sets * x.outputs);
    const padded = x.lags.map((_, slot) => (slot < x.sources ? slot + 1 : 0));
    const atOnce = keepsKernels && this.#spectra.size === rows ? ROWS_PER_READ : 1;
    return Commands.run(this.#context, async (holder) => {
      const spectra = Array.from({ length: sets }, (_, set) =>
        this.#transform(holder, sources.subarray(set * x.sources * terms), padded, 1, 1),
      );
      holder.submit();
      await runPipelined(Math.ceil(rows / atOnce), task, (step) =>
        Commands.run(this.#context, (commands) =>
          this.#convolve(commands, spectra, step * atOnce, Math.min(rows, (step + 1) * atOnce), values),
        ),
      );
      return values;
    });
  }

  dispose(): void {
    for (const buffer of this.#spectra.values()) this.#context.pool.give(buffer);
    this.#spectra.clear();
  }

  /** @param lags - as in ConvolutionAxis, but 0 for a zero */
  #transform(commands: Commands, table: Float64Array, lags: Int32Array, scale: number, imaginary: number): GPUBuffer {
    const { terms } = this.#plan;
    const unfolded = new Float32Array(2 * this.#pairs * lags.length);
    for (const [slot, lag] of lags.entries()) {
      const [from, factor] = [(Math.abs(lag) - 1) * terms, Math.sign(lag) * scale];
      for (let term = 0, to = 2 * slot; lag !== 0 && term < terms; term += 2, to += 2 * lags.length) {
        unfolded[to] = factor * table[from + term];
        unfolded[to + 1] = factor * imaginary * table[from + term + 1];
      }
    }
    const work = { data: commands.upload(unfolded), spare: commands.buffer(unfolded.byteLength) };
    queueFft(commands, work, lags.length, this.#pairs);
    return work.data;
  }

  async #kernels(commands: Commands, row: number): Promise<GPUBuffer> {
    const { x, keepsKernels, kernelsOf } = this.#plan;
    const spectra = this.#transform(commands, await kernelsOf(row), x.lags, 1 / x.lags.length, -1);
    if (!keepsKernels) return spectra;
    const bytes = 8 * this.#pairs * x.lags.length;
    const kept = this.#context.guarded(() => this.#context.pool.take(bytes, USAGE.storage));
    commands.copy(spectra, kept, bytes);
    commands.submit();
    this.#spectra.set(row, kept);
    return kept;
  }

  async #convolve(
    commands: Commands,
    sets: GPUBuffer[],
    first: number,
    end: number,
    values: Float64Array,
  ): Promise<void> {
    const { lags, outputs } = this.#plan.x;
    const [size, count] = [PARTS * lags.length, (end - first) * sets.length];
    const sum = commands.buffer(8 * size);
    const work = { data: commands.buffer(8 * size * count), spare: commands.buffer(8 * size * count) };
    for (let row = first, done = 0; row < end; row++) {
      const kernels = this.#spectra.get(row) ?? (await this.#kernels(commands, row));
      for (const sources of sets) {
        const params = { size, planes: this.#pairs / PARTS, firstPlane: 0 };
        commands.dispatch("sumProducts", params, [sources, kernels, sum], groupsFor(size));
        commands.copy(sum, work.data, 8 * size, 8 * size * done++);
      }
    }
    queueFft(commands, work, lags.length, PARTS * count);
    await commands.read(work.data, 2 * size * count, (parts) => {
      for (let part = 0; part < PARTS * count; part++) {
        const to = (first * sets.length + Math.floor(part / PARTS)) * outputs;
        // Transforming twice with one sign has reversed the row.
        for (let i = 0; i < outputs; i++) values[to + i] += parts[2 * (part * lags.length + (i && lags.length - i))];
      }
    });
  }
}
