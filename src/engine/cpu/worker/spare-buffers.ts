/** Arrays received from one stage carry the next stage's results, since fresh memory costs a page fault every 4 kB. */
const spares: ArrayBuffer[] = [];

/** An array with arbitrary contents. */
export function takeArray(doubles: number): Float64Array {
  const index = spares.findIndex((buffer) => buffer.byteLength >= 8 * doubles);
  return index < 0 ? new Float64Array(doubles) : new Float64Array(spares.splice(index, 1)[0], 0, doubles);
}

export function keepSpare(array: Float64Array): void {
  spares.push(array.buffer as ArrayBuffer);
  spares.sort((a, b) => a.byteLength - b.byteLength);
}

export function dropSpares(): void {
  spares.length = 0;
}
