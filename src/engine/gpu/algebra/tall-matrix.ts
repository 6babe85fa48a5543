import type { Scalar, TallMatrix } from "../../algebra.ts";
import { type Commands, flatGroups, groupsFor } from "../commands.ts";
import { type DeviceVectors, type Place, placeOf, queueNormalize, startOf } from "./vectors.ts";
import { type Workspace, zeros } from "./workspace.ts";

const TILE_BYTES = 32 * 2 ** 20;
/** Tiles double in size from this many columns, so that a small matrix stays small. */
const FIRST_TILE_COLUMNS = 256;
/** A sum of columns is sliced until it has this many invocations, each of which adds some columns at least. */
const BUSY_INVOCATIONS = 2 ** 15;
const FEWEST_SLICE_COLUMNS = 64;

interface Tile {
  readonly buffer: GPUBuffer;
  readonly firstColumn: number;
  readonly capacity: number;
}

/** Columns in tiles that each fit one binding. */
export class GpuTallMatrix implements TallMatrix {
  readonly #space: Workspace;
  readonly #length: number;
  readonly #tiles: Tile[] = [];
  readonly #ones: GPUBuffer;
  #columns = 0;

  constructor(space: Workspace, length: number) {
    this.#space = space;
    this.#length = length;
    this.#ones = space.upload(new Float32Array(Math.ceil(BUSY_INVOCATIONS / length)).fill(1));
  }

  clear(): void {
    for (const { buffer } of this.#tiles.splice(0)) this.#space.free(buffer);
    this.#columns = 0;
  }

  /** Appends columns from the host. */
  load(values: Float64Array): void {
    for (const [tile, to, from, count] of this.#claim(values.length / this.#length)) {
      this.#space.write(tile, values.subarray(from, from + count), to);
    }
  }

  append(vectors: DeviceVectors): Promise<void> {
    return this.#space.submit(0, (commands) => this.#queueAppend(commands, vectors.at(0), vectors.count));
  }

  /** Gram–Schmidt always runs twice, since only a read-back could tell that once was enough. */
  async appendOrthonormal(vectors: DeviceVectors, norm?: Scalar<DeviceVectors>): Promise<void> {
    for (let index = 0; index < vectors.count; index++) {
      const vector = vectors.at(index);
      await this.#space.submit(4 * this.#length * this.#columns, (commands) => {
        for (let round = 0; round < 2; round++) {
          this.queueCombine(commands, this.queueDots(commands, vector), vector, { isSubtracted: 1 });
        }
        queueNormalize(commands, vector, this.#length, norm && placeOf(norm));
        this.#queueAppend(commands, vector, 1);
      });
    }
  }

  dots(vectors: DeviceVectors): Promise<Float64Array> {
    const { count } = vectors;
    return this.#space.read(count * this.#columns, (commands) => this.queueDots(commands, vectors.at(0), count));
  }

  combine(coefficients: Float64Array): Promise<Float64Array> {
    return this.#space.read(this.#length, (commands) => {
      const sum = zeros(commands, this.#length);
      this.queueCombine(commands, commands.upload(new Float32Array(coefficients)), startOf(sum), {
        count: coefficients.length,
      });
      return sum;
    });
  }

  /** The buffer that will hold Mᵀ·vectors. */
  queueDots(commands: Commands, { buffer: values, first }: Place, vectors = 1): GPUBuffer {
    const [length, resultStride] = [this.#length, this.#columns];
    const dots = commands.buffer(4 * vectors * resultStride);
    for (const { buffer, firstColumn, capacity } of this.#tiles) {
      if (firstColumn > 0 && vectors > 1) commands.submit();
      const columns = Math.min(capacity, this.#columns - firstColumn);
      const shape = { length, columns, vectors, firstEntry: 0, endEntry: columns * length };
      const params = { ...shape, firstValue: first, valueStep: 0, firstResult: firstColumn, resultStride };
      commands.dispatch("dotColumns", params, [buffer, values, dots], flatGroups(columns * vectors));
    }
    return dots;
  }

  /** Adds the first `count` columns, times their coefficients, to a vector. */
  queueCombine(
    commands: Commands,
    coefficients: GPUBuffer,
    sum: Place,
    { count = this.#columns, isSubtracted = 0 } = {},
  ): void {
    const length = this.#length;
    const slices = Math.max(1, Math.floor(Math.min(BUSY_INVOCATIONS / length, count / FEWEST_SLICE_COLUMNS)));
    const sums = slices > 1 ? startOf(zeros(commands, slices * length)) : sum;
    for (const { buffer, firstColumn, capacity } of this.#tiles) {
      const columns = Math.max(0, Math.min(capacity, count - firstColumn));
      const params = { length, columns, slices, firstCoefficient: firstColumn, firstResult: sums.first, isSubtracted };
      commands.dispatch("combineColumns", params, [buffer, coefficients, sums.buffer], groupsFor(slices * length));
    }
    if (slices === 1) return;
    const params = { length, columns: slices, slices: 1, firstCoefficient: 0, firstResult: sum.first, isSubtracted: 0 };
    commands.dispatch("combineColumns", params, [sums.buffer, this.#ones, sum.buffer], groupsFor(length));
  }

  #queueAppend(commands: Commands, { buffer, first }: Place, columns: number): void {
    for (const [tile, to, from, count] of this.#claim(columns)) {
      commands.copy(buffer, tile, 4 * count, 4 * to, 4 * (first + from));
    }
  }

  /** Makes room for more columns, and yields where each run of their values goes. */
  *#claim(columns: number): Generator<[tile: GPUBuffer, to: number, from: number, count: number]> {
    const length = this.#length;
    const most = Math.max(1, Math.floor(Math.min(TILE_BYTES, this.#space.context.bindingBytes) / (4 * length)));
    for (let done = 0; done < columns; ) {
      let tile = this.#tiles.at(-1);
      if (!tile || this.#columns === tile.firstColumn + tile.capacity) {
        const capacity = Math.min(most, Math.max(FIRST_TILE_COLUMNS, this.#columns, columns - done));
        tile = { buffer: this.#space.allocate(capacity * length), firstColumn: this.#columns, capacity };
        this.#tiles.push(tile);
      }
      const used = this.#columns - tile.firstColumn;
      const count = Math.min(columns - done, tile.capacity - used);
      yield [tile.buffer, used * length, done * length, count * length];
      this.#columns += count;
      done += count;
    }
  }
}
