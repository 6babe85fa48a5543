import { computed, type ReadonlySignal, signal } from "@preact/signals-core";
import type { Task } from "../../../numerics/task.ts";
import type { Study } from "../../study/study.ts";
import { newWorkId } from "../../work.ts";
import type { Workbench } from "../../workbench.ts";
import type { Progress } from "../results.ts";
import { type FittedSurface, INTERFACE_METHOD, interfaceRequest, type SurfacePicture } from "./method.ts";
import type { SurfaceFit } from "./settings.ts";

type Bench = Pick<Workbench, "project" | "history" | "activities"> & {
  readonly compute: Pick<Workbench["compute"], "run">;
};

export interface FitReport {
  readonly fit: SurfaceFit;
  readonly progress: Progress<SurfacePicture>;
  readonly warnings: readonly string[];
}

/** Fits a surface in place: each step reshapes the layer, and all of them undo as one. Any other edit stops it. */
export class LiveFit {
  readonly #bench: Bench;
  readonly #job = signal<AbortController>();
  readonly #last = signal<FitReport & { readonly study?: Study }>();
  readonly isRunning = computed(() => !!this.#job.value);
  /** For as long as the study is as the fit left it. */
  readonly report: ReadonlySignal<FitReport | undefined>;

  constructor(bench: Bench) {
    this.#bench = bench;
    this.report = computed(() =>
      this.#last.value?.study === bench.project.value.study ? this.#last.value : undefined,
    );
  }

  /** @param gesture - of an edit just before, which then undoes with the fit */
  async start(fit: SurfaceFit, gesture: object = {}): Promise<void> {
    const job = new AbortController();
    this.stop();
    this.#last.value = undefined;
    this.#job.value = job;
    await this.#bench.activities.run("Fitting the surface", (task) => this.#steps(fit, gesture, job, task), job);
    if (this.#job.peek() === job) this.#job.value = undefined;
  }

  /** The layer keeps the last step's shape. */
  stop(): void {
    this.#job.peek()?.abort();
    this.#job.value = undefined;
  }

  async #steps(fit: SurfaceFit, gesture: object, job: AbortController, task: Task): Promise<void> {
    const { project, history, compute } = this.#bench;
    const [id, request] = [newWorkId(), interfaceRequest(project.peek(), fit)];
    let expected = project.peek();
    const unwatch = project.subscribe(({ study, inversion }) => {
      if (study !== expected.study || inversion !== expected.inversion) job.abort();
    });
    try {
      const { plan } = await compute.run("openRun", { id, method: "interface", request }, task);
      for (let progress: Progress | undefined; !progress?.verdict; ) {
        progress = await compute.run("advanceRun", { id, serial: progress?.serial ?? 0 }, task);
        if (progress.history.length === 1) continue;
        const result = await compute.run("runResult", { id, serial: progress.serial }, task);
        job.signal.throwIfAborted();
        expected = INTERFACE_METHOD.add(result as FittedSurface)(project.peek());
        history.apply(() => expected, gesture);
        const report = { fit, progress: progress as Progress<SurfacePicture>, warnings: plan.warnings };
        this.#last.value = { ...report, study: expected.study };
      }
    } finally {
      unwatch();
      void compute.run("closeRun", id);
    }
  }
}
