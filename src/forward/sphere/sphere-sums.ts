import type { GridNodes } from "../../data/grid.ts";
import type { SphericalSource } from "../../data/spherical-sources.ts";
import { asPoints, isLevelGrid, type LevelGrid, stationCount } from "../../data/stations.ts";
import type { Engine } from "../../engine/engine.ts";
import { sourceCount } from "../../engine/jobs.ts";
import { subtask, type Task } from "../../numerics/task.ts";
import { type DepthBasis, TENSOR_MARGIN } from "../depth-basis.ts";
import { isVertical, type KernelRequest, type KernelSums, usesTensor, weighAll } from "../kernel.ts";
import { type Lattice, latticesOf } from "../lattices.ts";
import { type HeightRange, inspectStack } from "../layer-columns.ts";
import { LayerWeights } from "../layer-weights.ts";
import { costOfSum, FINEST_ZONED_TOLERANCE, gainsFromZones, sumInZones } from "../zones/zoned-sum.ts";
import { ParallelConvolution, type ParallelGeometry, sphereBasis, tableSize } from "./parallels.ts";
import { exactCellsOf, tesseroidWeights } from "./sheet-weights.ts";
import { sphereSpace } from "./sphere-space.ts";
import { arcStations, sphereContacts, tesseroidStack } from "./tesseroid-stack.ts";

/** Values of a table that take as long as one pair of the direct sum. */
const VALUES_PER_PAIR = 8;
/** Of one row's table, in values. */
const LARGEST_ROW = 16e6;

interface Route {
  readonly cells: GridNodes;
  readonly range: HeightRange;
  readonly lattices: readonly (Lattice & { readonly geometry: ParallelGeometry; readonly basis: DepthBasis })[];
}

function cellsOf(source: SphericalSource): Pick<Route, "cells" | "range"> | undefined {
  if (source.kind === "tesseroids") return source.bounds.length ? exactCellsOf(source) : undefined;
  const range = inspectStack(source);
  return range && { cells: source.cells, range };
}

/** Undefined where the direct sum is the only way, or the cheaper one. */
function planRoute(
  source: SphericalSource,
  radius: number,
  grid: LevelGrid,
  request: KernelRequest,
): Route | undefined {
  const { kernels, tolerance, method } = request;
  const laid = method === "direct" ? undefined : cellsOf(source);
  if (!laid) return undefined;
  const { cells, range } = laid;
  const hasTensor = kernels.some(usesTensor);
  // On and in the mass the tensor has a local term, which only the direct sum adds.
  if (hasTensor && range.lowest <= grid.height && grid.height <= range.highest) return undefined;
  // Any step in latitude serves.
  const lattices = latticesOf({ ...cells, stepY: grid.stepY }, grid)?.map((lattice) => {
    const geometry = { cells, stations: { ...lattice.outputs, height: grid.height }, radius, tolerance };
    return { ...lattice, geometry, basis: sphereBasis(geometry, range, tolerance * (hasTensor ? TENSOR_MARGIN : 1)) };
  });
  const fits = ({ outputs, basis: { terms } }: Route["lattices"][number]): boolean =>
    terms > 0 && terms * cells.rows * (cells.columns + outputs.columns) <= LARGEST_ROW;
  if (!lattices?.every(fits)) return undefined;
  const values = lattices.reduce((sum, { geometry, basis }) => sum + tableSize(geometry, kernels[0], basis.terms), 0);
  const count = source.kind === "layers" ? source.layers.length * cells.columns * cells.rows : source.density.length;
  const isCheaper = (kernels.length * values) / VALUES_PER_PAIR < 3 * costOfSum(count, stationCount(grid), tolerance);
  return method === "fft" || isCheaper ? { cells, range, lattices } : undefined;
}

async function alongParallels(
  engine: Engine,
  source: SphericalSource,
  { cells, lattices }: Route,
  { stations, kernels }: KernelRequest,
  task: Task,
): Promise<Float64Array[]> {
  const results = kernels.map(() => new Float64Array(stationCount(stations)));
  let done = 0;
  for (const { geometry, basis, addTo } of lattices) {
    const weights = source.kind === "layers" ? LayerWeights.of(source, basis) : tesseroidWeights(source, cells, basis);
    for (const [index, kernel] of kernels.entries()) {
      const convolution = new ParallelConvolution(engine, geometry, basis, kernel);
      const own = subtask(task, done++, lattices.length * kernels.length);
      addTo(results[index], await convolution.apply(weights, own).finally(() => convolution.dispose()));
    }
  }
  return results;
}

async function directly(
  engine: Engine,
  source: SphericalSource,
  radius: number,
  { stations: given, kernels, tolerance, method }: KernelRequest,
  task: Task,
): Promise<KernelSums> {
  const stack = tesseroidStack(source, radius, tolerance);
  const stations = arcStations(asPoints(given), radius);
  const settings = { verticalOnly: kernels.every(isVertical), tolerance };
  const [count, isGpu] = [sourceCount(stack), engine.backend === "gpu"];
  // A GPU's share is the far zone, as point masses: f32 cannot place a near piece on a planet.
  const isPossible = method !== "direct" && tolerance >= FINEST_ZONED_TOLERANCE && count > 0 && stations.x.length > 0;
  const isZoned = isPossible && (isGpu || gainsFromZones(count, stations.x.length, tolerance));
  const components = isZoned
    ? await sumInZones(engine, stack, stations, settings, task, sphereSpace(radius))
    : await engine.sumDirectly({ ...stack, ...settings, stations, sphereRadius: radius }, task);
  return {
    values: weighAll(kernels, components),
    method: `tesseroids, by ${isZoned ? "a sum in near and far zones" : "a direct sum"} with adaptive subdivision, to ${tolerance}`,
    ...sphereContacts(stack, asPoints(given), radius),
  };
}

/** The kernels of a source's density, in each station's own frame. */
export async function sphereSums(
  engine: Engine,
  source: SphericalSource,
  radius: number,
  request: KernelRequest,
  task: Task,
): Promise<KernelSums> {
  const { stations: grid, tolerance } = request;
  const route = isLevelGrid(grid) && planRoute(source, radius, grid, request);
  if (!route) return directly(engine, source, radius, request, task);
  const isClear = grid.height > route.range.highest || grid.height < route.range.lowest;
  return {
    values: await alongParallels(engine, source, route, request, task),
    method: `tesseroids, by FFTs along longitude with a series in depth, to ${tolerance}`,
    ...(isClear
      ? { buried: [], singular: [] }
      : sphereContacts(tesseroidStack(source, radius, tolerance), asPoints(grid), radius)),
  };
}
