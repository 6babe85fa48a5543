import type { Task } from "../numerics/task.ts";

const SLICE_MS = 40;

/** For long loops on the calling thread: reports progress, and now and then lets a cancellation arrive. */
export function pacer({ signal, onProgress }: Task): (fraction: number) => Promise<void> {
  let since = performance.now();
  return async (fraction) => {
    if (performance.now() - since > SLICE_MS) {
      onProgress?.(fraction);
      if (signal) await new Promise((resolve) => setTimeout(resolve));
      since = performance.now();
    }
    signal?.throwIfAborted();
  };
}
