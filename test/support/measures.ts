export const peak = (values) =>
  Array.prototype.reduce.call(values, (most, value) => Math.max(most, Math.abs(value)), 0);

export const rms = (values) =>
  Math.sqrt(Array.prototype.reduce.call(values, (sum, value) => sum + value * value, 0) / values.length);

export function minus(a, b) {
  if (a.length !== b.length || a.length === 0) throw new Error(`Cannot compare ${a.length} values with ${b.length}.`);
  return Float64Array.from(a, (value, i) => value - b[i]);
}

/** The largest difference, over the largest expected value. */
export const errorOverPeak = (actual, expected) => peak(minus(actual, expected)) / peak(expected);
