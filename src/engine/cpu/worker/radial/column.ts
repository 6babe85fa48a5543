/**
 * The field of the mass along one ray from the origin, per unit solid angle (Fukushima 2017, eqs 14–23). The attraction
 * is the same integral differentiated in closed form, so it needs no differences across a surface.
 */
import { gaussLegendre, type QuadratureRule } from "../../../../numerics/gauss-legendre.ts";

/** The closed form cancels once the distances to both ends add up to more than this many lengths. */
const FARTHEST_CLOSED = 5;

export class Column {
  // Arrays, since fractions that pass as arguments or fields are each allocated.
  /** The station's radius R, then R(1 − cos ψ), then its squared distance from the ray's line. */
  readonly ray = new Float64Array(3);
  /** ∫ ρr²/ℓ dr; the attraction along the ray; and ∫ ρr²/ℓ³ dr, which multiplies the perpendicular onto the ray. */
  readonly field = new Float64Array(3);
  readonly #terms: number;
  readonly #shifted: Float64Array;
  /** Gauss rules by rising order, and the least ratio of those distances to the length at which each holds. */
  readonly #rules: QuadratureRule[] = [];
  readonly #ratios: number[] = [];

  constructor(densityTerms: number, tolerance: number) {
    this.#terms = densityTerms;
    this.#shifted = new Float64Array(densityTerms + 2);
    for (let nodes = 1, ratio = Infinity; ratio > FARTHEST_CLOSED; nodes++) {
      ratio = (0.01 * tolerance) ** (-0.5 / nodes) / 2;
      this.#ratios.push(ratio);
      this.#rules.push(gaussLegendre(nodes + ((densityTerms + 2) >> 1)));
    }
  }

  /** @param values - the top at `at`, then the bottom and the density's terms, each `stride` further on */
  integrate(values: Float64Array, at: number, stride: number): void {
    const radius = this.ray[0];
    const drop = this.ray[1];
    const squared = this.ray[2];
    const bottom = values[at + stride];
    const length = values[at] - bottom;
    const t1 = bottom - radius + drop;
    const t2 = values[at] - radius + drop;
    const s1 = Math.sqrt(squared + t1 * t1);
    const s2 = Math.sqrt(squared + t2 * t2);
    const last = at + (this.#terms + 1) * stride;
    let potential = 0;
    let along = 0;
    let across = 0;
    if (s1 + s2 > FARTHEST_CLOSED * Math.abs(length)) {
      let order = 0;
      while (s1 + s2 < this.#ratios[order] * Math.abs(length)) order++;
      const { nodes, weights } = this.#rules[order];
      for (let i = 0; i < nodes.length; i++) {
        const r = bottom + length * nodes[i];
        const t = t1 + length * nodes[i];
        let density = values[last];
        for (let term = last - stride; term > at + stride; term -= stride) density = density * r + values[term];
        const inverse = 1 / (squared + t * t);
        const part = length * weights[i] * density * r * r * Math.sqrt(inverse);
        potential += part;
        across += part * inverse;
        along += part * inverse * t;
      }
    } else {
      // ρr² as a polynomial in t, the distance along the ray from the foot of the perpendicular.
      const a = this.#shifted;
      const foot = radius - drop;
      a[0] = 0;
      a[1] = 0;
      for (let j = 2; j < a.length; j++) a[j] = values[at + j * stride];
      for (let i = 1; i < a.length; i++) for (let j = a.length - 2; j >= i - 1; j--) a[j] += foot * a[j + 1];

      // L_j = ∫ tʲ/S dt and M_j = ∫ tʲ/S³ dt. S + t is formed as A/(S − t) where t is negative.
      const isOneSided = t1 * t2 > 0;
      const squares = length * (t1 + t2);
      const overBoth = 1 / (s1 * s2);
      let l0 =
        isOneSided && t1 < 0
          ? Math.log((s1 - t1) / (s2 - t2))
          : Math.log((t2 < 0 ? squared / (s2 - t2) : s2 + t2) / (t1 < 0 ? squared / (s1 - t1) : s1 + t1));
      let l1 = squares / (s1 + s2);
      let m0 = (isOneSided ? squares / (t2 * s1 + t1 * s2) : (t2 * s1 - t1 * s2) / squared) * overBoth;
      let m1 = l1 * overBoth;
      for (let j = 0, end1 = t1 * s1, end2 = t2 * s2; j < a.length; j++, end1 *= t1, end2 *= t2) {
        potential += a[j] * l0;
        across += a[j] * m0;
        along += a[j] * m1;
        const m2 = l0 - squared * m0;
        const l2 = (end2 - end1 - (j + 1) * squared * l0) / (j + 2);
        m0 = m1;
        m1 = m2;
        l0 = l1;
        l1 = l2;
      }
    }
    this.field[0] = potential;
    this.field[1] = along;
    this.field[2] = across;
  }
}
