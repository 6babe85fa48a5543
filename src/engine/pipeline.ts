import type { Task } from "../numerics/task.ts";

/**
 * Runs the steps of a long job with the next one already queued, so that the device never waits for the host.
 * It settles only once no step is running, and looks for a cancellation between steps.
 */
export async function runPipelined(count: number, task: Task, step: (index: number) => Promise<void>): Promise<void> {
  const running: Promise<void>[] = [];
  try {
    for (let done = 0, started = 0; done < count; done++) {
      task.signal?.throwIfAborted();
      for (; started < Math.min(count, done + 2); started++) {
        const promise = step(started);
        // Its failure is awaited below; until then it must not count as unhandled.
        promise.catch(() => {});
        running.push(promise);
      }
      await running.shift();
      task.onProgress?.((done + 1) / count);
    }
    task.signal?.throwIfAborted();
  } finally {
    await Promise.allSettled(running);
  }
}
