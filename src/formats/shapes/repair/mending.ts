import { InputError } from "../../../numerics/errors.ts";
import { Edges } from "./edges.ts";

export interface MeshNaming {
  /** Of the file, for messages. */
  readonly name?: string;
  /** The number that messages give the first vertex. */
  readonly firstIndex?: number;
}

export const counted = (count: number, one: string, many = `${one}s`): string => `${count} ${count === 1 ? one : many}`;

/** A mesh under repair, and what has been done to it. */
export class Mending {
  readonly notes: string[] = [];
  edges: Edges;
  readonly positions: Float64Array;
  readonly #naming: MeshNaming;

  constructor(positions: Float64Array, indices: Uint32Array, naming: MeshNaming) {
    this.positions = positions;
    this.#naming = naming;
    this.edges = new Edges(indices, positions.length / 3);
  }

  get indices(): Uint32Array {
    return this.edges.indices;
  }

  change(indices: Uint32Array, note: string): void {
    this.edges = new Edges(indices, this.positions.length / 3);
    this.notes.push(note);
  }

  place(vertex: number): string {
    const coordinates = [...this.positions.subarray(3 * vertex, 3 * vertex + 3)].map((value) =>
      Number(value.toPrecision(7)),
    );
    return `vertex ${vertex + (this.#naming.firstIndex ?? 0)} (${coordinates.join(", ")})`;
  }

  refuse(cause: string): never {
    throw new InputError(`${this.#naming.name ?? "The mesh"}: ${cause}`);
  }
}
