import { createEngine } from "../../engine/create-engine.ts";
import type { Engine, EngineOptions } from "../../engine/engine.ts";
import type { Source } from "../source.ts";
import { Holdings } from "./holdings.ts";

export type EngineChoice = NonNullable<EngineOptions["backend"]>;

export interface EngineStatus {
  readonly choice: EngineChoice;
  readonly backend: Engine["backend"];
  readonly label: string;
  /** Why the CPU has taken the place of a GPU. */
  readonly fallback?: string;
}

/** What computed a result, and how long it took. */
export interface Timing {
  readonly engine: string;
  readonly seconds: number;
}

/** What the compute worker holds between jobs. */
export class Session {
  /** The address against which built-in data are found. */
  readonly baseUrl: string;
  readonly holdings = new Holdings();
  readonly #onEngine: (status: EngineStatus) => void;
  readonly #inUse = new Set<Promise<unknown>>();
  #engine?: Promise<Engine>;

  constructor(baseUrl: string, onEngine: (status: EngineStatus) => void) {
    this.baseUrl = baseUrl;
    this.#onEngine = onEngine;
  }

  /** One of the data files that ship with the page. */
  async builtIn(path: string): Promise<Source> {
    return new URL(path, this.baseUrl).href;
  }

  /** Later work goes to an engine that the caller has started, and will dispose. */
  useEngine(engine: Engine): void {
    this.#engine = Promise.resolve(engine);
  }

  /** Later work goes to the chosen engine. If that cannot start, this rejects and the one before stays. */
  async chooseEngine(choice: EngineChoice): Promise<void> {
    const [previous, unfinished] = [this.#engine, [...this.#inUse]];
    const starting = this.#start(choice);
    this.#engine = starting.catch(() => previous ?? this.#start("auto"));
    await starting;
    void Promise.allSettled(unfinished).then(async () => (await previous)?.dispose());
  }

  /** Runs work on the present engine, which is not disposed meanwhile. */
  withEngine<Output extends object>(work: (engine: Engine) => Promise<Output>): Promise<Output & { timing: Timing }> {
    this.#engine ??= this.#start("auto");
    const running = this.#engine.then(async (engine) => {
      const start = performance.now();
      const output = await work(engine);
      return { ...output, timing: { engine: engine.label, seconds: (performance.now() - start) / 1000 } };
    });
    this.#inUse.add(running);
    return running.finally(() => this.#inUse.delete(running));
  }

  async release(id: string): Promise<void> {
    const model = this.holdings.release(id);
    if (model) (await this.#engine)?.release(model);
  }

  async #start(choice: EngineChoice): Promise<Engine> {
    let engine: Engine | undefined;
    let fallback: string | undefined;
    const report = (): void => {
      if (engine) this.#onEngine({ choice, backend: engine.backend, label: engine.label, fallback });
    };
    engine = await createEngine({
      backend: choice,
      onFallback(reason) {
        fallback = reason;
        // By then the engine has changed over, whichever it does first.
        queueMicrotask(report);
      },
    });
    report();
    return engine;
  }
}
