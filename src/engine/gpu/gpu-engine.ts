import type { HarmonicModel } from "../../data/harmonic-model.ts";
import type { Task } from "../../numerics/task.ts";
import { type BuildArrays, type HeldArrays, holdArrays } from "../algebra.ts";
import { ALGEBRA_CHECKS } from "../check/algebra-cases.ts";
import { requireChecks } from "../check/run-checks.ts";
import type { Engine } from "../engine.ts";
import type { Convolution, ConvolutionPlan, DirectJob, FourierJob, HarmonicJob, ProjectionJob } from "../jobs.ts";
import { SeriesCache } from "../series-cache.ts";
import type { RowConvolution, RowConvolutionPlan, SheetJob } from "../sphere-jobs.ts";
import { GpuAlgebra } from "./algebra/algebra.ts";
import type { GpuContext } from "./context.ts";
import { GpuConvolution } from "./convolution.ts";
import { DeviceSeries } from "./device-series.ts";
import { sumDirectly } from "./direct-sum.ts";
import { sumFourier } from "./fourier-sum.ts";
import { sumHarmonics } from "./harmonic-sum.ts";
import { projectHarmonics } from "./projection.ts";
import { GpuRowConvolution } from "./row-convolution.ts";
import { ALGEBRA_SHADERS } from "./shaders.ts";

/** f32, in WGSL. It fails when its device does, and does not own its f64 twin; see FailoverEngine. */
export class GpuEngine implements Engine {
  readonly backend = "gpu";
  readonly label: string;
  readonly exact: Engine;
  readonly context: GpuContext;
  readonly #series = new SeriesCache<DeviceSeries>(
    ({ maxDegree }) => new DeviceSeries(this.context, maxDegree),
    (series) => series.dispose(),
  );
  #algebraChecked?: Promise<void>;

  constructor(context: GpuContext, exact: Engine) {
    this.context = context;
    this.exact = exact;
    this.label = context.found.isSoftware ? "GPU f32 (software adapter)" : "GPU f32";
  }

  sumHarmonics(job: HarmonicJob, task: Task): Promise<void> {
    return this.#series.use(job.series, (series) => sumHarmonics(this.context, series, job, task));
  }

  projectHarmonics(job: ProjectionJob, task: Task): Promise<void> {
    return projectHarmonics(this.context, job, task);
  }

  sumFourier(job: FourierJob, task: Task): Promise<void> {
    return sumFourier(this.context, job, task);
  }

  createConvolution(plan: ConvolutionPlan): Convolution {
    return new GpuConvolution(this.context, plan);
  }

  createRowConvolution(plan: RowConvolutionPlan): RowConvolution {
    return new GpuRowConvolution(this.context, plan);
  }

  tabulateSheets(job: SheetJob): Promise<Float64Array> {
    return this.exact.tabulateSheets(job);
  }

  sumDirectly(job: DirectJob, task: Task): Promise<Float64Array> {
    return job.sphereRadius || "radial" in job
      ? this.exact.sumDirectly(job, task)
      : sumDirectly(this.context, job, task);
  }

  holdArrays<Arrays>(build: BuildArrays<Arrays>): HeldArrays<Arrays> {
    return holdArrays(async () => {
      this.#algebraChecked ??= this.#checkAlgebra();
      await this.#algebraChecked;
      return new GpuAlgebra(this.context);
    }, build);
  }

  release(model: Pick<HarmonicModel, "c">): void {
    this.#series.release(model.c);
  }

  dispose(): void {
    this.context.device.destroy();
  }

  async #checkAlgebra(): Promise<void> {
    // The check itself runs on a twin that waits for no check.
    const unchecked = new GpuEngine(this.context, this.exact);
    unchecked.#algebraChecked = this.context.compile(Object.keys(ALGEBRA_SHADERS));
    await requireChecks(unchecked, ALGEBRA_CHECKS);
  }
}
