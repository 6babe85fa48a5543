/** The two-dimensional Hartley transform, Σ u (cos k·x + sin k·x), on the engine's Fourier sums. It stays real. */
import type { Engine } from "../../engine/engine.ts";
import type { TermSlots } from "../../engine/jobs.ts";
import { subtask, type Task } from "../../numerics/task.ts";

/** Transforms each row, and gives the rows as columns. */
async function transformRows(engine: Engine, values: Float64Array, length: number, task: Task): Promise<Float64Array> {
  const seriesCount = values.length / length;
  const transposed = new Float64Array(values.length);
  const maxTerm = length >> 1;
  const fill = (row: number, { values: slots, first, termStride, sineOffset }: TermSlots): void => {
    for (let k = 0; k <= maxTerm; k++) {
      // Terms k and length − k share a cosine, and have opposite sines.
      const isPaired = k > 0 && 2 * k < length;
      const term = values[row * length + k];
      const mirrored = isPaired ? values[row * length + length - k] : 0;
      slots[first + k * termStride] = term + mirrored;
      if (isPaired) slots[first + k * termStride + sineOffset] = term - mirrored;
    }
  };
  const onSeries = (row: number, sums: ArrayLike<number>, offset: number): void => {
    for (let k = 0; k < length; k++) transposed[k * seriesCount + row] = sums[offset + k];
  };
  const angles = { first: 0, step: 360 / length, count: length };
  await engine.sumFourier({ seriesCount, maxTerm, angles, fill, onSeries }, task);
  return transposed;
}

/** It is its own inverse, but for a factor of the number of values. */
export async function hartley(
  engine: Engine,
  values: Float64Array,
  columns: number,
  task: Task,
): Promise<Float64Array> {
  const rows = values.length / columns;
  const alongRows = await transformRows(engine, values, columns, subtask(task, 0, 2));
  const sums = await transformRows(engine, alongRows, rows, subtask(task, 1, 2));
  // From the product of the two axes' kernels to the kernel of the sum of their angles.
  for (let row = 1; 2 * row < rows; row++) {
    for (let column = 1; 2 * column < columns; column++) {
      const own = row * columns + column;
      const opposite = (rows - row + 1) * columns - column;
      const across = (row + 1) * columns - column;
      const above = (rows - row) * columns + column;
      const excess = (sums[own] + sums[opposite] - sums[across] - sums[above]) / 2;
      sums[own] -= excess;
      sums[opposite] -= excess;
      sums[across] += excess;
      sums[above] += excess;
    }
  }
  return sums;
}
