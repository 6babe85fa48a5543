/** What every operator is made from, and a mesh's division into an even core and its padding. */
import type { Points } from "../../../data/stations.ts";
import { meshShape, type VoxelMesh } from "../../../data/voxels.ts";
import type { Kernel } from "../../../forward/kernel.ts";

export interface Geometry {
  readonly stations: Points;
  readonly mesh: VoxelMesh;
  /** For each cell of the mesh, its column of the operator; −1 for air. */
  readonly numbers: Int32Array;
  readonly kernel: Kernel;
}

/** Some of the cells along one axis. */
export interface Piece {
  readonly indices: readonly number[];
  /** They follow each other and are alike, so that their fields are shifted copies. */
  readonly isEven: boolean;
}

export interface AxisSplit {
  readonly core: Piece;
  readonly padding: Piece;
  /** The centre of the core's first cell, m. */
  readonly first: number;
  /** The width of the core's cells, m. */
  readonly step: number;
}

/** The cells that lie in both pieces and in one of the levels. */
export interface Block {
  readonly x: Piece;
  readonly y: Piece;
  readonly levels: readonly number[];
  /** Its cells that are not air, as indices in the mesh. */
  readonly cells: Int32Array;
}

/** Share by which two widths may differ and be alike: coordinates are large, and round. */
const UNEVENNESS = 1e-8;

/** The core is the longest run of like cells. */
export function splitAxis(edges: Float64Array): AxisSplit {
  const all = Array.from({ length: edges.length - 1 }, (_, index) => index);
  const width = (index: number): number => edges[index + 1] - edges[index];
  let [start, end, runStart] = [0, 1, 0];
  for (const index of all) {
    if (Math.abs(width(index) / width(runStart) - 1) > UNEVENNESS) runStart = index;
    if (index + 1 - runStart > end - start) [start, end] = [runStart, index + 1];
  }
  const step = (edges[end] - edges[start]) / (end - start);
  return {
    core: { indices: all.slice(start, end), isEven: true },
    padding: { indices: all.toSpliced(start, end - start), isEven: false },
    first: edges[start] + step / 2,
    step,
  };
}

/** Levels that hold only air are left out. */
export function blockOf({ mesh, numbers }: Geometry, x: Piece, y: Piece): Block {
  const [columns, rows, levelCount] = meshShape(mesh);
  const cells = new Int32Array(x.indices.length * y.indices.length * levelCount);
  const levels = new Set<number>();
  let count = 0;
  for (let level = 0; level < levelCount; level++) {
    const before = count;
    for (const row of y.indices) {
      const first = (level * rows + row) * columns;
      for (const column of x.indices) if (numbers[first + column] >= 0) cells[count++] = first + column;
    }
    if (count > before) levels.add(level);
  }
  return { x, y, levels: [...levels], cells: cells.subarray(0, count) };
}

/** West, east, south, north, bottom and top of each of the cells. */
export function cellBounds(mesh: VoxelMesh, cells: ArrayLike<number>): Float64Array {
  const [columns, rows] = meshShape(mesh);
  const bounds = new Float64Array(6 * cells.length);
  for (let i = 0; i < cells.length; i++) {
    const line = Math.floor(cells[i] / columns);
    for (let side = 0; side < 2; side++) {
      bounds[6 * i + side] = mesh.x[(cells[i] % columns) + side];
      bounds[6 * i + 2 + side] = mesh.y[(line % rows) + side];
      bounds[6 * i + 4 + side] = mesh.z[Math.floor(line / rows) + side];
    }
  }
  return bounds;
}
