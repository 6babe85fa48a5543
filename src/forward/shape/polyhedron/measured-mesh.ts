/** What is worked out once for a mesh, whatever its density. */
import type { TriangleMesh } from "../../../data/closed-shapes.ts";
import type { Vector } from "../../../data/magnetism.ts";
import { boundingBox, checkMeshArrays, coneVolume, FACE_VALUES, packFaces } from "../../../data/mesh-faces.ts";
import type { Faces } from "../../../engine/jobs.ts";
import { InputError } from "../../../numerics/errors.ts";
import type { Inertia, Sphere } from "../solid.ts";

/** Faces without area are left out. */
export interface MeasuredMesh extends Faces {
  readonly box: Float64Array;
  readonly sphere: Sphere;
  readonly brillouinRadius: number;
  readonly area: number;
  /** At unit density. */
  readonly inertia: Inertia;
}

/** Of the largest coordinate: some hundred roundings. */
const CONTACT = 1e-13;
const REPAIR = "Pass it through closeMesh, which repairs it or tells where it is open.";

const measured = new WeakMap<TriangleMesh, MeasuredMesh>();

/** Every edge is walked as often one way as the other, by a checksum of its ends' coordinates. */
function isClosed({ positions, indices }: TriangleMesh): boolean {
  // Adding 0 turns −0 into 0.
  const words = new Int32Array(Float64Array.from(positions, (value) => value + 0).buffer);
  const [p, q] = [0x2c1b3c6d, 0x297a2d39].map((factor) =>
    new Int32Array(positions.length / 3).map((_, vertex) => {
      let hash = factor;
      for (let i = 6 * vertex; i < 6 * vertex + 6; i++) {
        hash = Math.imul(hash ^ words[i], factor);
        hash ^= hash >>> 15;
      }
      return hash;
    }),
  );
  let sum = 0;
  for (let i = 0; i < indices.length; i++) {
    const next = indices[i % 3 === 2 ? i - 2 : i + 1];
    sum = (sum + Math.imul(p[indices[i]], q[next]) - Math.imul(p[next], q[indices[i]])) | 0;
  }
  return sum === 0;
}

function withArea(faces: Float64Array): Float64Array {
  let end = 0;
  for (let at = 0; at < faces.length; at += FACE_VALUES) {
    if (faces[at + 12] === 0) continue;
    if (end < at) faces.copyWithin(end, at, at + FACE_VALUES);
    end += FACE_VALUES;
  }
  return end < faces.length ? faces.slice(0, end) : faces;
}

/** Sums the tetrahedra between the faces and the centre. */
function inertiaOf(faces: Float64Array, centre: Vector): Inertia {
  const [first, second, corners] = [[0, 0, 0], new Array<number>(9).fill(0), new Float64Array(12)];
  let volume = 0;
  for (let at = 0; at < faces.length; at += FACE_VALUES) {
    const own = coneVolume(faces, at, centre) / 6;
    volume += own;
    for (let i = 0; i < 9; i++) corners[i] = faces[at + i] - centre[i % 3];
    for (let i = 0; i < 3; i++) {
      corners[9 + i] = corners[i] + corners[3 + i] + corners[6 + i];
      first[i] += (own * corners[9 + i]) / 4;
    }
    for (let from = 0; from < 12; from += 3) {
      for (let i = 0; i < 9; i++) second[i] += (own * corners[from + Math.floor(i / 3)] * corners[from + (i % 3)]) / 20;
    }
  }
  return { volume, mass: volume, first, second };
}

function farthestFrom(positions: Float64Array, [x, y, z]: Vector): number {
  let squared = 0;
  for (let at = 0; at < positions.length; at += 3) {
    squared = Math.max(squared, (positions[at] - x) ** 2 + (positions[at + 1] - y) ** 2 + (positions[at + 2] - z) ** 2);
  }
  return Math.sqrt(squared);
}

/** @throws InputError where the mesh is malformed, open or inside out */
export function measureMesh(mesh: TriangleMesh): MeasuredMesh {
  const known = measured.get(mesh);
  if (known) return known;
  checkMeshArrays(mesh);
  if (!isClosed(mesh)) throw new InputError(`The mesh is open, or its faces are not all wound alike. ${REPAIR}`);
  const faces = withArea(packFaces(mesh));
  const box = boundingBox(mesh.positions);
  const centre: Vector = [(box[0] + box[1]) / 2, (box[2] + box[3]) / 2, (box[4] + box[5]) / 2];
  const inertia = inertiaOf(faces, centre);
  if (!(inertia.volume > 0)) throw new InputError(`The mesh is inside out, or encloses nothing. ${REPAIR}`);
  let area = 0;
  for (let at = 12; at < faces.length; at += FACE_VALUES) area += faces[at] / 2;
  const result = {
    faces,
    contact: CONTACT * Math.max(...box.map(Math.abs)),
    box,
    sphere: { centre, radius: farthestFrom(mesh.positions, centre) },
    brillouinRadius: farthestFrom(mesh.positions, [0, 0, 0]),
    area,
    inertia,
  };
  measured.set(mesh, result);
  return result;
}
