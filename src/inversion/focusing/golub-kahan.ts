/** Hogue's (2020) Algorithm 14, storing and reorthogonalising only the basis H of the data's space. */
import { bidiagonalSpectrum } from "../../numerics/eigen.ts";
import type { FindSubspace } from "./subspace.ts";

/** An entry of B below this many roundings of the largest ends the recurrence: the Krylov space is exhausted. */
const BREAKDOWN = 8;
const STEPS_A_REPORT = 16;

/** The w that minimises ‖Bw − norm·e₁‖² + α²‖w‖², by Paige and Saunders' (1982) rotations. */
function solveDamped(diagonal: Float64Array, below: Float64Array, norm: number, alpha: number): Float64Array {
  const [pivots, above, w] = [0, 1, 2].map(() => new Float64Array(diagonal.length));
  let [pivot, rest] = [diagonal[0], norm];
  for (let i = 0; i < diagonal.length; i++) {
    const damped = Math.hypot(pivot, alpha);
    rest *= pivot / damped;
    pivots[i] = Math.hypot(damped, below[i]);
    const [cos, sin] = [damped / pivots[i], below[i] / pivots[i]];
    const next = diagonal[i + 1] ?? 0;
    [above[i], pivot] = [sin * next, -cos * next];
    [w[i], rest] = [cos * rest, sin * rest];
  }
  return substituteBack(pivots, above, w);
}

/** Solves an upper bidiagonal system in place. */
function substituteBack(diagonal: Float64Array, above: Float64Array, x: Float64Array): Float64Array {
  for (let i = x.length - 1; i >= 0; i--) x[i] = (x[i] - above[i] * (x[i + 1] ?? 0)) / diagonal[i];
  return x;
}

export const golubKahan: FindSubspace = async (arrays, { residual, rank, width }, task) => {
  const { operator, basis, vectors: h, scalars: list, epsilon } = arrays;
  // The list takes ‖r‖, γ₁, β₂, γ₂ and so on, and is read once, at the end.
  h.write(residual);
  await basis.appendOrthonormal(h, { list, index: 0 });
  for (let step = 0; step < width; step++) {
    task.signal?.throwIfAborted();
    await operator.bidiagonalStep(h, { list, index: 2 * step + 1 }, step > 0 ? { list, index: 2 * step } : undefined);
    await basis.appendOrthonormal(h, { list, index: 2 * step + 2 });
    if (step % STEPS_A_REPORT === 0) task.onProgress?.(step / width);
  }
  const scalars = await list.read();

  const entries = scalars.subarray(1, 2 * width + 1);
  let largest = 0;
  const end = entries.findIndex((entry) => {
    largest = Math.max(largest, entry);
    return !(entry > BREAKDOWN * epsilon * largest);
  });
  const steps = end < 0 ? width : Math.ceil(end / 2);
  const [diagonal, below] = [0, 1].map((offset) => new Float64Array(steps).map((_, i) => entries[2 * i + offset]));
  const { values, firstRow } = bidiagonalSpectrum(diagonal, below);
  return {
    spectrum: { values: values.slice(0, rank), shares: firstRow.slice(0, rank).map((entry) => scalars[0] * entry) },
    // AᵀH = [a₁ … aₜ]·Lᵀ, where L is the top square of B.
    solve: (alpha) => basis.combine(substituteBack(diagonal, below, solveDamped(diagonal, below, scalars[0], alpha))),
  };
};
