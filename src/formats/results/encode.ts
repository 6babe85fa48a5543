import { viewOf } from "../binary.ts";

export type Bytes = Uint8Array<ArrayBuffer>;

const WRITERS = {
  uint16: [2, DataView.prototype.setUint16],
  uint32: [4, DataView.prototype.setUint32],
  float64: [8, DataView.prototype.setFloat64],
} as const;

export function encodeNumbers(numbers: ArrayLike<number>, type: keyof typeof WRITERS, order: "little" | "big"): Bytes {
  const [size, write] = WRITERS[type];
  const bytes = new Uint8Array(size * numbers.length);
  const [view, isLittle] = [viewOf(bytes), order === "little"];
  for (let i = 0; i < numbers.length; i++) write.call(view, size * i, numbers[i], isLittle);
  return bytes;
}

/** With zeros, to a multiple of four bytes. */
export function padded(bytes: Uint8Array): Bytes {
  const longer = new Uint8Array(4 * Math.ceil(bytes.length / 4));
  longer.set(bytes);
  return longer;
}
