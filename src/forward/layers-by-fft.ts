/** Layers on a level grid whose step is in a simple ratio to the cells: each interleaved lattice is one convolution. */
import { columnX, type GridNodes, rowY } from "../data/grid.ts";
import type { LayerStack } from "../data/layer.ts";
import type { LevelGrid } from "../data/stations.ts";
import type { Engine } from "../engine/engine.ts";
import type { Task } from "../numerics/task.ts";
import { type DepthBasis, planDepthBasis } from "./depth-basis.ts";
import { type ForwardField, isGradient } from "./fields.ts";
import type { HeightRange } from "./layer-columns.ts";
import { convolutionBytes, MAX_CONVOLUTION_BYTES, offsetInCells, planLayerConvolution } from "./layer-kernels.ts";
import { LayerWeights } from "./layer-weights.ts";

const TOLERANCE = 1e-6;
/** Gradients' kernels have stronger singularities, and their sums cancel more. */
const GRADIENT_TOLERANCE = 1e-8;
/** In cells. Over an edge the kernel is singular at depth 0, and a slice this thin is left out. */
const NEAREST_EDGE = 1e-8;
const MOST_PHASES = 32;
/** Bytes of `convolutionBytes` that take as long as one pair of the direct sum. */
const BYTES_PER_PAIR = 200;

/** `stations` steps of the grid span `cells` cells. */
interface Ratio {
  readonly stations: number;
  readonly cells: number;
}

/** Stations that lie whole cells apart. */
interface Lattice {
  readonly firstColumn: number;
  readonly firstRow: number;
  readonly outputs: GridNodes;
  readonly basis: DepthBasis;
}

export interface FftRoute {
  readonly alongX: Ratio;
  readonly alongY: Ratio;
  readonly lattices: readonly Lattice[];
}

function findRatio(stationStep: number, cellStep: number, count: number): Ratio | undefined {
  for (let stations = 1; stations <= MOST_PHASES; stations++) {
    const cells = (stations * stationStep) / cellStep;
    if (stations >= count) return { stations, cells: 1 };
    if (Math.abs(cells - Math.round(cells)) < 1e-12 * cells) return { stations, cells: Math.round(cells) };
  }
  return undefined;
}

function edgeDistance(firstCell: number, station: number, step: number): number {
  const offset = offsetInCells(firstCell, station, step);
  return step * (0.5 - Math.abs(offset - Math.round(offset)));
}

/** Undefined where the direct sum is the only way, or the cheaper one. */
export function planFftRoute(
  { cells, layers }: LayerStack,
  range: HeightRange,
  grid: LevelGrid,
  fields: readonly ForwardField[],
): FftRoute | undefined {
  const alongX = findRatio(grid.stepX, cells.stepX, grid.columns);
  const alongY = findRatio(grid.stepY, cells.stepY, grid.rows);
  const hasGradient = fields.some(isGradient);
  // Inside the mass the gradients have a local term, which only the direct sum adds.
  if (!alongX || !alongY || (hasGradient && range.lowest <= grid.height && grid.height < range.highest))
    return undefined;

  const lattices: Lattice[] = [];
  let bytes = 0;
  const span = (count: number, first: number, ratio: Ratio): number =>
    Math.floor((count - 1 - first) / ratio.stations) * ratio.cells + 1;
  for (let firstRow = 0; firstRow < alongY.stations; firstRow++) {
    for (let firstColumn = 0; firstColumn < alongX.stations; firstColumn++) {
      const [west, south] = [columnX(grid, firstColumn), rowY(grid, firstRow)];
      const [columns, rows] = [span(grid.columns, firstColumn, alongX), span(grid.rows, firstRow, alongY)];
      const outputs = { ...cells, west, south, columns, rows };
      const toEdge = Math.min(
        edgeDistance(cells.west, west, cells.stepX),
        edgeDistance(cells.south, south, cells.stepY),
      );
      const nearest = NEAREST_EDGE * Math.min(cells.stepX, cells.stepY);
      if (hasGradient && toEdge < nearest && Math.abs(grid.height - range.highest) < 8 * nearest) return undefined;
      const tolerance = hasGradient ? GRADIENT_TOLERANCE : TOLERANCE;
      const basis = planDepthBasis(range, grid.height, toEdge, tolerance, toEdge < nearest ? nearest : 0);
      if (basis.terms === 0) return undefined;
      const own = convolutionBytes(cells, outputs, basis.terms);
      if (own > MAX_CONVOLUTION_BYTES) return undefined;
      bytes += own * fields.length;
      lattices.push({ firstColumn, firstRow, outputs, basis });
    }
  }
  const pairs = layers.length * cells.columns * cells.rows * grid.columns * grid.rows;
  return bytes / BYTES_PER_PAIR < pairs ? { alongX, alongY, lattices } : undefined;
}

export async function layersByFft(
  engine: Engine,
  { cells, layers }: LayerStack,
  grid: LevelGrid,
  fields: readonly ForwardField[],
  { alongX, alongY, lattices }: FftRoute,
  task: Task,
): Promise<Float64Array[]> {
  const results = fields.map(() => new Float64Array(grid.columns * grid.rows));
  let done = 0;
  for (const { firstColumn, firstRow, outputs, basis } of lattices) {
    const weights = new LayerWeights(cells, basis);
    for (const [index, field] of fields.entries()) {
      task.signal?.throwIfAborted();
      const convolution = engine.createConvolution(planLayerConvolution(cells, outputs, basis, field));
      // The weights are integrated while the engine transforms the kernels.
      const changed = weights.update(layers);
      const values = await convolution.apply(weights.values, changed, task).finally(() => convolution.dispose());
      for (let row = firstRow, y = 0; row < grid.rows; row += alongY.stations, y += alongY.cells) {
        for (let column = firstColumn, x = 0; column < grid.columns; column += alongX.stations, x += alongX.cells) {
          results[index][row * grid.columns + column] = values[y * outputs.columns + x];
        }
      }
      task.onProgress?.(++done / (lattices.length * fields.length));
    }
  }
  return results;
}
