import { transfer } from "comlink";
import type { HarmonicModel } from "../../data/harmonic-model.ts";
import type { Task } from "../../numerics/task.ts";
import { type BuildArrays, type HeldArrays, holdArrays } from "../algebra.ts";
import type { Engine } from "../engine.ts";
import type {
  Convolution,
  ConvolutionPlan,
  DirectJob,
  FourierJob,
  HarmonicJob,
  ProjectionJob,
  Series,
} from "../jobs.ts";
import { columnStart, ordersUpTo, packOrders } from "../order-shares.ts";
import { SeriesCache } from "../series-cache.ts";
import type { RowConvolution, RowConvolutionPlan, SheetJob } from "../sphere-jobs.ts";
import { CpuAlgebra } from "./algebra.ts";
import { CpuConvolution } from "./convolution.ts";
import { sumDirectly } from "./direct-sum.ts";
import { sumFourier } from "./fourier-sum.ts";
import { sumHarmonics } from "./harmonic-sum.ts";
import { compileKernels } from "./kernel-module.ts";
import { defaultThreadCount, PoolWorker } from "./pool.ts";
import { projectHarmonics } from "./projection.ts";
import { CpuRowConvolution } from "./row-convolution.ts";

interface UploadedSeries {
  readonly id: number;
  readonly loaded: Promise<unknown>;
}

/** f64, in WebAssembly SIMD on a pool of workers. */
export class CpuEngine implements Engine {
  readonly backend = "cpu";
  readonly label: string;
  readonly exact: Engine = this;
  readonly #workers: readonly PoolWorker[];
  readonly #series = new SeriesCache<UploadedSeries>(
    (series) => this.#upload(series),
    ({ id }) => {
      for (const worker of this.#workers) worker.tell((api) => api.release(id));
    },
  );
  #lastId = 0;
  #tablesMade = 0;

  /** It does not wait for the workers: they start while the caller prepares the first job. */
  static async create(threads = defaultThreadCount(), allowRelaxedSimd = true): Promise<CpuEngine> {
    const compiling = compileKernels(allowRelaxedSimd);
    const workers = Array.from({ length: threads }, () => new PoolWorker());
    const module = await compiling;
    for (const worker of workers) worker.tell((api) => api.start(module));
    return new CpuEngine(workers);
  }

  private constructor(workers: readonly PoolWorker[]) {
    this.#workers = workers;
    this.label = `CPU f64, ${workers.length} ${workers.length === 1 ? "thread" : "threads"}`;
  }

  sumHarmonics(job: HarmonicJob, task: Task): Promise<void> {
    return this.#series.use(job.series, async ({ id, loaded }) => {
      await loaded;
      await sumHarmonics(this.#workers, id, job, task);
    });
  }

  projectHarmonics(job: ProjectionJob, task: Task): Promise<void> {
    return projectHarmonics(this.#workers, job, task);
  }

  sumFourier(job: FourierJob, task: Task): Promise<void> {
    return sumFourier(this.#workers, job, task);
  }

  createConvolution(plan: ConvolutionPlan): Convolution {
    return new CpuConvolution(this.#workers, ++this.#lastId, plan);
  }

  createRowConvolution(plan: RowConvolutionPlan): RowConvolution {
    return new CpuRowConvolution(this.#workers, ++this.#lastId, plan);
  }

  tabulateSheets(job: SheetJob): Promise<Float64Array> {
    return this.#workers[this.#tablesMade++ % this.#workers.length].call((api) => api.tabulateSheets(job));
  }

  sumDirectly(job: DirectJob, task: Task): Promise<Float64Array> {
    return sumDirectly(this.#workers, ++this.#lastId, job, task);
  }

  holdArrays<Arrays>(build: BuildArrays<Arrays>): HeldArrays<Arrays> {
    return holdArrays(async () => new CpuAlgebra(this.#workers, () => ++this.#lastId), build);
  }

  release(model: Pick<HarmonicModel, "c">): void {
    this.#series.release(model.c);
  }

  dispose(): void {
    for (const worker of this.#workers) worker.terminate();
  }

  #upload(series: Series): UploadedSeries {
    const id = ++this.#lastId;
    const { maxDegree } = series;
    const loads = this.#workers.map((worker, first) => {
      const share = { first, step: this.#workers.length };
      const orders = ordersUpTo(share, maxDegree);
      const packed = new Float64Array(2 * columnStart(share, maxDegree, orders));
      packOrders(series, share, orders, packed);
      return worker.call((api) => api.loadSeries(id, share, maxDegree, transfer(packed, [packed.buffer])));
    });
    return { id, loaded: Promise.all(loads) };
  }
}
