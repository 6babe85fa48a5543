import type { Field } from "../data/field.ts";

/** One block of the CPU engine: more would cost more than the GPU's own run. */
const SPOT_COUNT = 8;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** A few stations spread over all rows and columns. The first and last rows are among them, as errors peak at poles. */
export function spotIndices(columns: number, rows: number, count = SPOT_COUNT): number[] {
  const indices = Array.from({ length: count }, (_, spot) => {
    const row = Math.round((spot * (rows - 1)) / (count - 1));
    return row * columns + Math.floor((((spot + 0.5) * GOLDEN_RATIO) % 1) * columns);
  });
  return [...new Set(indices)];
}

/** Adds to a field its largest difference from f64 values at the spots. */
export function withErrorEstimate(field: Field, spots: readonly number[], exact: ArrayLike<number>): Field {
  const errors = spots.map((index, spot) => Math.abs(field.values[index] - exact[spot]));
  return { ...field, errorEstimate: Math.max(0, ...errors.filter((error) => !Number.isNaN(error))) };
}
