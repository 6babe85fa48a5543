/** Milliseconds of work between turns for the rest of the page. */
const SLICE = 8;

/** Runs a generator to its end without holding up the page. Resolves to `undefined` once aborted. */
export async function inSlices<Result>(
  work: Generator<void, Result>,
  signal?: AbortSignal,
): Promise<Result | undefined> {
  for (let deadline = 0; ; ) {
    if (performance.now() > deadline) {
      await new Promise((resume) => setTimeout(resume));
      deadline = performance.now() + SLICE;
    }
    if (signal?.aborted) return undefined;
    const step = work.next();
    if (step.done) return step.value;
  }
}
