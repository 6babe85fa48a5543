/**
 * Symmetric eigenproblems for callers that need only a few vectors in the eigenbasis. The basis itself is never formed,
 * so a tridiagonal matrix takes O(n²) operations and a full one 4n³/3.
 */
import { addInto, dot } from "./vectors.ts";

const MOST_SWEEPS = 60;

/** Plane rotations of the entries (last − 1, last), (last − 2, last − 1) and so on, as cosine and sine. */
interface Sweep {
  readonly last: number;
  readonly turns: Float64Array;
}

export interface Eigensystem {
  /** Descending. */
  readonly values: Float64Array;
  /** A vector's product with each eigenvector. */
  project(vector: Float64Array): Float64Array;
  /** The sum of the leading eigenvectors with these coefficients. */
  combine(coefficients: Float64Array): Float64Array;
}

function rotate({ last, turns }: Sweep, x: Float64Array): void {
  for (let at = 0, i = last; at < turns.length; at += 2, i--) {
    const upper = x[i];
    x[i] = turns[at + 1] * x[i - 1] + turns[at] * upper;
    x[i - 1] = turns[at] * x[i - 1] - turns[at + 1] * upper;
  }
}

function rotateBack({ last, turns }: Sweep, x: Float64Array): void {
  for (let at = turns.length - 2, i = last - at / 2; at >= 0; at -= 2, i++) {
    const upper = x[i];
    x[i] = turns[at] * upper - turns[at + 1] * x[i - 1];
    x[i - 1] = turns[at] * x[i - 1] + turns[at + 1] * upper;
  }
}

/** One implicit QL step with Wilkinson's shift on the block from `first` to `last`. It returns how many turns it wrote. */
function sweepBlock(d: Float64Array, e: Float64Array, first: number, last: number, turns: Float64Array): number {
  const ratio = (d[first + 1] - d[first]) / (2 * e[first]);
  let g = d[last] - d[first] + e[first] / (ratio + (ratio < 0 ? -1 : 1) * Math.hypot(ratio, 1));
  let sin = 1;
  let cos = 1;
  let shift = 0;
  for (let i = last - 1, at = 0; i >= first; i--) {
    const f = sin * e[i];
    const b = cos * e[i];
    const length = Math.sqrt(f * f + g * g);
    e[i + 1] = length;
    if (length === 0) {
      d[i + 1] -= shift;
      e[last] = 0;
      return last - 1 - i;
    }
    sin = f / length;
    cos = g / length;
    const lower = d[i + 1] - shift;
    const r = (d[i] - lower) * sin + 2 * cos * b;
    shift = sin * r;
    d[i + 1] = lower + shift;
    g = cos * r - b;
    turns[at++] = cos;
    turns[at++] = sin;
  }
  d[first] -= shift;
  e[first] = g;
  e[last] = 0;
  return last - first;
}

/**
 * Diagonalises in place, and returns the places of the eigenvalues from the largest down.
 *
 * @param e - entry i joins i and i + 1; as long as `d`
 * @param onSweep - its turns are overwritten by the next sweep's
 */
function diagonalize(d: Float64Array, e: Float64Array, onSweep: (sweep: Sweep) => void): number[] {
  const turns = new Float64Array(2 * d.length);
  const negligible = Number.EPSILON ** 2 * d.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const isJoined = (i: number): boolean =>
    Math.abs(e[i]) > negligible + Number.EPSILON * (Math.abs(d[i]) + Math.abs(d[i + 1]));
  for (let first = 0; first < d.length; first++) {
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      let last = first;
      while (last + 1 < d.length && isJoined(last)) last++;
      if (last === first) break;
      onSweep({ last, turns: turns.subarray(0, 2 * sweepBlock(d, e, first, last, turns)) });
    }
  }
  return [...d.keys()].sort((a, b) => d[b] - d[a]);
}

/**
 * The singular values of a lower bidiagonal B with one row more than columns, descending, and the first entry of each
 * left singular vector. They come from BBᵀ, so values under 1e-8 of the largest may be lost.
 */
export function bidiagonalSpectrum(
  diagonal: Float64Array,
  below: Float64Array,
): { values: Float64Array; firstRow: Float64Array } {
  const size = diagonal.length;
  // The order is reversed, since QL steps are the more accurate with the small entries first.
  const d = new Float64Array(size + 1).map((_, i) => (diagonal[size - i] ?? 0) ** 2 + (below[size - i - 1] ?? 0) ** 2);
  const e = d.map((_, i) => (i < size ? diagonal[size - i - 1] * below[size - i - 1] : 0));
  const first = d.map((_, i) => Number(i === size));
  const order = diagonalize(d, e, (sweep) => rotate(sweep, first)).slice(0, size);
  return {
    values: Float64Array.from(order, (i) => Math.sqrt(Math.max(0, d[i]))),
    firstRow: Float64Array.from(order, (i) => first[i]),
  };
}

/**
 * Householder's reduction, from the last row up. Row i is left holding its reflection's v, of I − vvᵀ. Each update by
 * vwᵀ + wvᵀ is made while the next product is taken, so that the matrix is read once a step.
 */
function tridiagonalize(a: Float64Array, size: number): [d: Float64Array, e: Float64Array] {
  const [d, e] = [new Float64Array(size), new Float64Array(size)];
  let v: Float64Array = new Float64Array(size);
  let w: Float64Array = new Float64Array(size);
  for (let row = size - 1; row >= 0; row--) {
    const next = a.subarray(row * size, row * size + row);
    d[row] = a[row * size + row] - 2 * v[row] * w[row];
    if (row === 0) break;
    for (let k = 0; k < row; k++) next[k] -= v[row] * w[k] + w[row] * v[k];
    const length = Math.sqrt(dot(next, next));
    e[row - 1] = next[row - 1] > 0 ? -length : length;
    const scale = length > 0 ? 1 / Math.sqrt(length * (length + Math.abs(next[row - 1]))) : 0;
    next[row - 1] -= e[row - 1];
    for (let k = 0; k < row; k++) next[k] *= scale;
    const product = updateAndMultiply(a, size, v, w, next);
    addInto(next, product, -dot(next, product) / 2);
    [v, w] = [next, product];
  }
  return [d, e];
}

/** Subtracts vwᵀ + wvᵀ from the lower triangle's leading rows, as many as x has values, and multiplies x by them. */
function updateAndMultiply(
  a: Float64Array,
  size: number,
  v: Float64Array,
  w: Float64Array,
  x: Float64Array,
): Float64Array {
  const product = new Float64Array(x.length);
  for (let i = 0; i < x.length; i++) {
    const [at, ownV, ownW, ownX] = [i * size, v[i], w[i], x[i]];
    let sum = 0;
    for (let k = 0; k < i; k++) {
      const entry = a[at + k] - (ownV * w[k] + ownW * v[k]);
      a[at + k] = entry;
      sum += entry * x[k];
      product[k] += entry * ownX;
    }
    a[at + i] -= 2 * ownV * ownW;
    product[i] += sum + a[at + i] * ownX;
  }
  return product;
}

/** @param matrix - by rows. Its lower triangle is read, overwritten and kept. */
export function symmetricEigensystem(matrix: Float64Array, size: number): Eigensystem {
  const [d, e] = tridiagonalize(matrix, size);
  const sweeps: Sweep[] = [];
  const order = diagonalize(d, e, ({ last, turns }) => sweeps.push({ last, turns: turns.slice() }));
  const reflect = (row: number, x: Float64Array): void => {
    const v = matrix.subarray(row * size, row * size + row);
    addInto(v, x, -dot(v, x));
  };
  return {
    values: Float64Array.from(order, (i) => d[i]),
    project(vector): Float64Array {
      const x = vector.slice(0, size);
      for (let row = size - 1; row > 0; row--) reflect(row, x);
      for (const sweep of sweeps) rotate(sweep, x);
      return Float64Array.from(order, (i) => x[i]);
    },
    combine(coefficients): Float64Array {
      const x = new Float64Array(size);
      for (const [i, coefficient] of coefficients.entries()) x[order[i]] = coefficient;
      for (const sweep of sweeps.toReversed()) rotateBack(sweep, x);
      for (let row = 1; row < size; row++) reflect(row, x);
      return x;
    },
  };
}
