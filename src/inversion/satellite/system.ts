/** The regularised normal equations, in f64. */
import { dot } from "../../numerics/vectors.ts";

export type SparseRows = readonly (readonly { readonly block: number; readonly weight: number }[])[];

/** L = matrix + penalty, both symmetric. They stay apart so that one dense matrix serves every regularisation. */
export interface System {
  readonly matrix: Float64Array;
  readonly penalty: SparseRows;
}

/** Gives L⁻¹y, or something near it. */
export type Solve = (right: Float64Array) => Float64Array;

export function sparseProduct(rows: SparseRows, x: Float64Array): Float64Array {
  const product = new Float64Array(rows.length);
  for (let i = 0; i < product.length; i++) {
    for (const { block, weight } of rows[i]) product[i] += weight * x[block];
  }
  return product;
}

/** Four rows at a time, which share their loads of x. */
export function denseProduct(matrix: Float64Array, x: Float64Array): Float64Array {
  const size = x.length;
  const product = new Float64Array(size);
  let row = 0;
  for (; row < size % 4; row++) product[row] = dot(matrix, x, size, row * size);
  for (; row < size; row += 4) {
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (let k = 0, at = row * size; k < size; k++, at++) {
      const value = x[k];
      a += matrix[at] * value;
      b += matrix[at + size] * value;
      c += matrix[at + 2 * size] * value;
      d += matrix[at + 3 * size] * value;
    }
    product.set([a, b, c, d], row);
  }
  return product;
}

export function multiply({ matrix, penalty }: System, x: Float64Array): Float64Array {
  const dense = denseProduct(matrix, x);
  return sparseProduct(penalty, x).map((value, i) => value + dense[i]);
}

export function residualOf(system: System, x: Float64Array, right: Float64Array): Float64Array {
  return multiply(system, x).map((product, i) => right[i] - product);
}

export function diagonalOf({ matrix, penalty }: System): Float64Array {
  return Float64Array.from(
    penalty,
    (row, i) => matrix[i * penalty.length + i] + (row.find(({ block }) => block === i)?.weight ?? 0),
  );
}
