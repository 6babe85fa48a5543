/** When a grid comes from a double Fourier series, and the series that are kept for it. */
import { isLevelGrid, type LevelGrid, type Stations } from "../data/stations.ts";
import type { Engine } from "../engine/engine.ts";
import { InputError } from "../numerics/errors.ts";
import { subtask } from "../numerics/task.ts";
import type { DoubleFourier } from "./double-fourier.ts";
import { convertToDoubleFourier, sumDoubleFourier } from "./fourier-grids.ts";
import type { Functional } from "./functionals/functional.ts";
import type { SynthesisOptions } from "./options.ts";
import { type Potential, potentialOf } from "./potential.ts";
import type { RadialSum, Summation } from "./radial-sums.ts";
import type { Settings } from "./settings.ts";
import { rowLatitudes } from "./station-rings.ts";

/** Below, a direct sum is as fast. Above, the conversion would take over a gigabyte. */
const WORTHWHILE_DEGREES = { lowest: 1000, highest: 3000 };
const HIGHEST_DEGREE = 5400;
/** The series costs as much as this many direct rows for each degree. */
const ROWS_PER_DEGREE = 0.25;
/** Converting costs about two grids, so the first ones are summed directly in case no more follow. */
const DIRECT_GRIDS = 2;

interface Kept {
  readonly key: string;
  requests: number;
  fourier?: DoubleFourier;
}

/** The latest of each model. */
const kept = new WeakMap<Float64Array, Kept>();

function entryFor(potential: Potential, sum: RadialSum, height: number, precision: string): Kept {
  const { gm, radius, weights, zonals, directTide, series } = potential;
  const scale = sum.scale({ radius: radius + height, sinLatitude: 0, cosLatitude: 1 });
  const factors = weights.map((weight, degree) => weight * sum.degreeFactor(degree));
  const key = [precision, gm, radius, height, scale, sum.onSphere, directTide, zonals[sum.part], factors].join();
  const known = kept.get(series.c);
  const entry = known?.key === key ? known : { key, requests: 0 };
  kept.set(series.c, entry);
  return entry;
}

function obstacle(
  { ellipsoid, maxDegree }: Settings,
  functionals: readonly Functional[],
  stations: Stations,
  blockMeans?: boolean,
): string | undefined {
  const compound = functionals.find(({ hasBlockMeans }) => !hasBlockMeans);
  if (!isLevelGrid(stations) || blockMeans) return "it gives values at the nodes of a grid only";
  if (ellipsoid.label !== "sphere") return 'it holds at one radius only, and so needs the ellipsoid "sphere"';
  if (compound) return `${compound.name} is not a weighted sum of degrees`;
  return maxDegree > HIGHEST_DEGREE ? `it is limited to degree ${HIGHEST_DEGREE}` : undefined;
}

/** On a GPU a direct sum is faster than moving the series about. */
export function choosesFourier(
  engine: Engine,
  settings: Settings,
  functionals: readonly Functional[],
  stations: Stations,
  options: SynthesisOptions,
): boolean {
  const { method = "auto", repeated, blockMeans } = options;
  const cause = obstacle(settings, functionals, stations, blockMeans);
  if (method === "fourier" && cause) throw new InputError(`A double Fourier series cannot be used here: ${cause}.`);
  if (method !== "auto" || cause || !repeated || engine.backend !== "cpu") return method === "fourier";
  const [functional, ...others] = functionals;
  const { maxDegree } = settings;
  const grid = stations as LevelGrid;
  const rings = new Set(rowLatitudes(grid).map((latitude) => Math.fround(Math.abs(latitude)))).size;
  const pays =
    maxDegree >= WORTHWHILE_DEGREES.lowest &&
    maxDegree <= WORTHWHILE_DEGREES.highest &&
    rings > ROWS_PER_DEGREE * maxDegree;
  if (!pays || others.length > 0 || !functional.hasBlockMeans) return false;
  return (
    ++entryFor(potentialOf(settings), functional.sum(settings), grid.height, engine.backend).requests > DIRECT_GRIDS
  );
}

export async function sumByFourier(
  summation: Summation,
  grid: LevelGrid,
  { ellipsoid }: Settings,
  sums: readonly RadialSum[],
): Promise<Float64Array[]> {
  // Refuses rows beyond the poles.
  rowLatitudes(grid);
  const results: Float64Array[] = [];
  for (const [index, sum] of sums.entries()) {
    const step = (half: number): Summation => ({
      ...summation,
      task: subtask(summation.task, 2 * index + half, 2 * sums.length),
    });
    const entry = entryFor(summation.potential, sum, grid.height, summation.engine.backend);
    entry.fourier ??= await convertToDoubleFourier(step(0), ellipsoid, grid.height, sum);
    results.push(await sumDoubleFourier(step(1), entry.fourier, grid));
  }
  return results;
}
