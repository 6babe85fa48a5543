/** Between whole parallels and their Fourier coefficients. */
import type { Engine } from "../engine/engine.ts";
import type { RegularLongitudes } from "../engine/jobs.ts";
import { multipleOfAngle } from "../numerics/angles.ts";
import type { Task } from "../numerics/task.ts";

/** A and B of cos mλ and sin mλ on each of some parallels. */
export interface OrderSpectra {
  readonly maxOrder: number;
  readonly rows: number;
  /** Indexed [order][A, B][row]. */
  readonly values: Float64Array;
}

/** Rows of values that go once round. */
export interface Parallels {
  /** Of the first column, degrees. */
  readonly west: number;
  /** In one turn: a column that repeats the first is not counted. */
  readonly columns: number;
  readonly rows: number;
  readonly row: (index: number) => Float64Array;
}

/** @param maxOrder - below half the columns */
export async function analyzeParallels(
  engine: Engine,
  { west, columns, rows, row }: Parallels,
  maxOrder: number,
  task: Task,
): Promise<OrderSpectra> {
  const values = new Float64Array(2 * rows * (maxOrder + 1));
  // Σj x cos(jθ) and Σj x sin(jθ), at θ = 2πm/columns, are two Fourier series with the row's values for coefficients.
  await engine.sumFourier(
    {
      seriesCount: 2 * rows,
      maxTerm: columns - 1,
      angles: { first: 0, step: 360 / columns, count: maxOrder + 1 },
      fill(series, { values: terms, first, termStride, sineOffset }): void {
        const samples = row(series >> 1);
        for (let j = 0, at = first + (series & 1) * sineOffset; j < columns; j++, at += termStride)
          terms[at] = samples[j];
      },
      onSeries(series, sums, offset): void {
        for (let m = 0, at = (series & 1) * rows + (series >> 1); m <= maxOrder; m++, at += 2 * rows)
          values[at] = sums[offset + m];
      },
    },
    task,
  );
  for (let m = 0; m <= maxOrder; m++) {
    const [size, shift] = [(m === 0 ? 1 : 2) / columns, multipleOfAngle(m, west)];
    const [cos, sin] = [size * Math.cos(shift), size * Math.sin(shift)];
    for (let at = 2 * rows * m; at < rows * (2 * m + 1); at++) {
      const [a, b] = [values[at], m === 0 ? 0 : values[at + rows]];
      values[at] = a * cos - b * sin;
      values[at + rows] = a * sin + b * cos;
    }
  }
  return { maxOrder, rows, values };
}

/** @returns indexed [row][column] */
export async function sumParallels(
  engine: Engine,
  { maxOrder, rows, values }: OrderSpectra,
  angles: RegularLongitudes,
  task: Task,
): Promise<Float64Array> {
  const grid = new Float64Array(rows * angles.count);
  await engine.sumFourier(
    {
      seriesCount: rows,
      maxTerm: maxOrder,
      angles,
      fill(row, { values: terms, first, termStride, sineOffset }): void {
        for (let from = row, at = first; from < values.length; from += 2 * rows, at += termStride) {
          terms[at] = values[from];
          terms[at + sineOffset] = values[from + rows];
        }
      },
      onSeries: (row, sums, offset): void => grid.set(sums.subarray(offset, offset + angles.count), row * angles.count),
    },
    task,
  );
  return grid;
}
