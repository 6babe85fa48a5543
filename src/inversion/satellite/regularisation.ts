/**
 * Chooses α as the ratio of the variances of noise and signal, both estimated from the data (variance components).
 * Lanczos's recurrence turns the norms and the trace that this needs into sums that are quick for any α.
 */
import { randomLcg } from "d3";
import type { Task } from "../../numerics/task.ts";
import { dot } from "../../numerics/vectors.ts";
import { pacer } from "../../survey/pace.ts";
import type { NormalEquations } from "./normal-equations.ts";
import type { Roughness } from "./roughness.ts";
import { denseProduct } from "./system.ts";

/** Of α over the mean of N's diagonal. */
export const ALPHA_RANGE = { least: 1e-10, most: 1e6 };
export const MOST_LANCZOS_STEPS = 400;
const STEPS_A_ROUND = 20;
const SETTLED = 0.02;
/**
 * The share of the observations' RMS below which noise is not believed. Flat blocks and the missing far zones leave
 * errors of about that size, and those are smooth, so that the fit would take them for signal.
 */
const LEAST_NOISE = 0.01;

/** Gauss's quadrature for functions of a symmetric matrix B, between one vector v and itself. */
class Lanczos {
  readonly #apply: (x: Float64Array) => Float64Array;
  readonly #square: number;
  readonly #basis: Float64Array[];
  readonly #diagonal: number[] = [];
  readonly #beside: number[] = [];

  constructor(apply: (x: Float64Array) => Float64Array, start: Float64Array) {
    this.#apply = apply;
    this.#square = dot(start, start);
    this.#basis = [start.map((value) => value / Math.sqrt(this.#square))];
  }

  extend(): void {
    const last = this.#basis.at(this.#diagonal.length);
    if (!last) return;
    const next = this.#apply(last);
    this.#diagonal.push(dot(next, last));
    for (const vector of this.#basis.toReversed()) {
      const share = dot(next, vector);
      for (let i = 0; i < next.length; i++) next[i] -= share * vector[i];
    }
    const length = Math.sqrt(dot(next, next));
    if (!(length > 1e-12 * this.#diagonal[0]) || this.#basis.length === next.length) return;
    this.#beside.push(length);
    this.#basis.push(next.map((value) => value / length));
  }

  /** vᵀ(B + α)⁻¹v and vᵀ(B + α)⁻²v, by a continued fraction and its derivative. */
  inverses(alpha: number): [first: number, second: number] {
    let [pivot, slope] = [Infinity, 0];
    for (let i = this.#diagonal.length - 1; i >= 0; i--) {
      const beside = this.#beside[i] ?? 0;
      slope = 1 + slope * (beside / pivot) ** 2;
      pivot = this.#diagonal[i] + alpha - beside ** 2 / pivot;
    }
    return [this.#square / pivot, (this.#square * slope) / pivot ** 2];
  }
}

/**
 * @param hasErrors - P holds stated errors, and the noise is taken as no less than those
 * @returns α over the mean of N's diagonal
 */
export async function chooseAlpha(
  { matrix, right, squares, count, meanDiagonal }: NormalEquations,
  roughness: Roughness,
  hasErrors: boolean,
  task: Task,
): Promise<number> {
  if (right.every((value) => value === 0)) return 1;
  const apply = (x: Float64Array): Float64Array => roughness.lower(denseProduct(matrix, roughness.upper(x)));
  const random = randomLcg(0.31);
  const signs = right.map(() => (random() < 0.5 ? -1 : 1));
  const [data, probe] = [new Lanczos(apply, roughness.lower(right)), new Lanczos(apply, signs)];
  const leastVariance = Math.max(Number(hasErrors), (LEAST_NOISE ** 2 * squares) / count);

  function improve(alpha: number): number {
    const [explained, signal] = data.inverses(alpha);
    // The number of unknowns that the data fix: the trace of N(N + αM)⁻¹, estimated from one vector of signs.
    const resolved = right.length - alpha * probe.inverses(alpha)[0];
    const noise = Math.max(leastVariance, (squares - explained - alpha * signal) / Math.max(1, count - resolved));
    const ratio = (noise * resolved) / signal;
    return Math.min(ALPHA_RANGE.most * meanDiagonal, Math.max(ALPHA_RANGE.least * meanDiagonal, ratio));
  }

  const pace = pacer(task);
  let alpha = meanDiagonal;
  for (let step = 1; step <= MOST_LANCZOS_STEPS; step++) {
    for (const recurrence of [data, probe]) recurrence.extend();
    await pace(step / MOST_LANCZOS_STEPS);
    if (step % STEPS_A_ROUND > 0) continue;
    const before = alpha;
    alpha = meanDiagonal;
    for (let round = 0; round < 100; round++) alpha = improve(alpha);
    if (Math.abs(alpha / before - 1) < SETTLED) break;
  }
  // Two digits can be typed in again, and give the same run.
  return Number((alpha / meanDiagonal).toPrecision(2));
}
