import type { HarmonicModel } from "../data/harmonic-model.ts";
import type { Task } from "../numerics/task.ts";
import type { BuildArrays, HeldArrays } from "./algebra.ts";
import type { Convolution, ConvolutionPlan, DirectJob, FourierJob, HarmonicJob, ProjectionJob } from "./jobs.ts";
import type { RowConvolution, RowConvolutionPlan, SheetJob } from "./sphere-jobs.ts";

/** Where computations run. One engine serves any number of calls, also at once. */
export interface Engine {
  /** What computes now. A GPU engine whose device fails turns into "cpu". */
  readonly backend: "cpu" | "gpu";
  /** The backend and its precision, for people to read. */
  readonly label: string;
  /** Frees the engine's copy of a model. It is uploaded again if it is used again. */
  release(model: Pick<HarmonicModel, "c">): void;
  /** Stops the workers and frees the device. */
  dispose(): void;

  /** @internal The f64 engine that checks this one; itself on the CPU. */
  readonly exact: Engine;
  /** @internal */
  sumHarmonics(job: HarmonicJob, task: Task): Promise<void>;
  /** @internal */
  projectHarmonics(job: ProjectionJob, task: Task): Promise<void>;
  /** @internal */
  sumFourier(job: FourierJob, task: Task): Promise<void>;
  /** @internal */
  createConvolution(plan: ConvolutionPlan): Convolution;
  /** @internal */
  createRowConvolution(plan: RowConvolutionPlan): RowConvolution;
  /** @internal Indexed [offset][row][sheet], for G = 1; in f64 on either engine. */
  tabulateSheets(job: SheetJob): Promise<Float64Array>;
  /** @internal `COMPONENT_COUNT` values a station, for G = 1. */
  sumDirectly(job: DirectJob, task: Task): Promise<Float64Array>;
  /** @internal */
  holdArrays<Arrays>(build: BuildArrays<Arrays>): HeldArrays<Arrays>;
}

export interface EngineOptions {
  /** "auto" takes a real GPU in a browser, and otherwise the CPU. "gpu" takes any adapter, or fails. */
  readonly backend?: "auto" | "cpu" | "gpu";
  /** CPU workers; by default one a core. */
  readonly threads?: number;
  /** Told why, when the CPU takes the place of a GPU. */
  readonly onFallback?: (reason: string) => void;
}
