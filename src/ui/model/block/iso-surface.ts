/** Marching cubes (Lorensen and Cline 1987) between the centres of a mesh's cells. */
import { triTable } from "three/addons/objects/MarchingCubes.js";
import { meshShape, type VoxelMesh } from "../../../data/voxels.ts";
import type { Triangles } from "./block-scene.ts";

/** In the table's order. Bits 0, 1 and 2 are the steps along easting, northing and upward. */
const CORNERS = [0, 1, 3, 2, 4, 5, 7, 6];
/** Of each edge in the table's order: the corner that it starts from, as such bits, and its axis. */
const EDGE_STARTS = [0, 1, 2, 0, 4, 5, 6, 4, 0, 1, 3, 2];
const EDGE_AXES = [0, 1, 0, 1, 0, 1, 0, 1, 2, 2, 2, 2];

/**
 * The closed surface round the cells whose values exceed a level, or with `side` −1 fall short of it. Against air (NaN)
 * and the mesh's sides it lies on the cells' faces. It yields after every row, for `inSlices`.
 */
export function* isoSurface(
  mesh: VoxelMesh,
  values: ArrayLike<number>,
  level: number,
  side = 1,
): Generator<void, Triangles> {
  const [columns, rows, levels] = meshShape(mesh);
  const edges = [mesh.x, mesh.y, mesh.z];
  const excess = (i: number, j: number, k: number): number =>
    i < 0 || j < 0 || k < 0 || i >= columns || j >= rows || k >= levels
      ? Number.NaN
      : side * (values[i + columns * (j + rows * k)] - level);
  const centre = (axis: number, cell: number): number => (edges[axis][cell] + edges[axis][cell + 1]) / 2;
  const [positions, indices]: number[][] = [[], []];
  const known = new Map<number, number>();

  const vertexBeyond = (i: number, j: number, k: number, axis: number): number => {
    const key = axis + 3 * (i + 1 + (columns + 2) * (j + 1 + (rows + 2) * (k + 1)));
    if (known.has(key)) return known.get(key) as number;
    const here = excess(i, j, k);
    const share = here / (here - excess(i + Number(axis === 0), j + Number(axis === 1), k + Number(axis === 2)));
    for (const [along, cell] of [i, j, k].entries()) {
      const from = centre(along, cell);
      if (along !== axis) positions.push(from);
      else positions.push(Number.isNaN(share) ? edges[axis][cell + 1] : from + share * (centre(axis, cell + 1) - from));
    }
    known.set(key, known.size);
    return known.size - 1;
  };

  for (let k = -1; k < levels; k++) {
    for (let j = -1; j < rows; j++) {
      for (let i = -1; i < columns; i++) {
        let outside = 0;
        for (let corner = 0; corner < 8; corner++) {
          const bits = CORNERS[corner];
          if (!(excess(i + (bits & 1), j + ((bits >> 1) & 1), k + (bits >> 2)) > 0)) outside |= 1 << corner;
        }
        for (let at = 16 * outside; triTable[at] >= 0; at++) {
          const bits = EDGE_STARTS[triTable[at]];
          indices.push(vertexBeyond(i + (bits & 1), j + ((bits >> 1) & 1), k + (bits >> 2), EDGE_AXES[triTable[at]]));
        }
      }
      yield;
    }
  }
  return { positions, indices };
}
