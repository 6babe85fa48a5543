import type { GridNodes } from "../data/grid.ts";
import { RADIANS_PER_DEGREE } from "../geodesy/units.ts";

const GOLDEN_FRACTION = (Math.sqrt(5) - 1) / 2;

export interface Summary {
  readonly min: number;
  readonly max: number;
  /** Weighted by area. */
  readonly mean: number;
  /** Weighted by area. */
  readonly rms: number;
  /** Values at places spread evenly over the area, so that the poles do not crowd a histogram. */
  readonly sample: Float64Array;
}

/** Statistics of values on nodes of longitude and latitude. */
export function summarize(
  { south, stepY, columns, rows }: GridNodes,
  values: ArrayLike<number>,
  sampleSize = 12_000,
): Summary {
  const weights = Array.from({ length: rows }, (_, row) => Math.cos((south + row * stepY) * RADIANS_PER_DEGREE));
  const totalWeight = weights.reduce((sum, weight) => sum + weight);
  const sample = new Float64Array(sampleSize);
  let sampled = 0;
  let shareSoFar = 0;
  const summary = { min: Infinity, max: -Infinity, mean: 0, meanSquare: 0 };
  for (let row = 0; row < rows; row++) {
    const share = weights[row] / totalWeight;
    for (let index = row * columns; index < (row + 1) * columns; index++) {
      const value = values[index];
      if (value < summary.min) summary.min = value;
      if (value > summary.max) summary.max = value;
      summary.mean += (value * share) / columns;
      summary.meanSquare += (value * value * share) / columns;
    }
    for (shareSoFar += share; sampled + 0.5 < shareSoFar * sampleSize; sampled++) {
      sample[sampled] = values[row * columns + Math.floor(((sampled * GOLDEN_FRACTION) % 1) * columns)];
    }
  }
  const { min, max, mean, meanSquare } = summary;
  return { min, max, mean, rms: Math.sqrt(meanSquare), sample };
}

/** Whether values vary about zero, as anomalies do: a tenth of their reach or more lies on its far side. */
export function straddlesZero({ min, max }: Pick<Summary, "min" | "max">): boolean {
  return Math.min(-min, max) > 0.1 * Math.max(-min, max);
}
