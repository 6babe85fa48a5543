import { transfer } from "comlink";
import { addInto, dot, normalize } from "../../numerics/vectors.ts";
import type { Scalar, TallMatrix } from "../algebra.ts";
import { type HostVectors, sumOf } from "./host-vectors.ts";
import type { PoolWorker } from "./pool.ts";
import { type ColumnUse, cachedColumns } from "./worker/column-stage.ts";

/** A vector that keeps this share of its length through Gram–Schmidt is orthogonal to rounding (Daniel et al. 1976). */
const KEPT_LENGTH = Math.SQRT1_2;
const MOST_ROUNDS = 3;

interface Share {
  readonly columns: number[];
  /** The last of them, until the next product takes them along: a message costs as much as a small product. */
  readonly unsent: Float64Array[];
}

/** Runs of columns go to the workers in turn, so that a small matrix troubles few of them. */
export class CpuTallMatrix implements TallMatrix {
  readonly #id: number;
  readonly #workers: readonly PoolWorker[];
  readonly #length: number;
  /** One for each worker that has columns. */
  #shares: Share[] = [];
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

  async append(vectors: HostVectors): Promise<void> {
    this.#share(vectors);
    await this.#onAll(() => undefined);
  }

  async appendOrthonormal(vectors: HostVectors, norm?: Scalar<HostVectors>): Promise<void> {
    const { values, count, length } = vectors;
    const each = Array.from({ length: count }, (_, i) => values.subarray(i * length, (i + 1) * length));
    let lastLength = each.map(normalize)[count - 1];
    for (let round = 0, least = 0; round < MOST_ROUNDS && least < KEPT_LENGTH; round++) {
      const parts = await this.#onAll(() => ({ product: "project", values: values.slice() }));
      for (const part of parts) addInto(part, values, -1);
      const kept = each.map((vector, i) => {
        for (const earlier of each.slice(0, i)) addInto(earlier, vector, -dot(earlier, vector));
        return normalize(vector);
      });
      least = Math.min(...kept);
      lastLength *= kept[count - 1];
    }
    if (norm) norm.list.values[norm.index] = lastLength;
    this.#share(vectors);
  }

  async dots({ values, count }: HostVectors): Promise<Float64Array> {
    const parts = await this.#onAll(() => ({ product: "dots", values: values.slice() }));
    const dots = new Float64Array(count * this.#columns);
    for (const [index, part] of parts.entries()) {
      for (let row = 0, from = 0; row < dots.length; row += this.#columns) {
        for (const column of this.#shares[index].columns) dots[row + column] = part[from++];
      }
    }
    return dots;
  }

  async combine(coefficients: Float64Array): Promise<Float64Array> {
    const parts = await this.#onAll((columns) => {
      const used = columns.filter((column) => column < coefficients.length);
      return { product: "combine", values: Float64Array.from(used, (column) => coefficients[column]) };
    });
    return sumOf([new Float64Array(this.#length), ...parts]);
  }

  #share({ values, count }: HostVectors): void {
    const [length, run] = [this.#length, cachedColumns(this.#length)];
    for (let first = 0; first < count; ) {
      const index = Math.floor(this.#columns / run) % this.#workers.length;
      const end = Math.min(count, first + run - (this.#columns % run));
      this.#shares[index] ??= { columns: [], unsent: [] };
      this.#shares[index].unsent.push(values.slice(first * length, end * length));
      for (; first < end; first++) this.#shares[index].columns.push(this.#columns++);
    }
  }

  /** The values that `useOf` gives are moved to the worker. */
  #onAll(useOf: (columns: readonly number[]) => ColumnUse | undefined): Promise<Float64Array[]> {
    const calls = this.#shares.map(({ columns, unsent }, index) => {
      const [fresh, use] = [unsent.splice(0), useOf(columns)];
      const moved = (use ? [...fresh, use.values] : fresh).map(({ buffer }) => buffer);
      return this.#workers[index].call((api) => api.useColumns(this.#id, this.#length, transfer(fresh, moved), use));
    });
    return Promise.all(calls);
  }
}
