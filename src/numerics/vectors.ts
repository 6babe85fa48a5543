export function dot(a: Float64Array, b: Float64Array, count = a.length, fromA = 0, fromB = 0): number {
  let even = count % 2 ? a[fromA + count - 1] * b[fromB + count - 1] : 0;
  let odd = 0;
  for (let i = 0; i + 1 < count; i += 2) {
    even += a[fromA + i] * b[fromB + i];
    odd += a[fromA + i + 1] * b[fromB + i + 1];
  }
  return even + odd;
}

/** sum += factor·values */
export function addInto(values: Float64Array, sum: Float64Array, factor = 1): void {
  for (let i = 0; i < values.length; i++) sum[i] += factor * values[i];
}

/** Scales to unit length in place, unless all are zero, and returns the length that it had. */
export function normalize(values: Float64Array): number {
  const length = Math.sqrt(dot(values, values));
  if (length > 0) for (let i = 0, factor = 1 / length; i < values.length; i++) values[i] *= factor;
  return length;
}
