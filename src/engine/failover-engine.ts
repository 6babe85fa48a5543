import type { HarmonicModel } from "../data/harmonic-model.ts";
import type { Task } from "../numerics/task.ts";
import type { BuildArrays, HeldArrays } from "./algebra.ts";
import type { Engine } from "./engine.ts";
import type { Convolution, ConvolutionPlan, DirectJob, FourierJob, HarmonicJob, ProjectionJob } from "./jobs.ts";
import type { RowConvolution, RowConvolutionPlan, SheetJob } from "./sphere-jobs.ts";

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
    const { use, dispose } = this.#hold((engine) => engine.createConvolution(plan));
    return {
      apply: (sources, changed, task) => use(task, (convolution) => convolution.apply(sources, changed, task)),
      transpose: (outputs, task) => use(task, (convolution) => convolution.transpose(outputs, task)),
      dispose,
    };
  }

  createRowConvolution(plan: RowConvolutionPlan): RowConvolution {
    const { use, dispose } = this.#hold((engine) => engine.createRowConvolution(plan));
    return { apply: (sources, task) => use(task, (convolution) => convolution.apply(sources, task)), dispose };
  }

  tabulateSheets(job: SheetJob): Promise<Float64Array> {
    return this.exact.tabulateSheets(job);
  }

  sumDirectly(job: DirectJob, task: Task): Promise<Float64Array> {
    return this.#attempt(task, (engine) => engine.sumDirectly(job, task));
  }

  holdArrays<Arrays>(build: BuildArrays<Arrays>): HeldArrays<Arrays> {
    const { use, dispose } = this.#hold((engine) => engine.holdArrays(build));
    return { use: (task, work) => use(task, (held) => held.use(task, work)), dispose };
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

  /** Something that lives on an engine, and is made again if the other takes over. */
  #hold<Resource extends { dispose(): void }>(create: (engine: Engine) => Resource): HeldArrays<Resource> {
    let owner = this.#active;
    let resource = create(owner);
    return {
      use: (task, work) =>
        this.#attempt(task, (engine) => {
          if (engine !== owner) [owner, resource] = [engine, create(engine)];
          return work(resource);
        }),
      dispose: () => resource.dispose(),
    };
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
