/** Least-squares polynomials in two coordinates. */
import { Matrix, pseudoInverse } from "ml-matrix";
import { rangeOf } from "./figures.ts";

export function polynomialTerms(degree: number): number {
  return ((degree + 1) * (degree + 2)) / 2;
}

/** Chebyshev polynomials over the coordinates' range, which keep the normal equations well conditioned. */
function axisBasis(coordinates: ArrayLike<number>, degree: number): (coordinate: number) => Float64Array {
  const [low, high] = rangeOf(coordinates);
  const basis = new Float64Array(degree + 2).fill(1);
  return (coordinate) => {
    basis[1] = (2 * coordinate - low - high) / (high - low || 1);
    for (let k = 2; k <= degree; k++) basis[k] = 2 * basis[1] * basis[k - 1] - basis[k - 2];
    return basis;
  };
}

/**
 * Terms that the places cannot tell apart, as along one line, are left out.
 *
 * @param values - NaN marks a gap
 * @param errors - weights are their inverse squares, provided that all are positive
 */
export function fitPolynomial(
  { x, y }: { x: ArrayLike<number>; y: ArrayLike<number> },
  values: ArrayLike<number>,
  degree: number,
  errors?: Float64Array,
): (x: number, y: number) => number {
  const count = polynomialTerms(degree);
  const [alongX, alongY] = [axisBasis(x, degree), axisBasis(y, degree)];
  const terms = new Float64Array(count);
  const evaluate = (east: number, north: number): void => {
    const ofX = alongX(east);
    const ofY = alongY(north);
    for (let i = 0, term = 0; i <= degree; i++) for (let j = 0; i + j <= degree; j++) terms[term++] = ofX[i] * ofY[j];
  };

  const isWeighted = errors?.every((error, i) => error > 0 || Number.isNaN(values[i]));
  const normal = new Float64Array(count * count);
  const right = new Float64Array(count);
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    evaluate(x[i], y[i]);
    const weight = errors && isWeighted ? errors[i] ** -2 : 1;
    for (let a = 0; a < count; a++) {
      const weighted = weight * terms[a];
      right[a] += weighted * values[i];
      for (let b = 0; b < count; b++) normal[a * count + b] += weighted * terms[b];
    }
  }
  const inverse = pseudoInverse(Matrix.from1DArray(count, count, normal), 1e-13 * normal[0]);
  const coefficients = inverse.mmul(Matrix.columnVector(right)).to1DArray();
  return (east, north) => {
    evaluate(east, north);
    let sum = 0;
    for (let term = 0; term < count; term++) sum += coefficients[term] * terms[term];
    return sum;
  };
}
