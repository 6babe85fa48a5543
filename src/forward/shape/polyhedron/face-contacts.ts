/** Finds the stations that lie on a mesh, or close to it. */
import { edgeLength, FACE_VALUES } from "../../../data/mesh-faces.ts";
import type { Points } from "../../../data/stations.ts";
import type { Faces } from "../../../engine/jobs.ts";
import { type BoxNode, type BoxTree, buildBoxTree } from "../../zones/box-tree.ts";

export interface FaceContacts {
  /** Within `CLOSE` of a face, or on it. */
  readonly close: number[];
  /** For each station on the surface: the outward normal, or nothing where faces meet at an angle. */
  readonly touching: Map<number, Float64Array | undefined>;
}

/** Of a face's longest edge. Nearer than this to an edge, f32 cannot place a station well enough for the tensor. */
const CLOSE = 0.03;
const COPLANAR = 1e-10;
const LEAF_FACES = 8;

const trees = new WeakMap<Float64Array, BoxTree>();

function treeOf({ faces, contact }: Faces): BoxTree {
  const known = trees.get(faces);
  if (known) return known;
  const boxes = new Float64Array((6 * faces.length) / FACE_VALUES);
  for (let at = 0, to = 0; at < faces.length; at += FACE_VALUES) {
    const margin = CLOSE * edgeLength(faces, at, 1) + contact;
    for (let i = at; i < at + 3; i++) {
      boxes[to++] = Math.min(faces[i], faces[i + 3], faces[i + 6]) - margin;
      boxes[to++] = Math.max(faces[i], faces[i + 3], faces[i + 6]) + margin;
    }
  }
  const tree = buildBoxTree(boxes, (count) => count <= LEAF_FACES);
  trees.set(faces, tree);
  return tree;
}

function distanceToFace(faces: Float64Array, at: number, x: number, y: number, z: number): number {
  const nx = faces[at + 9];
  const ny = faces[at + 10];
  const nz = faces[at + 11];
  let squared = Infinity;
  for (let corner = 0; corner < 3; corner++) {
    const from = at + 3 * corner;
    const to = at + 3 * ((corner + 1) % 3);
    const ex = faces[to] - faces[from];
    const ey = faces[to + 1] - faces[from + 1];
    const ez = faces[to + 2] - faces[from + 2];
    const px = x - faces[from];
    const py = y - faces[from + 1];
    const pz = z - faces[from + 2];
    if (px * (ey * nz - ez * ny) + py * (ez * nx - ex * nz) + pz * (ex * ny - ey * nx) < 0) continue;
    const t = Math.min(1, Math.max(0, (px * ex + py * ey + pz * ez) / (ex * ex + ey * ey + ez * ez)));
    squared = Math.min(squared, (px - t * ex) ** 2 + (py - t * ey) ** 2 + (pz - t * ez) ** 2);
  }
  if (squared < Infinity) return Math.sqrt(squared);
  return Math.abs(nx * (x - faces[at]) + ny * (y - faces[at + 1]) + nz * (z - faces[at + 2]));
}

export function faceContacts(mesh: Faces, stations: Points): FaceContacts {
  const { faces, contact } = mesh;
  const { root, order } = treeOf(mesh);
  const found: FaceContacts = { close: [], touching: new Map() };

  function touch(station: number, normal: Float64Array): void {
    const earlier = found.touching.has(station) ? found.touching.get(station) : normal;
    const isFlat = earlier?.every((value, axis) => Math.abs(value - normal[axis]) < COPLANAR);
    found.touching.set(station, isFlat ? earlier : undefined);
  }

  function search({ box, first, end, children }: BoxNode, station: number, x: number, y: number, z: number): void {
    if (x < box[0] || x > box[1] || y < box[2] || y > box[3] || z < box[4] || z > box[5]) return;
    for (const child of children) search(child, station, x, y, z);
    for (let i = first; i < end && children.length === 0; i++) {
      const at = FACE_VALUES * order[i];
      const distance = distanceToFace(faces, at, x, y, z);
      if (distance > CLOSE * edgeLength(faces, at, 1) + contact) continue;
      if (found.close.at(-1) !== station) found.close.push(station);
      if (distance <= contact) touch(station, faces.subarray(at + 9, at + 12));
    }
  }

  for (let i = 0; i < stations.x.length; i++) search(root, i, stations.x[i], stations.y[i], stations.z[i]);
  return found;
}
