import type { Task } from "../../numerics/task.ts";

const SLICE_MS = 40;

/** Lets the event loop turn during long sums, so that a cancellation can arrive. */
export class Pace {
  #since = performance.now();

  constructor(readonly task: Task) {}

  get isDue(): boolean {
    return performance.now() - this.#since > SLICE_MS;
  }

  async breathe(fraction?: number): Promise<void> {
    if (this.isDue) {
      if (fraction !== undefined) this.task.onProgress?.(fraction);
      await new Promise((resolve) => setTimeout(resolve));
      this.#since = performance.now();
    }
    this.task.signal?.throwIfAborted();
  }
}
