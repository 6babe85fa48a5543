import type { GridNodes } from "../data/grid.ts";
import { RADIANS_PER_DEGREE } from "../geodesy/units.ts";

/** Enough for a smooth histogram, few enough to bin in every frame. */
const SAMPLE_SIZE = 12_000;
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
export function summarize({ south, stepY, columns, rows }: GridNodes, values: ArrayLike<number>): Summary {
  const weights = Array.from({ length: rows }, (_, row) => Math.cos((south + row * stepY) * RADIANS_PER_DEGREE));
  const totalWeight = weights.reduce((sum, weight) => sum + weight);
  const sample: number[] = [];
  let [min, max, mean, meanSquare, shareSoFar] = [Infinity, -Infinity, 0, 0, 0];
  for (let row = 0; row < rows; row++) {
    const share = weights[row] / totalWeight;
    for (let index = row * columns; index < (row + 1) * columns; index++) {
      const value = values[index];
      if (value < min) min = value;
      if (value > max) max = value;
      mean += (value * share) / columns;
      meanSquare += (value * value * share) / columns;
    }
    shareSoFar += share;
    while (sample.length + 0.5 < shareSoFar * SAMPLE_SIZE) {
      sample.push(values[row * columns + Math.floor(((sample.length * GOLDEN_FRACTION) % 1) * columns)]);
    }
  }
  return { min, max, mean, rms: Math.sqrt(meanSquare), sample: Float64Array.from(sample) };
}
