import { multipleOfAngle } from "../numerics/angles.ts";
import { fftRadices, nextFftLength } from "../numerics/fft-lengths.ts";
import type { RegularLongitudes } from "./jobs.ts";

/**
 * How a ring's Fourier coefficients become values at regular longitudes. The northern row is the real part of one
 * complex transform and the southern row its imaginary part. All tables hold (re, im) pairs.
 *
 * Order ±m is multiplied by its phase and added to slot ±m modulo `length`, which folds the orders that a coarse grid
 * cannot tell apart. After an FFT, column j is slot j modulo `length`. With a chirp, the spectrum is first multiplied
 * by that of `filter` and transformed again, and column j is slot −j times `columnFactors[j]` (Bluestein 1970).
 */
export interface RowPlan {
  readonly length: number;
  readonly columns: number;
  /** For m, then for −m, for each order. They include the half of cos x = (eⁱˣ + e⁻ⁱˣ)/2. */
  readonly phases: Float64Array;
  readonly chirp?: { readonly filter: Float64Array; readonly columnFactors: Float64Array };
}

function setPolar(table: Float64Array, index: number, size: number, angle: number): void {
  table[2 * index] = size * Math.cos(angle);
  table[2 * index + 1] = size * Math.sin(angle);
}

export function planRows({ first, step, count, meanOver = 0 }: RegularLongitudes, maxOrder: number): RowPlan {
  const chirpLength = nextFftLength(2 * maxOrder + count);
  const perTurn = Math.round(360 / step);
  const dividesTurn = perTurn >= 2 && Math.abs(perTurn * step - 360) < 2e-13;
  // A chirp costs two transforms, but takes any step and does not compute the whole parallel.
  const needsChirp = !(dividesTurn && perTurn <= 2 * chirpLength && fftRadices(perTurn));
  const chirpAngle = (k: number): number => (needsChirp ? multipleOfAngle(k * k, step / 2) : 0);

  const phases = new Float64Array(4 * (maxOrder + 1));
  for (let m = 0; m <= maxOrder; m++) {
    const shift = multipleOfAngle(m, first);
    const halfWidth = (m * meanOver * Math.PI) / 360;
    const size = halfWidth === 0 ? 0.5 : Math.sin(halfWidth) / (2 * halfWidth);
    setPolar(phases, 2 * m, size, chirpAngle(m) + shift);
    setPolar(phases, 2 * m + 1, size, chirpAngle(m) - shift);
  }
  if (!needsChirp) return { length: perTurn, columns: count, phases };

  const filter = new Float64Array(2 * chirpLength);
  for (let lag = -maxOrder; lag < count + maxOrder; lag++) {
    setPolar(filter, (lag + chirpLength) % chirpLength, 1 / chirpLength, -chirpAngle(lag));
  }
  const columnFactors = new Float64Array(2 * count);
  for (let column = 0; column < count; column++) setPolar(columnFactors, column, 1, chirpAngle(column));
  return { length: chirpLength, columns: count, phases, chirp: { filter, columnFactors } };
}
