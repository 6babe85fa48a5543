/** Grids at one radius from a kept double Fourier series, whose cost grows with the square of the degree, not its cube. */
import type { LevelGrid } from "../data/stations.ts";
import type { Ellipsoid } from "../geodesy/ellipsoid.ts";
import { nextFftLength } from "../numerics/fft-lengths.ts";
import { subtask } from "../numerics/task.ts";
import { type DoubleFourier, sumAlongMeridian, toDoubleFourier } from "./double-fourier.ts";
import { analyzeParallels, sumParallels } from "./order-spectra.ts";
import { type RadialSum, type Summation, sumRadially } from "./radial-sums.ts";
import { arrangeStations, gridLongitudes } from "./station-rings.ts";

/** @param ellipsoid - a sphere that does not rotate, so that the sum's scale is the same everywhere */
export async function convertToDoubleFourier(
  summation: Summation,
  ellipsoid: Ellipsoid,
  height: number,
  sum: RadialSum,
): Promise<DoubleFourier> {
  const { engine, potential, task } = summation;
  const maxDegree = potential.weights.length - 1;
  const bands = nextFftLength(maxDegree + 1);
  const [columns, rows, step] = [2 * bands, bands + 1, 180 / bands];
  const grid = { west: 0, south: -90, stepX: step, stepY: step, columns, rows, height };
  const [values] = await sumRadially({ ...summation, task: subtask(task, 0, 3) }, arrangeStations(grid, ellipsoid), [
    sum,
  ]);
  const row = (fromNorth: number): Float64Array => values.subarray((bands - fromNorth) * columns);
  const spectra = await analyzeParallels(engine, { west: 0, columns, rows, row }, maxDegree, subtask(task, 1, 3));
  return toDoubleFourier(engine, spectra, true, subtask(task, 2, 3));
}

export async function sumDoubleFourier(
  { engine, task }: Summation,
  fourier: DoubleFourier,
  grid: LevelGrid,
): Promise<Float64Array> {
  const colatitudes = { first: 90 - grid.south, step: -grid.stepY, count: grid.rows };
  const spectra = await sumAlongMeridian(engine, fourier, colatitudes, subtask(task, 0, 2));
  return sumParallels(engine, spectra, gridLongitudes(grid), subtask(task, 1, 2));
}
