/** The compute worker: owns the models and the engine, so that the page only draws. */
import { expose } from "comlink";
import { JOBS, type JobName } from "./jobs.ts";
import { type EngineStatus, Session } from "./session.ts";

/** Milliseconds between reports of progress. */
const PROGRESS_INTERVAL = 80;

export interface WorkerEvents {
  progress(job: number, fraction: number): void;
  engine(status: EngineStatus): void;
}

const running = new Map<number, AbortController>();
let session: Session;
let events: WorkerEvents;

const api = {
  connect(baseUrl: string, listener: WorkerEvents): void {
    events = listener;
    session = new Session(baseUrl, (status) => events.engine(status));
  },

  async run(job: number, name: JobName, input: unknown): Promise<unknown> {
    const controller = new AbortController();
    let lastReport = performance.now();
    const onProgress = (fraction: number): void => {
      if (performance.now() - lastReport < PROGRESS_INTERVAL) return;
      lastReport = performance.now();
      events.progress(job, fraction);
    };
    running.set(job, controller);
    try {
      return await JOBS[name](session, input as never, { signal: controller.signal, onProgress });
    } finally {
      running.delete(job);
    }
  },

  cancel(job: number): void {
    running.get(job)?.abort();
  },
};

export type WorkerApi = typeof api;

expose(api);
