/**
 * A column of rock adds ∫ρ(r)(r/R)ⁿ⁺² dr to degree n. Over the heights that hold mass, each power is a short series of
 * Chebyshev polynomials Uk, so a column needs one weight a term, whatever the degree. Unlike the powers of the relief
 * (Wieczorek and Phillips 1998) these terms do not cancel, so they also serve thick layers and single precision.
 */
import { gaussLegendre } from "../../numerics/gauss-legendre.ts";

/** Above the sphere, m. */
export interface HeightSpan {
  readonly lowest: number;
  readonly highest: number;
}

/** How a column's density changes below its top, as in a `Layer`. */
export interface ColumnLaw {
  readonly depthTerms?: readonly number[];
  readonly compactionDepth?: number;
}

/** In compaction depths. Below this the exponential is lost in rounding. */
const COMPACTION_REACH = 40;

/** Interpolation at the zeros of U with the index `count`. */
function chebyshevTransform(count: number, terms: number): { nodes: Float64Array; rows: Float64Array[] } {
  const angles = Float64Array.from({ length: count }, (_, j) => (Math.PI * (j + 1)) / (count + 1));
  const row = (k: number): Float64Array =>
    angles.map((angle) => (2 * Math.sin(angle) * Math.sin((k + 1) * angle)) / (count + 1));
  return { nodes: angles.map(Math.cos), rows: Array.from({ length: terms }, (_, k) => row(k)) };
}

function dot(one: Float64Array, other: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < one.length; j++) sum += one[j] * other[j];
  return sum;
}

export class RadialSeries {
  /** Of each term, by degree. */
  readonly factors: readonly Float64Array[];
  readonly #middle: number;
  readonly #half: number;

  /** @param tolerance - of a degree's power at the highest level */
  constructor({ lowest, highest }: HeightSpan, radius: number, maxDegree: number, tolerance: number) {
    this.#middle = (highest + lowest) / 2;
    this.#half = (highest - lowest) / 2;
    const logRatio = (x: number): number => Math.log1p((this.#middle + this.#half * x) / radius);
    // The highest power is the steepest. Its terms fall like the Bessel functions Ik of this argument.
    const steepness = ((maxDegree + 2) * this.#half) / (radius + highest);
    const count = Math.min(maxDegree + 3, Math.ceil(16 + 9 * Math.sqrt(steepness)));
    const { nodes, rows } = chebyshevTransform(count, count);
    const logs = nodes.map(logRatio);
    const steepest = logs.map((log) => Math.exp((maxDegree + 2) * (log - logRatio(1))));
    const terms = 1 + rows.findLastIndex((row, k) => k === 0 || (k + 1) * Math.abs(dot(row, steepest)) > tolerance);

    const factors = Array.from({ length: terms }, () => new Float64Array(maxDegree + 1));
    for (let degree = 0; degree <= maxDegree; degree++) {
      const powers = logs.map((log) => Math.exp((degree + 2) * log));
      for (let k = 0; k < terms; k++) factors[k][degree] = dot(rows[k], powers);
    }
    this.factors = factors;
  }

  /** Adds ∫ρ Uk dr from `bottom` to `top` to `weights[k]`, in kg/m². A bottom above the top changes the sign. */
  addColumn(weights: Float64Array, top: number, bottom: number, density: number, law?: ColumnLaw): void {
    if (law?.depthTerms?.length || law?.compactionDepth) {
      this.#addVarying(weights, top, bottom, density, law);
      return;
    }
    // Uk integrates to Tk+1/(k + 1).
    const high = (top - this.#middle) / this.#half;
    const low = (bottom - this.#middle) / this.#half;
    const size = density * this.#half;
    for (let k = 0, a0 = 1, a1 = high, b0 = 1, b1 = low; k < weights.length; k++) {
      weights[k] += (size * (a1 - b1)) / (k + 1);
      const a2 = 2 * high * a1 - a0;
      const b2 = 2 * low * b1 - b0;
      a0 = a1;
      a1 = a2;
      b0 = b1;
      b1 = b2;
    }
  }

  #addVarying(weights: Float64Array, top: number, bottom: number, density: number, law: ColumnLaw): void {
    const { depthTerms = [], compactionDepth = Infinity } = law;
    const thickness = Math.min(top - bottom, COMPACTION_REACH * compactionDepth);
    const forExponential = compactionDepth < Infinity ? 4 + 3 * Math.sqrt(Math.abs(thickness) / compactionDepth) : 0;
    const rule = gaussLegendre(Math.ceil((weights.length + depthTerms.length) / 2 + forExponential));
    for (let node = 0; node < rule.nodes.length; node++) {
      const depth = thickness * rule.nodes[node];
      let change = 0;
      for (let k = depthTerms.length - 1; k >= 0; k--) change = (change + depthTerms[k]) * depth;
      const mass = (density + change) * Math.exp(-depth / compactionDepth) * thickness * rule.weights[node];
      const twice = (2 * (top - depth - this.#middle)) / this.#half;
      for (let k = 0, before = 0, value = mass; k < weights.length; k++) {
        weights[k] += value;
        const next = twice * value - before;
        before = value;
        value = next;
      }
    }
  }

  /**
   * Adds one term's share to the coefficients of a potential.
   *
   * @param means - the 4π-normalised coefficients of that term's weights
   * @param scale - 4πGR²/GM
   */
  addTerm(sums: readonly Float64Array[], term: number, means: readonly Float64Array[], scale: number): void {
    for (const [part, sum] of sums.entries()) {
      const mean = means[part];
      for (let degree = 0, at = 0; at < mean.length; degree++) {
        const factor = (scale * this.factors[term][degree]) / (2 * degree + 1);
        for (const end = at + degree + 1; at < end; at++) sum[at] += factor * mean[at];
      }
    }
  }
}
