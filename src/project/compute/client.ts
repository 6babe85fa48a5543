import { signal } from "@preact/signals-core";
import { proxy, type Remote, wrap } from "comlink";
import type { Task } from "../../numerics/task.ts";
import type { JobInput, JobName, JobOutput } from "./jobs.ts";
import type { EngineStatus } from "./session.ts";
import type { WorkerApi, WorkerEvents } from "./worker.ts";

/** The page's end of the compute worker. */
export class ComputeClient {
  /** Absent until an engine has started. */
  readonly engine = signal<EngineStatus>();
  readonly #remote: Remote<WorkerApi>;
  readonly #pending = new Map<number, Task & { reject(reason: unknown): void }>();
  #lastJob = 0;
  #failure?: Error;

  /** @param baseUrl - the page's address, against which built-in data are found */
  constructor(baseUrl: string) {
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.addEventListener("error", (event) => {
      const failure = new Error(event.message ?? "The compute worker did not start. Reload the page.");
      if (!event.message) this.#failure = failure;
      for (const { reject } of this.#pending.values()) reject(failure);
    });
    const events: WorkerEvents = {
      progress: (job, fraction) => this.#pending.get(job)?.onProgress?.(fraction),
      engine: (status) => {
        this.engine.value = status;
      },
    };
    this.#remote = wrap<WorkerApi>(worker);
    void this.#remote.connect(baseUrl, proxy(events));
  }

  /** Aborting rejects at once, whenever the worker comes to stop. */
  async run<Name extends JobName>(name: Name, input: JobInput<Name>, task: Task = {}): Promise<JobOutput<Name>> {
    if (this.#failure) throw this.#failure;
    task.signal?.throwIfAborted();
    const job = ++this.#lastJob;
    const cancel = (): void => {
      void this.#remote.cancel(job);
      this.#pending.get(job)?.reject(task.signal?.reason);
    };
    task.signal?.addEventListener("abort", cancel);
    try {
      return (await new Promise<unknown>((resolve, reject) => {
        this.#pending.set(job, { ...task, reject });
        this.#remote.run(job, name, input).then(resolve, reject);
      })) as JobOutput<Name>;
    } finally {
      this.#pending.delete(job);
      task.signal?.removeEventListener("abort", cancel);
    }
  }
}
