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
