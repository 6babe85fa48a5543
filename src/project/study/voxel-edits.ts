/** A voxel model's cut-off and painted cells, which are held apart from its file's values. */
import { range } from "d3";
import type { Vector } from "../../data/magnetism.ts";
import { meshShape, type VoxelMesh } from "../../data/voxels.ts";
import type { ImportSpec, PaintedCells } from "./imports.ts";

/** In kg/m³ or SI. Painted cells escape the cut-off, and air stays air. */
export function editedValues(
  { cutOff = 0, painted, scale }: Pick<ImportSpec, "cutOff" | "painted" | "scale">,
  read: Float64Array,
): Float64Array {
  if (scale === 1 && !cutOff && !painted) return read;
  const values = read.map((value) => (Math.abs(value) < cutOff ? 0 : value * scale));
  painted?.cells.forEach((cell, index) => {
    if (Number.isFinite(values[cell])) values[cell] = painted.values[index] * scale;
  });
  return values;
}

/** Gives cells a value in the file's unit, or without one their own again. */
export function paintCells(
  before: PaintedCells | undefined,
  cells: Iterable<number>,
  value: number | undefined,
): PaintedCells | undefined {
  const all = new Map(Array.from(before?.cells ?? [], (cell, index) => [cell, before?.values[index] ?? 0]));
  for (const cell of cells) {
    if (value === undefined) all.delete(cell);
    else all.set(cell, value);
  }
  const sorted = Uint32Array.from(all.keys()).sort();
  return all.size > 0 ? { cells: sorted, values: Float64Array.from(sorted, (cell) => all.get(cell) ?? 0) } : undefined;
}

/**
 * The cells that an ellipsoid touches.
 *
 * @param reach - its semi-axes along easting, northing and upward; m
 */
export function cellsWithin(mesh: VoxelMesh, centre: Vector, reach: Vector): number[] {
  const [columns, rows] = meshShape(mesh);
  const [across, along, up] = [mesh.x, mesh.y, mesh.z].map((edges, axis) =>
    range(edges.length - 1)
      .map((cell) => {
        const gap = Math.max(edges[cell] - centre[axis], centre[axis] - edges[cell + 1], 0);
        return { cell, square: (gap / reach[axis]) ** 2 };
      })
      .filter(({ square }) => square < 1),
  );
  return up.flatMap((z) =>
    along.flatMap((y) =>
      across.filter((x) => x.square + y.square + z.square < 1).map((x) => x.cell + columns * (y.cell + rows * z.cell)),
    ),
  );
}
