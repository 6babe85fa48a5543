/** Milliseconds of work between turns for the rest of the page. */
const SLICE = 12;

/** A timer would add 4 ms to every turn. */
function nextTurn(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resume) => {
    port1.onmessage = resume;
    port2.postMessage(undefined);
  }).finally(() => port1.close());
}

/** Runs a generator to its end without holding up the page. Resolves to `undefined` once aborted. */
export async function inSlices<Result>(
  work: Generator<void, Result>,
  signal?: AbortSignal,
): Promise<Result | undefined> {
  for (let deadline = 0; ; ) {
    if (performance.now() > deadline) {
      await nextTurn();
      deadline = performance.now() + SLICE;
    }
    if (signal?.aborted) return undefined;
    const step = work.next();
    if (step.done) return step.value;
  }
}
