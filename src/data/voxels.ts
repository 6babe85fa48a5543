import { bisectRight } from "d3";

/** The edges of a mesh's cells along easting, northing and upward, each ascending; m. */
export interface VoxelMesh {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
}

export function meshShape({ x, y, z }: VoxelMesh): [columns: number, rows: number, levels: number] {
  return [x.length - 1, y.length - 1, z.length - 1];
}

export function voxelCount(mesh: VoxelMesh): number {
  const [columns, rows, levels] = meshShape(mesh);
  return columns * rows * levels;
}

/** The cell of an axis that holds a coordinate, or −1. The last edge belongs to the last cell. */
export function cellAt(edges: Float64Array, coordinate: number): number {
  const last = edges.length - 1;
  return coordinate >= edges[0] && coordinate <= edges[last] ? Math.min(bisectRight(edges, coordinate), last) - 1 : -1;
}
