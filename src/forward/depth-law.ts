/** Densities that change with depth, as prisms with polynomials (Fukushima 2018). */
import type { PrismStack } from "../engine/jobs.ts";
import { InputError } from "../numerics/errors.ts";

/** (density + Σ depthTerms[k − 1]·dᵏ)·exp(−d/compactionDepth), at d metres below the datum. */
export interface DepthLaw {
  readonly density: number;
  readonly depthTerms?: readonly number[];
  readonly compactionDepth?: number;
  /** A height, m. */
  readonly datum: number;
}

/** In compaction depths. Below this the exponential is lost in rounding. */
export const COMPACTION_REACH = 40;

export function checkCompaction(compactionDepth: number | undefined, owner: string): void {
  if (compactionDepth === undefined || (compactionDepth > 0 && compactionDepth < Infinity)) return;
  throw new InputError(`${owner} needs a positive compaction depth in metres, not ${compactionDepth}.`);
}

function multiply(one: readonly number[], other: readonly number[]): number[] {
  const product = new Array<number>(one.length + other.length - 1).fill(0);
  for (let i = 0; i < one.length; i++) for (let j = 0; j < other.length; j++) product[i + j] += one[i] * other[j];
  return product;
}

/** The law in powers of t, which runs from 0 at `top` to 1 a thickness lower. */
function relativePolynomial(law: DepthLaw, top: number, thickness: number, error: number): number[] {
  const { density, depthTerms = [], compactionDepth, datum } = law;
  const terms = [density, ...depthTerms];
  let polynomial = terms.splice(-1);
  for (const term of terms.reverse()) {
    polynomial = multiply(polynomial, [datum - top, thickness]);
    polynomial[0] += term;
  }
  if (!compactionDepth) return polynomial;
  const series = [Math.exp((top - datum) / compactionDepth)];
  for (let k = 1, term = 1; Math.abs(term) > error; k++) {
    term *= -thickness / compactionDepth / k;
    series.push(series[0] * term);
  }
  return multiply(polynomial, series);
}

/** Collects prisms for a direct sum. */
export class PrismList {
  readonly #error: number;
  readonly #bounds: number[] = [];
  readonly #shifts: number[] = [];
  readonly #polynomials: (number | number[])[] = [];
  #densityTerms = 1;

  /** @param tolerance - shortens the series of an exponential */
  constructor(tolerance = 0) {
    this.#error = Math.max(1e-16, 1e-2 * tolerance);
  }

  /** One without a volume is left out. See `PrismStack` for `bounds` and `shifts`. */
  add(bounds: ArrayLike<number>, law: DepthLaw, shifts: ArrayLike<number> = NO_SHIFTS): void {
    const [bottom, top] = [bounds[4], bounds[5]];
    const hasWidth = bounds[1] > bounds[0] || shifts[1] > shifts[0];
    if (!(hasWidth && bounds[3] > bounds[2] && top > bottom)) return;
    const { compactionDepth = Infinity, datum } = law;
    // An exponential is cut into pieces no thicker than its own depth, over which its series does not cancel.
    const floor = Math.max(bottom, datum - COMPACTION_REACH * compactionDepth);
    const ceiling = Math.min(top, datum + COMPACTION_REACH * compactionDepth);
    const pieces = ceiling > floor ? Math.max(1, Math.ceil((ceiling - floor) / compactionDepth)) : 0;
    const level = (piece: number): number =>
      piece === pieces ? floor : ceiling - (piece * (ceiling - floor)) / pieces;
    for (let piece = 0; piece < pieces; piece++) {
      const [high, low] = [level(piece), level(piece + 1)];
      const [above, own] = [(top - high) / (top - bottom), (high - low) / (top - bottom)];
      this.#bounds.push(bounds[0] + above * shifts[0], bounds[1] + above * shifts[1], bounds[2], bounds[3], low, high);
      this.#shifts.push(own * shifts[0], own * shifts[1]);
      const isUniform = !law.depthTerms?.length && !law.compactionDepth;
      const polynomial = isUniform ? law.density : relativePolynomial(law, high, high - low, this.#error);
      this.#polynomials.push(polynomial);
      if (typeof polynomial !== "number") this.#densityTerms = Math.max(this.#densityTerms, polynomial.length);
    }
  }

  stack(): PrismStack {
    const densityTerms = this.#densityTerms;
    const densities = new Float64Array(densityTerms * this.#polynomials.length);
    for (const [prism, polynomial] of this.#polynomials.entries()) {
      if (typeof polynomial === "number") densities[densityTerms * prism] = polynomial;
      else densities.set(polynomial, densityTerms * prism);
    }
    const shifts = this.#shifts.some(Boolean) ? new Float64Array(this.#shifts) : undefined;
    return { bounds: new Float64Array(this.#bounds), densities, densityTerms, shifts };
  }
}

const NO_SHIFTS = [0, 0];
