/** Vertices and faces that are there twice. */
import { boundingBox } from "../../../data/mesh-faces.ts";
import { faceOf, keepFaces } from "./edges.ts";
import { counted, type Mending } from "./mending.ts";
import { distanceBetween } from "./polygon.ts";

/** Of the body's size: the last digit of coordinates that are written with six. */
const WELD = 3e-6;
/** Along which few vertices of a regular mesh line up. */
const SWEEP = [0.7236067977, 0.5257311121, 0.4472135955];

export function dropCollapsed(mesh: Mending): void {
  const { indices } = mesh;
  const kept = keepFaces(indices, (face) => {
    const at = 3 * face;
    return indices[at] !== indices[at + 1] && indices[at + 1] !== indices[at + 2] && indices[at + 2] !== indices[at];
  });
  const dropped = (indices.length - kept.length) / 3;
  if (dropped > 0) mesh.change(kept, `Dropped ${counted(dropped, "face")} with a repeated vertex.`);
}

/** Only along open edges, so that parts which merely touch stay apart. */
export function weldSeams(mesh: Mending): void {
  const { positions, indices, edges } = mesh;
  const open = edges.irregular().filter((side) => edges.sharing(side).length % 2 === 1);
  if (open.length === 0) return;
  const box = boundingBox(positions);
  let reach = WELD * Math.hypot(box[1] - box[0], box[3] - box[2], box[5] - box[4]);
  for (const side of open)
    reach = Math.min(reach, distanceBetween(positions, indices[side], edges.end(side)) / 4 || reach);
  const keys = new Float64Array(positions.length / 3).map((_, vertex) =>
    SWEEP.reduce((sum, weight, axis) => sum + weight * positions[3 * vertex + axis], 0),
  );
  const sorted = [...new Set(open.flatMap((side) => [indices[side], edges.end(side)]))].sort(
    (a, b) => keys[a] - keys[b],
  );
  const targets = new Uint32Array(keys.length).map((_, vertex) => vertex);
  const kept: number[] = [];
  for (const vertex of sorted) {
    for (let i = kept.length - 1; i >= 0 && keys[vertex] - keys[kept[i]] <= reach; i--) {
      if (distanceBetween(positions, vertex, kept[i]) <= reach) targets[vertex] = kept[i];
    }
    if (targets[vertex] === vertex) kept.push(vertex);
  }
  const welded = sorted.length - kept.length;
  if (welded === 0) return;
  mesh.change(
    indices.map((vertex) => targets[vertex]),
    `Welded ${counted(welded, "duplicate vertex", "duplicate vertices")}.`,
  );
  dropCollapsed(mesh);
}

/** Copies of a face count once. Two back to back are a wall between parts, and cancel. */
export function dropRepeatedFaces(mesh: Mending): void {
  const { indices, edges } = mesh;
  const groups = new Map<string, { face: number; sense: number }[]>();
  for (const face of new Set(edges.irregular().map(faceOf))) {
    const [a, b, c] = indices.subarray(3 * face, 3 * face + 3);
    const key = String([a, b, c].sort((u, v) => u - v));
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push({ face, sense: Math.sign(b - a) * Math.sign(c - b) * Math.sign(c - a) });
  }
  const dropped = new Set<number>();
  for (const group of groups.values()) {
    const sense = Math.sign(group.reduce((sum, own) => sum + own.sense, 0));
    const kept = group.find((own) => own.sense === sense);
    for (const own of group) if (own !== kept) dropped.add(own.face);
  }
  if (dropped.size === 0) return;
  if (3 * dropped.size === indices.length)
    mesh.refuse("every face is there twice, back to back. Export the mesh with one side only.");
  mesh.change(
    keepFaces(indices, (face) => !dropped.has(face)),
    `Dropped ${counted(dropped.size, "repeated face")}.`,
  );
}
