import { cellAt, meshShape, type VoxelMesh, voxelCount } from "../../../../data/voxels.ts";
import { cellCentres } from "../../../../inversion/voxels/surface.ts";
import { InputError } from "../../../../numerics/errors.ts";
import type { VoxelRequest } from "../../../invert/voxels/method.ts";
import { editedValues } from "../../../study/voxel-edits.ts";
import type { Session } from "../../session.ts";

/** m. Edges that have passed through a file may differ by this. */
const SAME_EDGE = 1e-3;

function isSameMesh(one: VoxelMesh, other: VoxelMesh): boolean {
  return (["x", "y", "z"] as const).every(
    (axis) =>
      one[axis].length === other[axis].length &&
      one[axis].every((edge, index) => Math.abs(edge - other[axis][index]) < SAME_EDGE),
  );
}

/** With its edits, in kg/m³ or SI. On another mesh each cell takes the value at its centre, and 0 where there is none. */
export function priorOn(
  mesh: VoxelMesh,
  { entry, edits }: NonNullable<VoxelRequest["prior"]>,
  { holdings }: Session,
): { values: Float64Array; description: string } {
  const { mesh: own, values: read } = holdings.data(entry.id, "voxels");
  if (!read) throw new InputError(`The prior, ${entry.name}, is a mesh without values.`);
  const values = editedValues(edits, read);
  const description = entry.name + (edits.cutOff || edits.painted ? ", as edited" : "");
  if (isSameMesh(mesh, own)) return { values, description };
  const cells = (["x", "y", "z"] as const).map((axis) => cellCentres(mesh[axis]).map((at) => cellAt(own[axis], at)));
  if (cells.some((along) => along.every((cell) => cell < 0))) {
    throw new InputError(`The prior, ${entry.name}, lies outside the mesh. Check its coordinates, or choose another.`);
  }
  const [[columns, rows], sampled] = [meshShape(own), new Float64Array(voxelCount(mesh))];
  let cell = 0;
  for (const k of cells[2]) {
    for (const j of cells[1]) {
      for (const i of cells[0]) sampled[cell++] = (Math.min(i, j, k) >= 0 && values[i + columns * (j + rows * k)]) || 0;
    }
  }
  return { values: sampled, description: `${description}, sampled at the centres of this mesh's cells` };
}
