const RADICES = [4, 2, 3, 5];

/** The radices 4, 2, 3 and 5 whose product is `length`, or undefined if it has a larger prime factor. */
export function fftRadices(length: number): number[] | undefined {
  const radices: number[] = [];
  let rest = length;
  for (const radix of RADICES) {
    for (; rest % radix === 0; rest /= radix) radices.push(radix);
  }
  return rest === 1 ? radices : undefined;
}

/** The shortest length that the engines transform directly and that is at least `minimum`. */
export function nextFftLength(minimum: number): number {
  let length = Math.max(2, minimum);
  while (!fftRadices(length)) length++;
  return length;
}

/** exp(2πik/length) for k = 0…length − 1, as (re, im) pairs. */
export function rootsOfUnity(length: number): Float64Array {
  const roots = new Float64Array(2 * length);
  for (let k = 0; k < length; k++) {
    roots[2 * k] = Math.cos((2 * Math.PI * k) / length);
    roots[2 * k + 1] = Math.sin((2 * Math.PI * k) / length);
  }
  return roots;
}
