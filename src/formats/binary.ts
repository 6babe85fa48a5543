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
