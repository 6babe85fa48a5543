/**
 * A field on a sphere as a double Fourier series (Fukushima 2018): each order's A and B are series in cos kθ if the
 * order is even, and in sin kθ if it is odd, with θ the colatitude. The coefficients are his, but come from FFTs of
 * equally spaced parallels, which is faster than his recursion and starts from a grid as well as from a model.
 */
import type { Engine } from "../engine/engine.ts";
import type { RegularLongitudes } from "../engine/jobs.ts";
import type { Task } from "../numerics/task.ts";
import type { OrderSpectra } from "./order-spectra.ts";

export interface DoubleFourier {
  readonly maxOrder: number;
  readonly maxWave: number;
  /** Indexed [order][A, B][k]. */
  readonly values: Float64Array;
}

const isOddOrder = (series: number): number => (series >> 1) & 1;

/** @param hasPoles - whether the rows, from north to south, run from pole to pole, or are the centres of equal bands */
export async function toDoubleFourier(
  engine: Engine,
  spectra: OrderSpectra,
  hasPoles: boolean,
  task: Task,
): Promise<DoubleFourier> {
  const { maxOrder, rows } = spectra;
  const maxWave = hasPoles ? rows - 1 : rows;
  const values = new Float64Array(2 * (maxOrder + 1) * (maxWave + 1));
  // Band centres are the odd multiples of half a step.
  const [spacing, start] = hasPoles ? [1, 0] : [2, 1];
  await engine.sumFourier(
    {
      seriesCount: 2 * (maxOrder + 1),
      maxTerm: start + spacing * (rows - 1),
      angles: { first: 0, step: 180 / (spacing * maxWave), count: maxWave + 1 },
      fill(series, { values: terms, first, termStride, sineOffset }): void {
        let at = first + start * termStride + isOddOrder(series) * sineOffset;
        for (let row = 0; row < rows; row++, at += spacing * termStride) {
          terms[at] = spectra.values[series * rows + row] / (hasPoles && (row === 0 || row === rows - 1) ? 2 : 1);
        }
      },
      onSeries(series, sums, offset): void {
        for (let k = 0; k <= maxWave; k++) {
          values[series * (maxWave + 1) + k] = ((k === 0 || k === maxWave ? 1 : 2) * sums[offset + k]) / maxWave;
        }
      },
    },
    task,
  );
  return { maxOrder, maxWave, values };
}

/** @param colatitudes - degrees */
export async function sumAlongMeridian(
  engine: Engine,
  fourier: DoubleFourier,
  colatitudes: RegularLongitudes,
  task: Task,
): Promise<OrderSpectra> {
  const { maxOrder, maxWave } = fourier;
  const rows = colatitudes.count;
  const values = new Float64Array(2 * (maxOrder + 1) * rows);
  await engine.sumFourier(
    {
      seriesCount: 2 * (maxOrder + 1),
      maxTerm: maxWave,
      angles: colatitudes,
      fill(series, { values: terms, first, termStride, sineOffset }): void {
        const own = fourier.values.subarray(series * (maxWave + 1), (series + 1) * (maxWave + 1));
        for (let k = 0, at = first + isOddOrder(series) * sineOffset; k <= maxWave; k++, at += termStride)
          terms[at] = own[k];
      },
      onSeries: (series, sums, offset): void => values.set(sums.subarray(offset, offset + rows), series * rows),
    },
    task,
  );
  return { maxOrder, rows, values };
}
