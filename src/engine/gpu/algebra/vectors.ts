import type { Scalar, Vectors } from "../../algebra.ts";
import { type Commands, groupsFor } from "../commands.ts";
import type { Workspace } from "./workspace.ts";

/** A long sum of squares is shared among workgroups, in pieces of at least this length. */
const SHORTEST_PIECE = 8192;
const MOST_PIECES = 64;

/** Where a vector starts, in values. */
export interface Place {
  readonly buffer: GPUBuffer;
  readonly first: number;
}

export class DeviceVectors implements Vectors {
  readonly length: number;
  readonly #space: Workspace;
  #buffer: GPUBuffer;
  count = 1;

  constructor(space: Workspace, length: number) {
    this.length = length;
    this.#space = space;
    this.#buffer = space.upload(new Float32Array(length));
  }

  at(vector: number): Place {
    return { buffer: this.#buffer, first: vector * this.length };
  }

  write(values: Float64Array): void {
    if (4 * values.length > this.#buffer.size) {
      this.#space.free(this.#buffer);
      this.#buffer = this.#space.allocate(values.length);
    }
    this.#space.write(this.#buffer, values);
    this.count = values.length / this.length;
  }

  read(): Promise<Float64Array> {
    return this.#space.read(this.count * this.length, () => this.#buffer);
  }
}

export const startOf = (buffer: GPUBuffer): Place => ({ buffer, first: 0 });

export const placeOf = ({ list, index }: Scalar<DeviceVectors>): Place => ({ buffer: list.at(0).buffer, first: index });

/** Scales a vector to unit length, and writes the length that it had to `norm`. */
export function queueNormalize(commands: Commands, { buffer, first }: Place, length: number, norm?: Place): void {
  const piece = Math.max(SHORTEST_PIECE, Math.ceil(length / MOST_PIECES));
  const pieces = Math.ceil(length / piece);
  const squares = commands.buffer(4 * pieces);
  const shape = { length: piece, columns: pieces, vectors: 1, firstEntry: first, endEntry: first + length };
  const params = { ...shape, firstValue: first, valueStep: piece, firstResult: 0, resultStride: 0 };
  commands.dispatch("dotColumns", params, [buffer, buffer, squares], [pieces, 1]);
  const scalar = norm ?? startOf(commands.buffer(4));
  const scaling = { length, firstValue: first, pieces, scalar: scalar.first };
  commands.dispatch("normalizeVector", scaling, [squares, buffer, scalar.buffer], groupsFor(length));
}

/** result ← weights ∘ values − scalar·result */
export function queueWeigh(
  commands: Commands,
  weights: DeviceVectors,
  values: Place,
  result: Place,
  scalar: Place,
): void {
  const { length } = weights;
  const params = { length, firstValue: values.first, firstResult: result.first, scalar: scalar.first };
  const buffers = [weights.at(0).buffer, values.buffer, scalar.buffer, result.buffer];
  commands.dispatch("weighVector", params, buffers, groupsFor(length));
}
