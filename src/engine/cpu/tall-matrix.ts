import { addInto, dot, normalize } from "../../numerics/vectors.ts";
import type { Scalar, TallMatrix } from "../algebra.ts";
import { handOver } from "./hand-over.ts";
import { type HostVectors, sumOf } from "./host-vectors.ts";
import type { PoolWorker, WorkerApi } from "./pool.ts";
import { cachedColumns } from "./worker/column-stage.ts";

/** A vector that keeps this share of its length through Gram–Schmidt is orthogonal to rounding (Daniel et al. 1976). */
const KEPT_LENGTH = Math.SQRT1_2;
const MOST_ROUNDS = 3;

/** Runs of columns go to the workers in turn, so that a small matrix troubles few of them. */
export class CpuTallMatrix implements TallMatrix {
  readonly #id: number;
  readonly #workers: readonly PoolWorker[];
  readonly #length: number;
  /** For each worker that has any, its columns. */
  #shares: number[][] = [];
  #columns = 0;

  constructor(workers: readonly PoolWorker[], id: number, length: number) {
    this.#id = id;
    this.#workers = workers;
    this.#length = length;
  }

  clear(): void {
    for (const worker of this.#workers.slice(0, this.#shares.length)) worker.tell((api) => api.release(this.#id));
    this.#shares = [];
    this.#columns = 0;
  }

  async append({ values, count }: HostVectors): Promise<void> {
    const [length, run] = [this.#length, cachedColumns(this.#length)];
    const sent: Promise<void>[] = [];
    for (let first = 0; first < count; ) {
      const index = Math.floor(this.#columns / run) % this.#workers.length;
      const end = Math.min(count, first + run - (this.#columns % run));
      const columns = handOver(values.slice(first * length, end * length));
      sent.push(this.#workers[index].call((api) => api.appendColumns(this.#id, length, columns)));
      this.#shares[index] ??= [];
      for (; first < end; first++) this.#shares[index].push(this.#columns++);
    }
    await Promise.all(sent);
  }

  async appendOrthonormal(vectors: HostVectors, norm?: Scalar<HostVectors>): Promise<void> {
    const { values, count, length } = vectors;
    const each = Array.from({ length: count }, (_, i) => values.subarray(i * length, (i + 1) * length));
    let lastLength = each.map(normalize)[count - 1];
    for (let round = 0, least = 0; round < MOST_ROUNDS && least < KEPT_LENGTH; round++) {
      const parts = await this.#onAll((api) => api.projectOnColumns(this.#id, handOver(values.slice())));
      for (const part of parts) addInto(part, values, -1);
      const kept = each.map((vector, i) => {
        for (const earlier of each.slice(0, i)) addInto(earlier, vector, -dot(earlier, vector));
        return normalize(vector);
      });
      least = Math.min(...kept);
      lastLength *= kept[count - 1];
    }
    if (norm) norm.list.values[norm.index] = lastLength;
    await this.append(vectors);
  }

  async dots({ values, count }: HostVectors): Promise<Float64Array> {
    const parts = await this.#onAll((api) => api.dotColumns(this.#id, handOver(values.slice())));
    const dots = new Float64Array(count * this.#columns);
    for (const [index, part] of parts.entries()) {
      for (let row = 0, from = 0; row < dots.length; row += this.#columns) {
        for (const column of this.#shares[index]) dots[row + column] = part[from++];
      }
    }
    return dots;
  }

  async combine(coefficients: Float64Array): Promise<Float64Array> {
    const parts = await this.#onAll((api, share) =>
      api.combineColumns(
        this.#id,
        Float64Array.from(share, (column) => coefficients[column] ?? 0),
      ),
    );
    return sumOf([new Float64Array(this.#length), ...parts]);
  }

  #onAll<Result>(work: (api: WorkerApi, share: readonly number[]) => Promise<Result>): Promise<Result[]> {
    return Promise.all(this.#shares.map((share, index) => this.#workers[index].call((api) => work(api, share))));
  }
}
