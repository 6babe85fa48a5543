import type { TriangleMesh } from "../../../data/closed-shapes.ts";
import { checkMeshArrays } from "../../../data/mesh-faces.ts";
import { dropCollapsed, dropRepeatedFaces, weldSeams } from "./duplicates.ts";
import { findPatches, flipFaces } from "./edges.ts";
import { closeHoles } from "./holes.ts";
import { counted, Mending, type MeshNaming } from "./mending.ts";
import { windShells } from "./shells.ts";

function windAlike(mesh: Mending): void {
  const { isOdd, twist } = findPatches(mesh.edges);
  if (twist >= 0) {
    mesh.refuse(
      `the surface has no inside: it is twisted, or its faces join wrongly, at ${mesh.place(mesh.indices[twist])}.`,
    );
  }
  const count = isOdd.reduce((sum, odd) => sum + odd, 0);
  if (count === 0) return;
  const place = mesh.place(mesh.indices[3 * isOdd.indexOf(1)]);
  flipFaces(mesh.indices, (face) => isOdd[face] === 1);
  mesh.change(mesh.indices, `Turned over ${counted(count, "face")} wound against the others, first at ${place}.`);
}

function withoutUnusedVertices({ positions, indices }: TriangleMesh): TriangleMesh {
  const isUsed = new Uint8Array(positions.length / 3);
  for (const vertex of indices) isUsed[vertex] = 1;
  if (!isUsed.includes(0)) return { positions, indices };
  let count = 0;
  const renumbered = Uint32Array.from(isUsed, (used) => (used ? count++ : 0));
  return {
    positions: positions.filter((_, i) => isUsed[Math.floor(i / 3)]),
    indices: indices.map((vertex) => renumbered[vertex]),
  };
}

/**
 * Makes a mesh closed and wound outward. It welds duplicate vertices, drops repeated faces, closes small holes and
 * keeps cavities. The remaining faces keep their order, and new ones follow them.
 *
 * @returns the mesh, and a note for people on each repair
 * @throws InputError with the cause and the place, where the mesh bounds no clear volume
 */
export function closeMesh(given: TriangleMesh, naming: MeshNaming = {}): { mesh: TriangleMesh; notes: string[] } {
  checkMeshArrays(given);
  const mesh = new Mending(given.positions, Uint32Array.from(given.indices), naming);
  dropCollapsed(mesh);
  weldSeams(mesh);
  dropRepeatedFaces(mesh);
  if (mesh.indices.length === 0) mesh.refuse("no face has three different vertices.");
  windAlike(mesh);
  closeHoles(mesh);
  windShells(mesh);
  return { mesh: withoutUnusedVertices(mesh), notes: mesh.notes };
}
