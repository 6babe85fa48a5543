import type { TriangleMesh } from "../../data/closed-shapes.ts";
import { FACE_VALUES, faceCount, packFaces } from "../../data/mesh-faces.ts";
import type { Skin } from "./solid.ts";

export function skinOf(mesh: TriangleMesh): Skin {
  const faces = packFaces(mesh);
  const byFace = (value: (at: number) => number): Float64Array =>
    new Float64Array(faceCount(mesh)).map((_, face) => value(FACE_VALUES * face));
  const [x, y, z] = [0, 1, 2].map((axis) =>
    byFace((at) => (faces[at + axis] + faces[at + 3 + axis] + faces[at + 6 + axis]) / 3),
  );
  const normals = new Float64Array(3 * x.length).map((_, i) => faces[FACE_VALUES * Math.floor(i / 3) + 9 + (i % 3)]);
  return { mesh, centres: { x, y, z }, normals, areas: byFace((at) => faces[at + 12] / 2) };
}

const GOLDEN = (1 + Math.sqrt(5)) / 2;
const CORNERS = [-1, 1].flatMap((short) =>
  [-GOLDEN, GOLDEN].flatMap((long) => [
    [0, short, long],
    [short, long, 0],
    [long, 0, short],
  ]),
);

/** The triples of corners that are 2 apart, in the order that faces outward. */
function icosahedronFaces(): number[][] {
  const all = [...CORNERS.keys()];
  const neighbours = (of: number): number[] =>
    all.filter((other) => Math.abs(Math.hypot(...CORNERS[of].map((v, i) => v - CORNERS[other][i])) - 2) < 0.1);
  const facesOutward = ([a, b, c]: number[][]): boolean =>
    a.reduce((sum, v, i) => sum + v * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]), 0) > 0;
  return all
    .flatMap((a) => neighbours(a).flatMap((b) => neighbours(b).map((c) => [a, b, c])))
    .filter(
      ([a, b, c]) => a < b && a < c && neighbours(a).includes(c) && facesOutward([a, b, c].map((i) => CORNERS[i])),
    );
}

/** A subdivided icosahedron of about that many faces, with each vertex at `radius` in its direction. */
export function starMesh(faces: number, radius: (x: number, y: number, z: number) => number): TriangleMesh {
  const steps = Math.max(1, Math.round(Math.sqrt(faces / 20)));
  const [positions, indices, known]: [number[], number[], Map<string, number>] = [[], [], new Map()];
  for (const corners of icosahedronFaces()) {
    const vertex = (i: number, j: number): number => {
      const weights = [steps - i - j, i, j];
      const key = String(corners.flatMap((corner, k) => (weights[k] ? `${corner}×${weights[k]}` : [])).sort());
      if (!known.has(key)) {
        const point = [0, 1, 2].map((axis) =>
          corners.reduce((sum, corner, k) => sum + weights[k] * CORNERS[corner][axis], 0),
        );
        const [x, y, z] = point.map((value) => value / Math.hypot(...point));
        const length = radius(x, y, z);
        known.set(key, known.size);
        positions.push(length * x, length * y, length * z);
      }
      return known.get(key) as number;
    };
    let below = Array.from({ length: steps + 1 }, (_, i) => vertex(i, 0));
    for (let j = 1; j <= steps; j++) {
      const row = below.slice(1).map((_, i) => vertex(i, j));
      for (let i = 0; i < row.length; i++) {
        indices.push(below[i], below[i + 1], row[i]);
        if (i > 0) indices.push(below[i], row[i], row[i - 1]);
      }
      below = row;
    }
  }
  return { positions: Float64Array.from(positions), indices: Uint32Array.from(indices) };
}
