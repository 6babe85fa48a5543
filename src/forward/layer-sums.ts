import { cellValue, type LayerStack } from "../data/layer.ts";
import { asPoints, isLevelGrid } from "../data/stations.ts";
import type { Engine } from "../engine/engine.ts";
import type { Task } from "../numerics/task.ts";
import { PrismList } from "./depth-law.ts";
import type { KernelRequest, KernelSums } from "./kernel.ts";
import { offsetInCells } from "./lag-axis.ts";
import { holdsMass, inspectStack } from "./layer-columns.ts";
import { layersByFft, planFftRoute } from "./layers-by-fft.ts";
import { prismContacts } from "./prism-contacts.ts";
import { type PrismStack, prismSums } from "./prism-sums.ts";

export function layerPrisms({ cells, layers }: LayerStack, tolerance: number): PrismStack {
  const prisms = new PrismList(tolerance);
  const edgeX = (column: number): number => cells.west + (column - 0.5) * cells.stepX;
  const edgeY = (row: number): number => cells.south + (row - 0.5) * cells.stepY;
  for (const layer of layers) {
    const reversedTerms = layer.depthTerms?.map((term) => -term);
    for (let cell = 0; cell < cells.columns * cells.rows; cell++) {
      if (!holdsMass(layer, cell)) continue;
      const [column, row] = [cell % cells.columns, Math.floor(cell / cells.columns)];
      const [top, bottom] = [cellValue(layer.top, cell), cellValue(layer.bottom, cell)];
      prisms.add(
        [edgeX(column), edgeX(column + 1), edgeY(row), edgeY(row + 1), Math.min(top, bottom), Math.max(top, bottom)],
        {
          density: Math.sign(top - bottom) * cellValue(layer.density, cell),
          depthTerms: top > bottom ? layer.depthTerms : reversedTerms,
          compactionDepth: layer.compactionDepth,
          datum: top,
        },
      );
    }
  }
  return prisms.stack();
}

/** Stations within rounding of a cell's edge are put on it, as `layerPrisms` places it. */
function snapToEdges(positions: ArrayLike<number>, first: number, step: number): Float64Array {
  return new Float64Array(positions).map((position) => {
    const offset = offsetInCells(first, position, step);
    return Math.abs(offset % 1) === 0.5 ? first + offset * step : position;
  });
}

/** The kernels of the layers' `density`. */
export async function layerSums(
  engine: Engine,
  stack: LayerStack,
  request: KernelRequest,
  task: Task,
): Promise<KernelSums> {
  const { cells } = stack;
  const range = inspectStack(stack);
  const grid = isLevelGrid(request.stations) ? request.stations : undefined;
  const route = grid && range && planFftRoute(stack, range, grid, request);
  const snapped = (): ReturnType<typeof asPoints> => {
    const { x, y, z } = asPoints(request.stations);
    return { x: snapToEdges(x, cells.west, cells.stepX), y: snapToEdges(y, cells.south, cells.stepY), z };
  };
  if (!route) {
    const sums = await prismSums(
      engine,
      layerPrisms(stack, request.tolerance),
      { ...request, stations: snapped() },
      task,
    );
    const empty = "The layers hold no mass: every cell is a gap, or has no thickness or no density contrast.";
    return { ...sums, method: `flat-topped cells, by ${sums.method}`, warnings: range ? [] : [empty] };
  }
  const isClear = grid.height > range.highest || grid.height < range.lowest;
  return {
    values: await layersByFft(engine, stack, grid, request.kernels, route, task),
    method: "flat-topped cells, by FFT with a series in depth",
    ...(isClear ? { buried: [], singular: [] } : prismContacts(layerPrisms(stack, request.tolerance), snapped())),
  };
}
