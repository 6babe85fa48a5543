/** Chebyshev series of degree 8 from samples, which tell how smooth a property is. */

export const SAMPLE_COUNT = 9;
const DEGREE = SAMPLE_COUNT - 1;

/**
 * The extrema of the last polynomial, on [0, 1]. They reach the ends, so that no jump hides beside one, but stop a hair
 * short, so that they are in the body.
 */
export const SAMPLE_PLACES = Array.from(
  { length: SAMPLE_COUNT },
  (_, i) => (1 - (1 - 1e-11) * Math.cos((Math.PI * i) / DEGREE)) / 2,
);

const TRANSFORM = new Float64Array(SAMPLE_COUNT ** 2).map((_, entry) => {
  const [k, i] = [Math.floor(entry / SAMPLE_COUNT), entry % SAMPLE_COUNT];
  const share = (index: number): number => (index % DEGREE === 0 ? 0.5 : 1);
  return (2 / DEGREE) * share(k) * share(i) * Math.cos((Math.PI * k * (DEGREE - i)) / DEGREE);
});

/** The factor of polynomial k, from samples that start at `first` and lie `stride` apart. */
export function chebyshevTerm(k: number, samples: Float64Array, first = 0, stride = 1): number {
  let sum = 0;
  for (let i = 0; i < SAMPLE_COUNT; i++) sum += TRANSFORM[k * SAMPLE_COUNT + i] * samples[first + i * stride];
  return sum;
}

/** A series on [0, 1] as factors of the powers of its variable. */
export function toPowers(series: readonly number[]): number[] {
  const powers = series.map(() => 0);
  let [previous, current] = [[-1, 2], [1]];
  for (const term of series) {
    for (const [k, factor] of current.entries()) powers[k] += term * factor;
    const next = [...current, 0].map((factor, k) => 4 * (current[k - 1] ?? 0) - 2 * factor - (previous[k] ?? 0));
    [previous, current] = [current, next];
  }
  return powers;
}
