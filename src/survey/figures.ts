/** Small summaries of values, for checks and messages. Gaps are left out. */

export function rangeOf(values: ArrayLike<number>): [low: number, high: number] {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return [low, high];
}

export function rounded(value: number, digits = 3): number {
  return Number(value.toPrecision(digits));
}

export function describeRange(values: ArrayLike<number>, unit: string): string {
  const [low, high] = rangeOf(values);
  return `${rounded(low)} to ${rounded(high)} ${unit}`;
}
