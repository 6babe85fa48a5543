/** Layers on a level grid: each of its lattices is one convolution. */
import type { LayerStack } from "../data/layer.ts";
import { type LevelGrid, stationCount } from "../data/stations.ts";
import type { Engine } from "../engine/engine.ts";
import type { Task } from "../numerics/task.ts";
import { type DepthBasis, NEAREST_EDGE, planDepthBasis, TENSOR_MARGIN } from "./depth-basis.ts";
import { type Kernel, type KernelRequest, usesTensor } from "./kernel.ts";
import { convolutionBytes, edgeDistance, MAX_CONVOLUTION_BYTES } from "./lag-axis.ts";
import { BYTES_PER_PAIR, type Lattice, latticesOf } from "./lattices.ts";
import type { HeightRange } from "./layer-columns.ts";
import { planLayerConvolution } from "./layer-kernels.ts";
import { LayerWeights } from "./layer-weights.ts";
import { costOfSum } from "./zones/zoned-sum.ts";

const TOLERANCE = 1e-6;

export type FftRoute = readonly (Lattice & { readonly basis: DepthBasis })[];

/** Undefined where the direct sum is the only way, or the cheaper one. */
export function planFftRoute(
  { cells, layers }: LayerStack,
  range: HeightRange,
  grid: LevelGrid,
  { kernels, tolerance: allowed, method }: KernelRequest,
): FftRoute | undefined {
  const lattices = latticesOf(cells, grid);
  const hasTensor = kernels.some(usesTensor);
  // Inside the mass the tensor has a local term, which only the direct sum adds.
  const isLevelWithMass = range.lowest <= grid.height && grid.height < range.highest;
  if (!lattices || method === "direct" || (hasTensor && isLevelWithMass)) return undefined;

  const route = [];
  let bytes = 0;
  for (const lattice of lattices) {
    const { outputs } = lattice;
    const toEdge = Math.min(
      edgeDistance(cells.west, outputs.west, cells.stepX),
      edgeDistance(cells.south, outputs.south, cells.stepY),
    );
    const nearest = NEAREST_EDGE * Math.min(cells.stepX, cells.stepY);
    if (hasTensor && toEdge < nearest && Math.abs(grid.height - range.highest) < 8 * nearest) return undefined;
    const tolerance = Math.max(TOLERANCE, allowed) * (hasTensor ? TENSOR_MARGIN : 1);
    const basis = planDepthBasis(range, grid.height, toEdge, tolerance, toEdge < nearest ? nearest : 0);
    const own = convolutionBytes(cells, outputs, basis.terms);
    if (basis.terms === 0 || own > MAX_CONVOLUTION_BYTES) return undefined;
    bytes += own * kernels.length;
    route.push({ ...lattice, basis });
  }
  const pairs = costOfSum(layers.length * cells.columns * cells.rows, stationCount(grid), allowed);
  return method === "fft" || bytes / BYTES_PER_PAIR < pairs ? route : undefined;
}

export async function layersByFft(
  engine: Engine,
  { cells, layers }: LayerStack,
  grid: LevelGrid,
  kernels: readonly Kernel[],
  route: FftRoute,
  task: Task,
): Promise<Float64Array[]> {
  const results = kernels.map(() => new Float64Array(stationCount(grid)));
  let done = 0;
  for (const { outputs, addTo, basis } of route) {
    const weights = new LayerWeights(cells, basis);
    for (const [index, kernel] of kernels.entries()) {
      task.signal?.throwIfAborted();
      const convolution = engine.createConvolution(planLayerConvolution(cells, outputs, basis, kernel));
      // The weights are integrated while the engine transforms the kernels.
      const changed = weights.update(layers);
      addTo(
        results[index],
        await convolution.apply(weights.values, changed, task).finally(() => convolution.dispose()),
      );
      task.onProgress?.(++done / (route.length * kernels.length));
    }
  }
  return results;
}
