/** The geometry of single faces. */
import { InputError } from "../numerics/errors.ts";
import type { TriangleMesh } from "./closed-shapes.ts";

/** Numbers a face in `packFaces`: three corners, the unit normal, and twice the area. */
export const FACE_VALUES = 13;

export const faceCount = ({ indices }: TriangleMesh): number => indices.length / 3;

/**
 * Each face's corners, outward normal and doubled area. The first corner is the one opposite the longest edge, where
 * a sliver's normal is the most accurate. A face without area has the normal 0.
 */
export function packFaces({ positions, indices }: TriangleMesh): Float64Array {
  const faces = new Float64Array((FACE_VALUES * indices.length) / 3);
  const opposite = (first: number, corner: number): number => {
    const from = 3 * indices[first + ((corner + 1) % 3)];
    const to = 3 * indices[first + ((corner + 2) % 3)];
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) sum += (positions[to + axis] - positions[from + axis]) ** 2;
    return sum;
  };
  for (let first = 0, at = 0; first < indices.length; first += 3, at += FACE_VALUES) {
    let start = opposite(first, 1) > opposite(first, 0) ? 1 : 0;
    if (opposite(first, 2) > opposite(first, start)) start = 2;
    for (let i = 0; i < 9; i++)
      faces[at + i] = positions[3 * indices[first + ((start + Math.floor(i / 3)) % 3)] + (i % 3)];
    for (let axis = 0; axis < 3; axis++) {
      const u = at + ((axis + 1) % 3);
      const v = at + ((axis + 2) % 3);
      faces[at + 9 + axis] =
        (faces[u + 3] - faces[u]) * (faces[v + 6] - faces[v]) - (faces[v + 3] - faces[v]) * (faces[u + 6] - faces[u]);
    }
    const doubleArea = Math.sqrt(faces[at + 9] ** 2 + faces[at + 10] ** 2 + faces[at + 11] ** 2);
    for (let axis = 0; axis < 3 && doubleArea > 0; axis++) faces[at + 9 + axis] /= doubleArea;
    faces[at + 12] = doubleArea;
  }
  return faces;
}

/** The length of the packed face's edge from `corner` to the next. Edge 1 is the longest. */
export function edgeLength(faces: Float64Array, at: number, corner: number): number {
  const from = at + 3 * corner;
  const to = at + 3 * ((corner + 1) % 3);
  return Math.sqrt(
    (faces[to] - faces[from]) ** 2 + (faces[to + 1] - faces[from + 1]) ** 2 + (faces[to + 2] - faces[from + 2]) ** 2,
  );
}

/** Six times the signed volume between a packed face and a point. */
export function coneVolume(faces: Float64Array, at: number, apex: ArrayLike<number>): number {
  let height = 0;
  for (let axis = 0; axis < 3; axis++) height += faces[at + 9 + axis] * (faces[at + axis] - apex[axis]);
  return height * faces[at + 12];
}

/** The lowest and highest x, then y, then z. */
export function boundingBox(positions: Float64Array): Float64Array {
  const box = Float64Array.of(Infinity, -Infinity, Infinity, -Infinity, Infinity, -Infinity);
  for (let i = 0; i < positions.length; i++) {
    const low = 2 * (i % 3);
    box[low] = Math.min(box[low], positions[i]);
    box[low + 1] = Math.max(box[low + 1], positions[i]);
  }
  return box;
}

export function checkMeshArrays({ positions, indices }: TriangleMesh): void {
  if (positions.length % 3 || indices.length % 3 || indices.length === 0) {
    throw new InputError("A mesh needs three numbers a vertex, and faces of three indices each.");
  }
  const broken = positions.findIndex((value) => !Number.isFinite(value));
  if (broken >= 0) throw new InputError(`The mesh's vertex of index ${Math.floor(broken / 3)} is not finite.`);
  const stray = indices.find((index) => !(index >= 0 && 3 * index < positions.length));
  if (stray !== undefined) {
    throw new InputError(`The mesh has ${positions.length / 3} vertices, counted from 0, but a face names ${stray}.`);
  }
}
