import type { HarmonicModel } from "../data/harmonic-model.ts";
import type { Task } from "../numerics/task.ts";
import type { Engine } from "./engine.ts";
import type { Convolution, ConvolutionPlan, DirectJob, FourierJob, HarmonicJob, ProjectionJob } from "./jobs.ts";

/** Computes on a GPU engine until that fails, and from then on its f64 twin, starting with the job that failed. */
export class FailoverEngine implements Engine {
  readonly exact: Engine;
  readonly #onFallback?: (reason: string) => void;
  #active: Engine;
  #isDisposed = false;

  constructor(gpu: Engine, onFallback?: (reason: string) => void) {
    this.exact = gpu.exact;
    this.#active = gpu;
    this.#onFallback = onFallback;
  }

  get backend(): Engine["backend"] {
    return this.#active.backend;
  }

  get label(): string {
    return this.#active.label;
  }

  sumHarmonics(job: HarmonicJob, task: Task): Promise<void> {
    return this.#attempt(task, (engine) => engine.sumHarmonics(job, task));
  }

  projectHarmonics(job: ProjectionJob, task: Task): Promise<void> {
    return this.#attempt(task, (engine) => engine.projectHarmonics(job, task));
  }

  sumFourier(job: FourierJob, task: Task): Promise<void> {
    return this.#attempt(task, (engine) => engine.sumFourier(job, task));
  }

  createConvolution(plan: ConvolutionPlan): Convolution {
    let owner = this.#active;
    let convolution = owner.createConvolution(plan);
    const on = (engine: Engine): Convolution => {
      if (engine !== owner) [owner, convolution] = [engine, engine.createConvolution(plan)];
      return convolution;
    };
    return {
      apply: (sources, changed, task): Promise<Float64Array> =>
        this.#attempt(task, (engine) => on(engine).apply(sources, changed, task)),
      transpose: (outputs, task): Promise<Float64Array> =>
        this.#attempt(task, (engine) => on(engine).transpose(outputs, task)),
      dispose: (): void => convolution.dispose(),
    };
  }

  sumDirectly(job: DirectJob, task: Task): Promise<Float64Array> {
    return this.#attempt(task, (engine) => engine.sumDirectly(job, task));
  }

  release(model: Pick<HarmonicModel, "c">): void {
    this.#active.release(model);
    this.exact.release(model);
  }

  dispose(): void {
    this.#isDisposed = true;
    this.#active.dispose();
    this.exact.dispose();
  }

  async #attempt<Result>(task: Task, work: (engine: Engine) => Promise<Result>): Promise<Result> {
    const engine = this.#active;
    try {
      return await work(engine);
    } catch (error) {
      if (engine === this.exact || this.#isDisposed || task.signal?.aborted) throw error;
      if (this.#active === engine) {
        this.#active = this.exact;
        engine.dispose();
        this.#onFallback?.(`The GPU failed: ${(error as Error).message}. The CPU has taken over.`);
      }
      return work(this.exact);
    }
  }
}
