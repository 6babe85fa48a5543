import type { KernelInstance } from "./kernel-instance.ts";

/** Columns that are used twice are taken in runs of this size, so that the second use finds them in cache. */
const CACHED_BYTES = 200_000;
/** The kernel takes so many columns at a time. */
const COLUMN_GROUP = 4;

/** Values in the kernels' memory, indexed [vector][column]. */
export interface Coefficients {
  readonly address: number;
  readonly stride: number;
}

export interface ColumnUse {
  readonly product: "dots" | "combine" | "project";
  readonly values: Float64Array;
}

export function cachedColumns(length: number): number {
  return COLUMN_GROUP * Math.max(1, Math.floor(CACHED_BYTES / (8 * length * COLUMN_GROUP)));
}

/** One worker's columns of a dense matrix. */
export class ColumnStage {
  readonly #kernels: KernelInstance;
  readonly #length: number;
  /** The length, padded to whole SIMD vectors. */
  readonly #stride: number;
  #addresses = new Int32Array(0);

  constructor(kernels: KernelInstance, length: number) {
    this.#kernels = kernels;
    this.#length = length;
    this.#stride = length + (length % 2);
  }

  get columns(): number {
    return this.#addresses.length;
  }

  append(values: Float64Array): void {
    this.#register(this.#store(values), values.length / this.#length);
  }

  appendZeros(count: number): void {
    this.#register(this.#kernels.zeros(count * this.#stride), count);
  }

  addToColumn(column: number, values: Float64Array): void {
    const own = this.#kernels.view(this.#addresses[column], this.#length);
    for (let i = 0; i < own.length; i++) own[i] += values[i];
  }

  /** Mᵀ·vectors, indexed [vector][column]. */
  dots(vectors: Float64Array): Float64Array {
    const kernels = this.#kernels;
    const [count, columns] = [vectors.length / this.#length, this.columns];
    return kernels.scoped(() => {
      const [table, dots] = [kernels.store(this.#addresses), kernels.zeros(count * columns)];
      kernels.call.multiplyColumns(table, columns, this.#stride, this.#store(vectors), count, dots, columns, 1);
      return kernels.view(dots, count * columns).slice();
    });
  }

  combine(coefficients: Float64Array): Float64Array {
    const kernels = this.#kernels;
    return kernels.scoped(() => {
      const [table, sum] = [kernels.store(this.#addresses), kernels.zeros(this.#stride)];
      kernels.call.multiplyColumns(table, coefficients.length, this.#stride, sum, 1, kernels.store(coefficients), 0, 0);
      return kernels.view(sum, this.#length).slice();
    });
  }

  /** MMᵀ·vectors, in place. */
  project(vectors: Float64Array): Float64Array {
    return this.#kernels.scoped(() => {
      const address = this.#kernels.zeros((this.columns * vectors.length) / this.#length);
      return this.passThrough(vectors, { address, stride: this.columns }, () => {});
    });
  }

  /**
   * Adds Mᵀ·vectors to the coefficients, lets `between` change each run of them, and replaces the vectors by
   * M·coefficients. For one vector, whose speed is that of memory, the matrix is read only once.
   */
  passThrough(
    vectors: Float64Array,
    { address, stride }: Coefficients,
    between: (first: number, end: number) => void,
  ): Float64Array {
    const kernels = this.#kernels;
    const { multiplyColumns } = kernels.call;
    const [length, count] = [this.#length, vectors.length / this.#length];
    const run = count === 1 ? cachedColumns(length) : Math.max(256, cachedColumns(length));
    return kernels.scoped(() => {
      const [table, input] = [kernels.store(this.#addresses), this.#store(vectors)];
      const output = kernels.zeros(count * this.#stride);
      for (let first = 0; first < this.columns; first += run) {
        const columns = Math.min(run, this.columns - first);
        multiplyColumns(table + 4 * first, columns, this.#stride, input, count, address + 8 * first, stride, 1);
        between(first, first + columns);
        multiplyColumns(table + 4 * first, columns, this.#stride, output, count, address + 8 * first, stride, 0);
      }
      for (let i = 0; i < count; i++) vectors.set(kernels.view(output + 8 * i * this.#stride, length), i * length);
      return vectors;
    });
  }

  #store(vectors: Float64Array): number {
    const [length, stride, count] = [this.#length, this.#stride, vectors.length / this.#length];
    const address = this.#kernels.allocate(count * stride);
    const stored = this.#kernels.view(address, count * stride);
    for (let i = 0; i < count; i++) {
      stored[(i + 1) * stride - 1] = 0;
      stored.set(vectors.subarray(i * length, (i + 1) * length), i * stride);
    }
    return address;
  }

  #register(address: number, count: number): void {
    const addresses = new Int32Array(this.columns + count);
    addresses.set(this.#addresses);
    for (let i = 0; i < count; i++) addresses[this.columns + i] = address + 8 * i * this.#stride;
    this.#addresses = addresses;
  }
}
