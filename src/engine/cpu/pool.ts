import { type Remote, wrap } from "comlink";
import type { Task } from "../../numerics/task.ts";
import { runPipelined } from "../pipeline.ts";
import { IS_NODE } from "../runtime.ts";
import { nodeCoreCount, startNodeThread, type Thread } from "./threads.node.ts";
import type { PoolWorkerApi } from "./worker/main.ts";
import script from "./worker/main.ts?script";

/** Past this, passing results between the workers costs more than further cores give. */
const MOST_DEFAULT_THREADS = 32;

/** Each worker takes up to three of a browser's hundred or so WebAssembly memories, and a page may run two engines. */
const MOST_BROWSER_THREADS = 16;

export function defaultThreadCount(): number {
  if (IS_NODE) return Math.min(MOST_DEFAULT_THREADS, nodeCoreCount());
  return Math.min(MOST_BROWSER_THREADS, navigator.hardwareConcurrency || 2);
}

export type WorkerApi = Remote<PoolWorkerApi>;

let scriptUrl: string | undefined;

function startWebThread(onCrash: (error: Error) => void): Thread {
  scriptUrl ??= URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  const worker = new Worker(scriptUrl);
  worker.onerror = (event): void =>
    onCrash(new Error(`A compute worker failed: ${event.message ?? "it did not start"}`));
  return { endpoint: worker, setBusy: (): void => {}, terminate: (): void => worker.terminate() };
}

/** One worker. It takes its calls in the order they are made. */
export class PoolWorker {
  readonly #thread: Thread;
  readonly #api: WorkerApi;
  readonly #pending = new Set<(error: Error) => void>();
  #failure?: Error;

  constructor() {
    const onCrash = (error: Error): void => this.#fail(error);
    this.#thread = IS_NODE ? startNodeThread(script, onCrash) : startWebThread(onCrash);
    this.#api = wrap(this.#thread.endpoint);
    this.#thread.setBusy(false);
  }

  call<Result>(work: (api: WorkerApi) => Promise<Result>): Promise<Result> {
    if (this.#failure) return Promise.reject(this.#failure);
    return new Promise((resolve, reject) => {
      this.#pending.add(reject);
      this.#thread.setBusy(true);
      work(this.#api)
        .then(resolve, reject)
        .finally(() => {
          this.#pending.delete(reject);
          this.#thread.setBusy(this.#pending.size > 0);
        });
    });
  }

  /** For housekeeping, whose failure the next real call reports. */
  tell(work: (api: WorkerApi) => Promise<void>): void {
    this.call(work).catch(() => {});
  }

  terminate(): void {
    this.#fail(new Error("The engine has been disposed of."));
    this.#thread.terminate();
  }

  #fail(error: Error): void {
    this.#failure ??= error;
    for (const reject of this.#pending) reject(error);
    this.#pending.clear();
  }
}

/** Splits `count` items into at most `parts` even runs, none empty: their starts, then `count`. */
export function splitEvenly(count: number, parts: number): number[] {
  const used = Math.min(count, parts);
  return Array.from({ length: used + 1 }, (_, part) => Math.round((part * count) / used));
}

/** Splits `count` items into parts of about `size` or fewer, and gives each to a worker, a round at a time. */
export function runInParts(
  workers: readonly PoolWorker[],
  { count, size }: { count: number; size: number },
  task: Task,
  run: (worker: PoolWorker, first: number, end: number) => Promise<void>,
): Promise<void> {
  const starts = splitEvenly(count, workers.length * Math.max(1, Math.ceil(count / size / workers.length)));
  const parts = starts.length - 1;
  return runPipelined(Math.ceil(parts / workers.length), task, async (round) => {
    const first = round * workers.length;
    await Promise.all(
      workers.slice(0, parts - first).map((worker, i) => run(worker, starts[first + i], starts[first + i + 1])),
    );
  });
}
