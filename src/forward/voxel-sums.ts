import type { GridNodes } from "../data/grid.ts";
import { asPoints, isLevelGrid, type LevelGrid, stationCount } from "../data/stations.ts";
import { meshShape, type VoxelMesh } from "../data/voxels.ts";
import type { Engine } from "../engine/engine.ts";
import { TERMS_PER_GROUP } from "../engine/jobs.ts";
import { subtask, type Task } from "../numerics/task.ts";
import type { Kernel, KernelRequest, KernelSums } from "./kernel.ts";
import { convolutionBytes, MAX_CONVOLUTION_BYTES } from "./lag-axis.ts";
import { BYTES_PER_PAIR, type Lattice, latticesOf } from "./lattices.ts";
import { prismContacts } from "./prism-contacts.ts";
import { type PrismStack, prismSums } from "./prism-sums.ts";
import { VoxelOperator } from "./voxel-operator.ts";
import { costOfSum } from "./zones/zoned-sum.ts";

/** Share of a cell by which an edge may miss an even spacing: sums of widths round. */
const UNEVENNESS = 1e-9;
/** Levels are convolved a few at a time, so that memory does not grow with their number. */
const BYTES_AT_ONCE = 24e6;

function evenStep(edges: Float64Array): number | undefined {
  const step = (edges[edges.length - 1] - edges[0]) / (edges.length - 1);
  return edges.every((edge, i) => Math.abs(edge - edges[0] - i * step) <= UNEVENNESS * step) ? step : undefined;
}

/** Their centres, if all cells are alike in plan. */
export function evenCells(mesh: VoxelMesh): GridNodes | undefined {
  const [stepX, stepY] = [evenStep(mesh.x), evenStep(mesh.y)];
  const [columns, rows] = meshShape(mesh);
  if (!stepX || !stepY) return undefined;
  return { west: mesh.x[0] + stepX / 2, south: mesh.y[0] + stepY / 2, stepX, stepY, columns, rows };
}

/** The cells that hold something, in the levels that `isWanted`. */
function toPrisms(mesh: VoxelMesh, values: Float64Array, isWanted = (_level: number): boolean => true): PrismStack {
  const { x, y, z } = mesh;
  const [columns, rows] = meshShape(mesh);
  const isTaken = (value: number, cell: number): boolean => !!value && isWanted(Math.floor(cell / (columns * rows)));
  const densities = values.filter(isTaken);
  const bounds = new Float64Array(6 * densities.length);
  for (let cell = 0, at = 0; cell < values.length; cell++) {
    if (!isTaken(values[cell], cell)) continue;
    const [column, row, level] = [
      cell % columns,
      Math.floor(cell / columns) % rows,
      Math.floor(cell / (columns * rows)),
    ];
    for (let side = 0; side < 2; side++) {
      bounds[at + side] = x[column + side];
      bounds[at + 2 + side] = y[row + side];
      bounds[at + 4 + side] = z[level + side];
    }
    at += 6;
  }
  return { bounds, densities, densityTerms: 1 };
}

async function voxelsByFft(
  engine: Engine,
  { cells, z, values }: { cells: GridNodes; z: Float64Array; values: Float64Array },
  { outputs, addTo }: Lattice,
  height: number,
  [kernel, result]: [Kernel, Float64Array],
  task: Task,
): Promise<void> {
  const groupsAtOnce = Math.max(2, Math.floor(BYTES_AT_ONCE / convolutionBytes(cells, outputs, TERMS_PER_GROUP)));
  const [levels, perLevel] = [TERMS_PER_GROUP * groupsAtOnce, cells.columns * cells.rows];
  const parts = Math.ceil((z.length - 1) / levels);
  for (let part = 0; part < parts; part++) {
    const model = values.subarray(part * levels * perLevel, (part + 1) * levels * perLevel);
    if (!model.some(Boolean)) continue;
    const mesh = { cells, z: z.subarray(part * levels, (part + 1) * levels + 1) };
    const operator = await VoxelOperator.create(
      engine,
      mesh,
      { ...outputs, height },
      kernel,
      subtask(task, part, parts),
    );
    addTo(result, await operator.forward(model, task).finally(() => operator.dispose()));
  }
}

/** Undefined where the direct sum is the only way, or the cheaper one. */
function planLattices(
  cells: GridNodes,
  levels: number,
  grid: LevelGrid,
  { kernels, method, tolerance }: KernelRequest,
): Lattice[] | undefined {
  const lattices = method === "direct" ? undefined : latticesOf(cells, grid);
  const bytes = lattices?.map(({ outputs }) => convolutionBytes(cells, outputs, 1)) ?? [];
  if (2 * TERMS_PER_GROUP * Math.max(...bytes) > MAX_CONVOLUTION_BYTES) return undefined;
  const cost = (kernels.length * levels * bytes.reduce((sum, own) => sum + own, 0)) / BYTES_PER_PAIR;
  return method === "fft" || cost < costOfSum(cells.columns * cells.rows * levels, stationCount(grid), tolerance)
    ? lattices
    : undefined;
}

/** @param values - one a cell; NaN is air */
export async function voxelSums(
  engine: Engine,
  mesh: VoxelMesh,
  values: Float64Array,
  request: KernelRequest,
  task: Task,
): Promise<KernelSums> {
  const { stations: grid, kernels } = request;
  const { z } = mesh;
  const cells = evenCells(mesh);
  const lattices = cells && isLevelGrid(grid) && planLattices(cells, z.length - 1, grid, request);
  if (!lattices) {
    const sums = await prismSums(engine, toPrisms(mesh, values), request, task);
    return { ...sums, method: `voxels, by ${sums.method}` };
  }
  const results = kernels.map(() => new Float64Array(stationCount(grid)));
  let done = 0;
  for (const lattice of lattices) {
    for (const [index, kernel] of kernels.entries()) {
      const own = subtask(task, done++, lattices.length * kernels.length);
      await voxelsByFft(engine, { cells, z, values }, lattice, grid.height, [kernel, results[index]], own);
    }
  }
  const touches = (level: number): boolean => z[level] <= grid.height && grid.height <= z[level + 1];
  const isClear = grid.height < z[0] || grid.height > z[z.length - 1];
  return {
    values: results,
    method: "voxels, by a Toeplitz product with FFTs for each level",
    ...(isClear ? { buried: [], singular: [] } : prismContacts(toPrisms(mesh, values, touches), asPoints(grid))),
  };
}
