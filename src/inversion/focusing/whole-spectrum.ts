import { PANEL_WIDTH } from "../../engine/algebra.ts";
import { symmetricEigensystem } from "../../numerics/eigen.ts";
import { type FindSubspace, tikhonovIn } from "./subspace.ts";

/**
 * What Golub–Kahan finds at full rank, from AAᵀ itself. That is formed a panel at a time, so a stored matrix is read far
 * less often. It squares the condition, which only f64 can bear.
 */
export const wholeSpectrum: FindSubspace = async ({ operator, vectors }, { residual, rank }, task) => {
  const size = residual.length;
  const normal = new Float64Array(size * size);
  for (let first = 0; first < size; first += PANEL_WIDTH) {
    task.signal?.throwIfAborted();
    const panel = normal.subarray(first * size, (first + PANEL_WIDTH) * size);
    for (let at = first; at < panel.length; at += size + 1) panel[at] = 1;
    vectors.write(panel);
    await operator.applyNormal(vectors);
    panel.set(await vectors.read());
    task.onProgress?.(first / size);
  }
  const { values, products, solve } = tikhonovIn(symmetricEigensystem(normal, size), residual, rank);
  return { spectrum: { values, shares: products }, solve: async (alpha) => solve(alpha) };
};
