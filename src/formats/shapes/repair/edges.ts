/** Side i of a mesh runs from its corner `indices[i]` to the next corner of that face. */

export const faceOf = (side: number): number => Math.floor(side / 3);

export class Edges {
  readonly indices: Uint32Array;
  /** The next side on the same edge, round and round. */
  readonly #around: Int32Array;

  constructor(indices: Uint32Array, vertexCount: number) {
    this.indices = indices;
    const around = new Int32Array(indices.length).map((_, side) => side);
    const lower = (side: number): number => Math.min(indices[side], this.end(side));
    const [firsts, nexts] = [new Int32Array(vertexCount).fill(-1), new Int32Array(indices.length)];
    for (let side = 0; side < indices.length; side++) {
      nexts[side] = firsts[lower(side)];
      firsts[lower(side)] = side;
    }
    const latest = new Int32Array(vertexCount).fill(-1);
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      for (let side = firsts[vertex]; side >= 0; side = nexts[side]) {
        const higher = indices[side] + this.end(side) - vertex;
        const other = latest[higher];
        if (other >= 0 && lower(other) === vertex) {
          around[side] = around[other];
          around[other] = side;
        }
        latest[higher] = side;
      }
    }
    this.#around = around;
  }

  end(side: number): number {
    return this.indices[side % 3 === 2 ? side - 2 : side + 1];
  }

  /** The other side of an edge between just two faces, or −1. */
  mate(side: number): number {
    const other = this.#around[side];
    return other !== side && this.#around[other] === side ? other : -1;
  }

  /** All sides on this one's edge, itself first. */
  sharing(side: number): number[] {
    const sides = [side];
    for (let other = this.#around[side]; other !== side; other = this.#around[other]) sides.push(other);
    return sides;
  }

  /** The sides without a mate. */
  irregular(): number[] {
    const sides: number[] = [];
    for (let side = 0; side < this.indices.length; side++) if (this.mate(side) < 0) sides.push(side);
    return sides;
  }

  /** How many more of these sides of one edge run like the first than against it. */
  balance(sides: readonly number[]): number {
    return sides.reduce((sum, side) => sum + (this.indices[side] === this.indices[sides[0]] ? 1 : -1), 0);
  }
}

export function keepFaces(indices: Uint32Array, isKept: (face: number) => boolean): Uint32Array {
  return indices.filter((_, side) => isKept(faceOf(side)));
}

/** Reverses the chosen faces, in place. */
export function flipFaces(indices: Uint32Array, isFlipped: (face: number) => boolean): void {
  for (let at = 0; at < indices.length; at += 3) if (isFlipped(at / 3)) indices.subarray(at + 1, at + 3).reverse();
}

export interface Patches {
  /** For each face: its patch, and 1 if it is wound against most of that. */
  readonly labels: Int32Array;
  readonly isOdd: Uint8Array;
  readonly count: number;
  /** A side at which a patch turns out to have only one face, like Möbius' strip; else −1. */
  readonly twist: number;
}

/** Groups the faces that hang together by edges of two faces. */
export function findPatches(edges: Edges): Patches {
  const faces = edges.indices.length / 3;
  const [labels, isOdd] = [new Int32Array(faces).fill(-1), new Uint8Array(faces)];
  let [count, twist] = [0, -1];
  for (let seed = 0; seed < faces; seed++) {
    if (labels[seed] >= 0) continue;
    const members = [seed];
    labels[seed] = count;
    for (const face of members) {
      for (let side = 3 * face; side < 3 * face + 3; side++) {
        const mate = edges.mate(side);
        if (mate < 0) continue;
        const odd = isOdd[face] ^ Number(edges.indices[side] === edges.indices[mate]);
        if (labels[faceOf(mate)] < 0) {
          labels[faceOf(mate)] = count;
          isOdd[faceOf(mate)] = odd;
          members.push(faceOf(mate));
        } else if (isOdd[faceOf(mate)] !== odd) twist = side;
      }
    }
    if (2 * members.reduce((sum, face) => sum + isOdd[face], 0) > members.length)
      for (const face of members) isOdd[face] ^= 1;
    count++;
  }
  return { labels, isOdd, count, twist };
}
