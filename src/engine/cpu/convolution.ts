import { transfer } from "comlink";
import type { Task } from "../../numerics/task.ts";
import { type Convolution, type ConvolutionPlan, type RowRange, TERMS_PER_GROUP } from "../jobs.ts";
import { sumOf } from "./host-vectors.ts";
import { type PoolWorker, splitEvenly } from "./pool.ts";

/** Regroups [entry][term] as [group][entry][TERMS_PER_GROUP], for some of the groups. */
export function takeGroups(values: Float64Array | Int32Array, terms: number, groups: readonly number[]): Float64Array {
  const taken = new Float64Array((values.length / terms) * TERMS_PER_GROUP * groups.length);
  let to = 0;
  for (const group of groups) {
    for (let from = group * TERMS_PER_GROUP; from < values.length; from += terms) {
      taken[to++] = values[from];
      taken[to++] = values[from + 1];
      taken[to++] = values[from + 2];
      taken[to++] = values[from + 3];
    }
  }
  return taken;
}

/** Each worker convolves some of the terms, and the host adds their results. */
export class CpuConvolution implements Convolution {
  readonly #id: number;
  readonly #workers: readonly PoolWorker[];
  readonly #groups: readonly number[][];
  readonly #terms: number;
  readonly #rowLength: number;
  readonly #loaded: Promise<unknown>;
  #hasSources = false;

  constructor(workers: readonly PoolWorker[], id: number, plan: ConvolutionPlan) {
    const starts = splitEvenly(plan.terms / TERMS_PER_GROUP, workers.length);
    this.#id = id;
    this.#workers = workers.slice(0, starts.length - 1);
    this.#groups = this.#workers.map((_, index) => [...new Array(starts[index + 1]).keys()].slice(starts[index]));
    this.#terms = plan.terms;
    this.#rowLength = plan.terms * plan.x.sources;
    this.#loaded = Promise.all(
      this.#workers.map((worker, index) => {
        const kernels = takeGroups(plan.kernels, plan.terms, this.#groups[index]);
        const own = { ...plan, kernels, terms: TERMS_PER_GROUP * this.#groups[index].length };
        return worker.call((api) => api.loadConvolution(id, transfer(own, [kernels.buffer])));
      }),
    );
    // `apply` reports a failure.
    this.#loaded.catch(() => {});
  }

  async apply(sources: Float64Array, changed: RowRange, task: Task): Promise<Float64Array> {
    await this.#loaded;
    task.signal?.throwIfAborted();
    const rows = this.#hasSources ? changed : { first: 0, count: sources.length / this.#rowLength };
    const fresh = sources.subarray(rows.first * this.#rowLength, (rows.first + rows.count) * this.#rowLength);
    const parts = await Promise.all(
      this.#workers.map((worker, index) => {
        const own = takeGroups(fresh, this.#terms, this.#groups[index]);
        return worker.call((api) => api.convolve(this.#id, transfer(own, [own.buffer]), rows));
      }),
    );
    this.#hasSources = true;
    return sumOf(parts);
  }

  async transpose(outputs: Float64Array, task: Task): Promise<Float64Array> {
    await this.#loaded;
    task.signal?.throwIfAborted();
    const parts = await Promise.all(
      this.#workers.map((worker) => worker.call((api) => api.correlate(this.#id, outputs))),
    );
    const sources = new Float64Array(parts.reduce((count, part) => count + part.length, 0));
    for (const [index, part] of parts.entries()) {
      for (let group = this.#groups[index][0], from = 0; from < part.length; group++) {
        for (let to = group * TERMS_PER_GROUP; to < sources.length; to += this.#terms) {
          for (let term = 0; term < TERMS_PER_GROUP; term++) sources[to + term] = part[from++];
        }
      }
    }
    return sources;
  }

  dispose(): void {
    for (const worker of this.#workers) worker.tell((api) => api.release(this.#id));
  }
}
