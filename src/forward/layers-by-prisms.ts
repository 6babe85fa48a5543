/** Layers at any stations, as a direct sum over their cells. */
import { cellValue, type LayerStack } from "../data/layer.ts";
import type { Points } from "../data/stations.ts";
import type { Engine } from "../engine/engine.ts";
import type { PrismJob } from "../engine/jobs.ts";
import { COMPONENT, COMPONENT_COUNT } from "../numerics/rectangle-field.ts";
import type { Task } from "../numerics/task.ts";
import type { ForwardField } from "./fields.ts";
import { holdsMass } from "./layer-columns.ts";

/** Rewrites the coefficients of p(t) as those of p(1 − t). */
function reverse(polynomial: number[]): number[] {
  const shifted = [...polynomial];
  for (let pass = 0; pass < shifted.length; pass++) {
    for (let k = shifted.length - 2; k >= pass; k--) shifted[k] += shifted[k + 1];
  }
  return shifted.map((term, k) => (k % 2 ? -term : term));
}

function toPrisms({ cells, layers }: LayerStack): Pick<PrismJob, "bounds" | "densities" | "densityTerms"> {
  const densityTerms = 1 + Math.max(0, ...layers.map((layer) => layer.depthTerms?.length ?? 0));
  const cellCount = cells.columns * cells.rows;
  const bounds = new Float64Array(6 * layers.length * cellCount);
  const densities = new Float64Array(densityTerms * layers.length * cellCount);
  const edgeX = (column: number): number => cells.west + (column - 0.5) * cells.stepX;
  const edgeY = (row: number): number => cells.south + (row - 0.5) * cells.stepY;
  let count = 0;
  for (const layer of layers) {
    for (let cell = 0; cell < cellCount; cell++) {
      if (!holdsMass(layer, cell)) continue;
      const [column, row] = [cell % cells.columns, Math.floor(cell / cells.columns)];
      const [top, bottom] = [cellValue(layer.top, cell), cellValue(layer.bottom, cell)];
      const sides = [edgeX(column), edgeX(column + 1), edgeY(row), edgeY(row + 1)];
      bounds.set([...sides, Math.min(top, bottom), Math.max(top, bottom)], 6 * count);
      const terms = [cellValue(layer.density, cell), ...(layer.depthTerms ?? [])].map(
        (term, k) => term * (top - bottom) ** k,
      );
      densities.set(top > bottom ? terms : reverse(terms).map((term) => -term), densityTerms * count++);
    }
  }
  return { bounds: bounds.slice(0, 6 * count), densities: densities.slice(0, densityTerms * count), densityTerms };
}

export async function layersByPrisms(
  engine: Engine,
  stack: LayerStack,
  stations: Points,
  fields: readonly ForwardField[],
  task: Task,
): Promise<Float64Array[]> {
  const verticalOnly = fields.every(({ component }) => component === COMPONENT.gz);
  const sums = await engine.sumPrisms({ ...toPrisms(stack), stations, verticalOnly }, task);
  return fields.map(({ component, factor }) =>
    Float64Array.from(stations.x, (_, station) => factor * sums[COMPONENT_COUNT * station + component] + 0),
  );
}
