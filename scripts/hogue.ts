import type { LevelGrid } from "../src/data/stations.ts";
import type { VoxelMesh } from "../src/data/voxels.ts";

/**
 * Hogue's (2020) family of test problems: size·(25, 15, 2) cells over 2000 × 1200 × 400 m, with a station on each column.
 *
 * @param padding - further cells to the west, east, south and north
 */
export function hogueModel(
  size: number,
  [west, east, south, north]: readonly number[] = [0, 0, 0, 0],
): { mesh: VoxelMesh; stations: LevelGrid } {
  const [columns, rows, levels, step] = [25 * size, 15 * size, 2 * size, 80 / size];
  const edges = (first: number, count: number, length: number): Float64Array =>
    new Float64Array(count + 1).map((_, i) => (first + i) * length);
  return {
    mesh: {
      x: edges(-west, west + columns + east, step),
      y: edges(-south, south + rows + north, step),
      z: edges(-levels, levels, 400 / levels),
    },
    stations: { west: step / 2, south: step / 2, stepX: step, stepY: step, columns, rows, height: 0 },
  };
}
