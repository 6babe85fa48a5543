import type { Task } from "../../numerics/task.ts";

const SLICE_BYTES = 1 << 18;

/** Hands over bytes in slices, with a turn of the event loop between them for other jobs and for a cancellation. */
export async function inSlices(
  bytes: Uint8Array,
  take: (slice: Uint8Array, isLast: boolean) => void,
  { signal }: Task,
): Promise<void> {
  let [start, lastPause] = [0, performance.now()];
  do {
    const end = start + SLICE_BYTES;
    take(bytes.subarray(start, end), end >= bytes.length);
    start = end;
    if (performance.now() - lastPause > 20) {
      await new Promise((resolve) => setTimeout(resolve));
      lastPause = performance.now();
    }
    signal?.throwIfAborted();
  } while (start < bytes.length);
}

/** Little-endian, as on every machine that runs WebAssembly at speed. */
export function bytesBehind({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}
