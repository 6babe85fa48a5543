/** Lets some faces of a mesh stand for all. */
import type { TriangleMesh } from "../../../data/closed-shapes.ts";

const GOLDEN_FRACTION = (Math.sqrt(5) - 1) / 2;

/** Of the smoothing: the most passes, and the most faces that they visit in all. */
const MOST_PASSES = 20;
const MOST_VISITS = 1e7;

export interface Thinning {
  /** The faces that are computed, rising. */
  readonly faces: Int32Array;
  /** For each face of the mesh, the place among `faces` of one that is few faces away. */
  readonly nearest: Int32Array;
}

/** The corners at each vertex, as linked lists that end in −1. */
function cornerLists({ positions, indices }: TriangleMesh): { first: Int32Array; next: Int32Array } {
  const [first, next] = [new Int32Array(positions.length / 3).fill(-1), new Int32Array(indices.length)];
  for (const [corner, vertex] of indices.entries()) [next[corner], first[vertex]] = [first[vertex], corner];
  return { first, next };
}

/** About `count` faces, spread over the mesh, and at least one on each of its separate parts. */
export function thin(mesh: TriangleMesh, count: number): Thinning {
  const total = mesh.indices.length / 3;
  if (count >= total) {
    const all = new Int32Array(total).map((_, face) => face);
    return { faces: all, nearest: all };
  }
  const { first, next } = cornerLists(mesh);
  const [source, queue] = [new Int32Array(total).fill(-1), new Int32Array(total)];
  let [head, tail] = [0, 0];
  const reach = (face: number, from: number): void => {
    if (source[face] >= 0) return;
    source[face] = from;
    queue[tail++] = face;
  };
  const flood = (): void => {
    for (; head < tail; head++) {
      for (let own = 3 * queue[head]; own < 3 * queue[head] + 3; own++) {
        for (let corner = first[mesh.indices[own]]; corner >= 0; corner = next[corner]) {
          reach(Math.floor(corner / 3), source[queue[head]]);
        }
      }
    }
  };
  for (let index = 0; index < count; index++) {
    // One from each run of faces. An even stride could fall in step with a mesh's rows.
    const [start, end] = [index, index + 1].map((run) => Math.floor((run * total) / count));
    const face = start + Math.floor(((index * GOLDEN_FRACTION) % 1) * (end - start));
    reach(face, face);
  }
  flood();
  for (let face = source.indexOf(-1); face >= 0; face = source.indexOf(-1, face)) {
    reach(face, face);
    flood();
  }
  const faces = source.filter((from, face) => from === face);
  const places = new Int32Array(total);
  for (const [place, face] of faces.entries()) places[face] = place;
  return { faces, nearest: source.map((from) => places[from]) };
}

/** One value a face, from those of the computed ones. */
export function spread({ nearest }: Thinning, values: Float64Array): Float64Array {
  return new Float64Array(nearest.length).map((_, face) => values[nearest[face]]);
}

/** The same, with the steps between the patches evened out. The computed faces keep their values. */
export function interpolate(
  { positions, indices }: TriangleMesh,
  thinning: Thinning,
  values: Float64Array,
): Float64Array {
  const [all, { faces }] = [spread(thinning, values), thinning];
  if (faces.length === all.length) return all;
  const [sums, counts] = [new Float64Array(positions.length / 3), new Float64Array(positions.length / 3)];
  for (const vertex of indices) counts[vertex]++;
  const atCorner = (corner: number): number => sums[indices[corner]] / counts[indices[corner]];
  const passes = Math.min(MOST_PASSES, all.length / faces.length / 2, MOST_VISITS / all.length);
  for (let pass = 0; pass < passes; pass++) {
    sums.fill(0);
    for (let corner = 0; corner < indices.length; corner++) sums[indices[corner]] += all[Math.floor(corner / 3)];
    for (let face = 0; face < all.length; face++)
      all[face] = (atCorner(3 * face) + atCorner(3 * face + 1) + atCorner(3 * face + 2)) / 3;
    for (const [place, face] of faces.entries()) all[face] = values[place];
  }
  return all;
}
