/**
 * The harmonic coefficients of a function that is constant on each cell of a grid, exact to rounding.
 *
 * Along a parallel the cells' integrals are closed forms. Along a meridian P̄nm is a Fourier series of degree n in the
 * colatitude, so the function is first cut to that degree, again in closed form. Then n + 1 rings make an exact rule.
 */
import { type GridNodes, rowY } from "../../data/grid.ts";
import type { Coefficients } from "../../data/harmonic-model.ts";
import type { Engine } from "../../engine/engine.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { multipleOfAngle } from "../../numerics/angles.ts";
import { nextFftLength } from "../../numerics/fft-lengths.ts";
import type { SphereRule } from "../../numerics/sphere-quadrature.ts";
import type { Task } from "../../numerics/task.ts";
import { integrateRings } from "../analyze.ts";
import type { OrderSpectra } from "../order-spectra.ts";

/** Cells along one axis, in degrees. */
interface Axis {
  readonly firstCentre: number;
  readonly step: number;
  readonly count: number;
}

/** ∫cos qx dx and ∫sin qx dx over a cell, for q = 0…maxWave, x in radians. */
function waveIntegrals(centre: number, width: number, maxWave: number): [Float64Array, Float64Array] {
  const size = (q: number): number =>
    q === 0 ? width * RADIANS_PER_DEGREE : (2 * Math.sin(multipleOfAngle(q, width / 2))) / q;
  const table = (wave: (angle: number) => number): Float64Array =>
    Float64Array.from({ length: maxWave + 1 }, (_, q) => size(q) * wave(multipleOfAngle(q, centre)));
  return [table(Math.cos), table(Math.sin)];
}

/** The same integrals for many step functions. `onSeries` must not keep its arrays. */
function integrateSteps(
  engine: Engine,
  { firstCentre, step, count }: Axis,
  series: readonly Float64Array[],
  maxWave: number,
  onSeries: (index: number, cosines: Float64Array, sines: Float64Array) => void,
  task: Task,
): Promise<void> {
  const [firstCos, firstSin] = waveIntegrals(firstCentre, step, maxWave);
  const [cosines, sines] = [firstCos.slice(), firstSin.slice()];
  // Σx(cos jθ + sin jθ) at ±θ gives both sums from one series.
  return engine.sumFourier(
    {
      seriesCount: series.length,
      maxTerm: count - 1,
      angles: { first: -maxWave * step, step, count: 2 * maxWave + 1 },
      fill(index, { values, first, termStride, sineOffset }): void {
        const samples = series[index];
        for (let j = 0, at = first; j < count; j++, at += termStride) values[at] = values[at + sineOffset] = samples[j];
      },
      onSeries(index, sums, offset): void {
        for (let q = 0, zero = offset + maxWave; q <= maxWave; q++) {
          const even = (sums[zero + q] + sums[zero - q]) / 2;
          const odd = (sums[zero + q] - sums[zero - q]) / 2;
          cosines[q] = even * firstCos[q] - odd * firstSin[q];
          sines[q] = even * firstSin[q] + odd * firstCos[q];
        }
        onSeries(index, cosines, sines);
      },
    },
    task,
  );
}

export function emptySpectra({ rows }: GridNodes, maxOrder: number): OrderSpectra {
  return { maxOrder, rows, values: new Float64Array(2 * rows * (maxOrder + 1)) };
}

/** Renews the rows `first` onward of `spectra`, which run from south to north, from those rows' values. */
export function integrateRows(
  engine: Engine,
  cells: GridNodes,
  values: Float64Array,
  first: number,
  spectra: OrderSpectra,
  task: Task,
): Promise<void> {
  const { columns, rows } = cells;
  const series = Array.from({ length: values.length / columns }, (_, row) => values.subarray(row * columns));
  const store = (row: number, cosines: Float64Array, sines: Float64Array): void => {
    for (let m = 0, at = first + row; m <= spectra.maxOrder; m++, at += 2 * rows) {
      const size = (m === 0 ? 0.5 : 1) / Math.PI;
      spectra.values[at] = size * cosines[m];
      spectra.values[at + rows] = size * sines[m];
    }
  };
  const axis = { firstCentre: cells.west, step: cells.stepX, count: columns };
  return integrateSteps(engine, axis, series, spectra.maxOrder, store, task);
}

/** The parts of the outer rows that reach past a pole, in latitude + 90°. */
function overhangs(cells: GridNodes, maxWave: number): { row: number; integrals: Float64Array[] }[] {
  const last = cells.rows - 1;
  const [south, north] = [cells.stepY / 2 - cells.south - 90, rowY(cells, last) + cells.stepY / 2 - 90];
  return [
    { row: 0, centre: -south / 2, width: south },
    { row: last, centre: 180 + north / 2, width: north },
  ].flatMap(({ row, centre, width }) => (width > 0 ? { row, integrals: waveIntegrals(centre, width, maxWave) } : []));
}

/** Even bands of latitude, with the weights of a plain mean. */
function evenRings(half: number): SphereRule {
  const sines = Float64Array.from({ length: half }, (_, ring) => Math.sin((Math.PI * (ring + 0.5)) / (2 * half)));
  return { sinLatitude: sines, cosLatitude: sines.toReversed(), weights: sines.map(() => 1 / (2 * half)) };
}

/** The 4π-normalised coefficients, from the orders that `integrateRows` gave. */
export async function integrateCells(
  engine: Engine,
  cells: GridNodes,
  { maxOrder, rows, values }: OrderSpectra,
  task: Task,
): Promise<Coefficients> {
  const waves = maxOrder + 1;
  const series = Array.from({ length: 2 * waves }, (_, index) => values.subarray(index * rows, (index + 1) * rows));
  const beyondPoles = overhangs(cells, waves);
  // With θ from the south pole, even orders are series of cos kθ and odd ones of sin kθ. The area adds sin θ.
  const isOdd = (index: number): boolean => (index & 2) !== 0;
  const terms = new Float64Array(series.length * waves);
  const keepTerms = (index: number, cosines: Float64Array, sines: Float64Array): void => {
    const own = isOdd(index) ? cosines : sines;
    for (const { row, integrals } of beyondPoles) {
      const [value, excess] = [series[index][row], integrals[isOdd(index) ? 0 : 1]];
      for (let q = 0; q <= waves; q++) own[q] -= value * excess[q];
    }
    const half = isOdd(index) ? -0.5 : 0.5;
    terms[index * waves] = isOdd(index) ? 0 : own[1] / 2;
    for (let k = 1; k < waves; k++) terms[index * waves + k] = half * (own[k + 1] - own[k - 1]);
  };
  const axis = { firstCentre: cells.south + 90, step: cells.stepY, count: rows };
  await integrateSteps(engine, axis, series, waves, keepTerms, task);

  const half = nextFftLength(Math.ceil(waves / 2));
  const onRings = new Float64Array(series.length * 2 * half);
  await engine.sumFourier(
    {
      seriesCount: series.length,
      maxTerm: maxOrder,
      angles: { first: 45 / half, step: 90 / half, count: 2 * half },
      fill(index, { values: slots, first, termStride, sineOffset }): void {
        const start = first + (isOdd(index) ? sineOffset : 0);
        for (let k = 0, at = start; k < waves; k++, at += termStride) slots[at] = terms[index * waves + k];
      },
      onSeries(index, sums, offset): void {
        for (let j = 0, to = (index + 1) * 2 * half - 1; j < 2 * half; j++) onRings[to - j] = sums[offset + j];
      },
    },
    task,
  );
  return integrateRings(engine, { maxOrder, rows: 2 * half, values: onRings }, evenRings(half), task);
}
