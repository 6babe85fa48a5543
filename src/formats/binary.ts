/** Small helpers for reading binary files. */
import { InputError } from "../numerics/errors.ts";

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** @param mark - a character a byte */
export function hasMark(bytes: Uint8Array, mark: string, offset = 0): boolean {
  return [...mark].every((character, i) => bytes[offset + i] === character.charCodeAt(0));
}

export function damaged(name: string, what: string): InputError {
  return new InputError(`${name}: the ${what} is cut off or damaged. Copy or download it again.`);
}

/** Runs a parser whose every failure, such as reading past the end, means that the file is damaged. */
export async function parsing<Result>(
  { name, signal }: { name: string; signal?: AbortSignal },
  what: string,
  parse: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await parse();
  } catch (error) {
    signal?.throwIfAborted();
    throw error instanceof InputError ? error : Object.assign(damaged(name, what), { cause: error });
  }
}

/** The size in bytes, and the reader, of each type of number. */
export const NUMBER_TYPES = {
  int8: [1, (view, at) => view.getInt8(at)],
  uint8: [1, (view, at) => view.getUint8(at)],
  int16: [2, (view, at, isLittle) => view.getInt16(at, isLittle)],
  uint16: [2, (view, at, isLittle) => view.getUint16(at, isLittle)],
  int32: [4, (view, at, isLittle) => view.getInt32(at, isLittle)],
  uint32: [4, (view, at, isLittle) => view.getUint32(at, isLittle)],
  int64: [8, (view, at, isLittle) => Number(view.getBigInt64(at, isLittle))],
  uint64: [8, (view, at, isLittle) => Number(view.getBigUint64(at, isLittle))],
  float32: [4, (view, at, isLittle) => view.getFloat32(at, isLittle)],
  float64: [8, (view, at, isLittle) => view.getFloat64(at, isLittle)],
} satisfies Record<string, [number, (view: DataView, at: number, isLittle: boolean) => number]>;

export type NumberType = keyof typeof NUMBER_TYPES;

/** Throws a RangeError, before allocating, where the bytes end too soon. */
export function readNumbers(
  bytes: Uint8Array,
  offset: number,
  count: number,
  type: NumberType,
  order: "little" | "big" = "little",
): Float64Array {
  const [size, read] = NUMBER_TYPES[type];
  if (offset + count * size > bytes.length) throw new RangeError("The numbers run past the end.");
  const [view, isLittle] = [viewOf(bytes), order === "little"];
  const numbers = new Float64Array(count);
  for (let i = 0; i < count; i++) numbers[i] = read(view, offset + i * size, isLittle);
  return numbers;
}
