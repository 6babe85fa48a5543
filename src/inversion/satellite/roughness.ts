/**
 * The regularisation matrix M, for which xᵀMx is ∫ (|∇Δg|² + n₀²Δg²) dΩ. It expects the anomalies' coefficients to fall
 * as 1/n above degree n₀, as by Kaula's rule. M = I would expect as much power in short waves as in long ones, and so
 * let noise through.
 */
import { range, sum } from "d3";
import type { GridNodes } from "../../data/grid.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { dot } from "../../numerics/vectors.ts";
import type { SparseRows } from "./system.ts";

/** Five points a row, the diagonal first. */
function differences({ south, stepY, columns, rows }: GridNodes, flatDegree: number): SparseRows {
  const cosine = (row: number): number => Math.cos((south + row * stepY) * RADIANS_PER_DEGREE);
  const waveNumber = flatDegree * stepY * RADIANS_PER_DEGREE;
  return range(columns * rows).map((block) => {
    const [column, row] = [block % columns, Math.floor(block / columns)];
    const neighbours = [
      column > 0 && { block: block - 1, weight: -1 / cosine(row) },
      column < columns - 1 && { block: block + 1, weight: -1 / cosine(row) },
      row > 0 && { block: block - columns, weight: -cosine(row - 0.5) },
      row < rows - 1 && { block: block + columns, weight: -cosine(row + 0.5) },
    ].filter((entry) => entry !== false);
    return [{ block, weight: waveNumber ** 2 * cosine(row) - sum(neighbours, ({ weight }) => weight) }, ...neighbours];
  });
}

function scaled(rows: SparseRows, factor: number): SparseRows {
  return rows.map((row) => row.map(({ block, weight }) => ({ block, weight: factor * weight })));
}

/** M with a mean diagonal of 1, and its factor C of M = CCᵀ, which is a band as wide as a row of blocks. */
export class Roughness {
  readonly #rows: SparseRows;
  readonly #band: number;
  /** Entry (i, j) is at (i + 1)·band + j. */
  readonly #factor: Float64Array;

  constructor(blocks: GridNodes, flatDegree: number) {
    const plain = differences(blocks, flatDegree);
    this.#rows = scaled(plain, plain.length / sum(plain, ([own]) => own.weight));
    const band = blocks.columns;
    const factor = new Float64Array(plain.length * (band + 1));
    for (const [i, row] of this.#rows.entries()) {
      const [at, first] = [(i + 1) * band, Math.max(0, i - band)];
      for (const { block, weight } of row) if (block <= i) factor[at + block] = weight;
      for (let j = first; j <= i; j++) {
        const rest = factor[at + j] - dot(factor, factor, j - first, at + first, (j + 1) * band + first);
        factor[at + j] = j < i ? rest / factor[(j + 1) * band + j] : Math.sqrt(rest);
      }
    }
    [this.#band, this.#factor] = [band, factor];
  }

  times(alpha: number): SparseRows {
    return scaled(this.#rows, alpha);
  }

  /** C⁻¹x */
  lower(x: Float64Array): Float64Array {
    const [band, factor, solved] = [this.#band, this.#factor, x.slice()];
    for (let i = 0; i < solved.length; i++) {
      const [at, first] = [(i + 1) * band, Math.max(0, i - band)];
      solved[i] = (solved[i] - dot(factor, solved, i - first, at + first, first)) / factor[at + i];
    }
    return solved;
  }

  /** C⁻ᵀx */
  upper(x: Float64Array): Float64Array {
    const [band, factor, solved] = [this.#band, this.#factor, x.slice()];
    for (let i = solved.length - 1; i >= 0; i--) {
      const at = (i + 1) * band;
      solved[i] /= factor[at + i];
      for (let j = Math.max(0, i - band); j < i; j++) solved[j] -= solved[i] * factor[at + j];
    }
    return solved;
  }
}
