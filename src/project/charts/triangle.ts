import { type Coefficients, coefficientCount, coefficientIndex } from "../../data/harmonic-model.ts";

/** Rows that are handed to the page: 38 MB of coefficients. */
const MAX_ROWS = 2200;

/** A model's coefficients, laid out as they are there. Row i and column j hold degree and order i and j × `stride`. */
export interface Triangle {
  readonly rows: number;
  /** 1, but for a model of very high degree. */
  readonly stride: number;
  readonly c: Float64Array;
  readonly s: Float64Array;
}

/** A copy, which can be transferred. */
export function triangleOf(model: Coefficients, maxDegree: number): Triangle {
  const stride = Math.ceil((maxDegree + 1) / MAX_ROWS);
  const rows = Math.floor(maxDegree / stride) + 1;
  const [c, s] = [model.c, model.s].map((all) => {
    const kept = new Float64Array(coefficientCount(rows - 1));
    for (let row = 0, index = 0; row < rows; row++) {
      const first = coefficientIndex(row * stride, 0);
      for (let column = 0; column <= row; column++) kept[index++] = all[first + column * stride];
    }
    return kept;
  });
  return { rows, stride, c, s };
}
