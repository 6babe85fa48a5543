/** Weights by degree that smooth a field. */

/** Falls from 1 at `from` to 0 at `to`, level at both ends: x⁴ − 2x² + 1 (Barthelmes 2013). */
export function gentleCut(degree: number, from: number, to: number): number {
  return degree <= from ? 1 : (1 - ((degree - from) / (to - from)) ** 2) ** 2;
}

/**
 * Jekeli's (1981) Gaussian, whose kernel halves at `angle` radians.
 * His upward recurrence blows up once the weights are small, so their ratios are found downward instead.
 */
export function gaussianWeights(maxDegree: number, angle: number): Float64Array {
  const sharpness = Math.LN2 / (2 * Math.sin(angle / 2) ** 2);
  const weights = new Float64Array(maxDegree + 1);
  // The start value's error shrinks with the square of the weights, and so is gone by `maxDegree`.
  const start = maxDegree + 20 + Math.ceil(Math.sqrt(40 * sharpness));
  for (let degree = start, ratio = 0; degree > 0; degree--) {
    ratio = 1 / ((2 * degree + 1) / sharpness + ratio);
    if (degree <= maxDegree) weights[degree] = ratio;
  }
  weights[0] = 1;
  for (let degree = 1; degree <= maxDegree; degree++) weights[degree] *= weights[degree - 1];
  return weights;
}
