import { batch, computed, effect, type ReadonlySignal, signal, untracked } from "@preact/signals-core";
import type { Task } from "../../numerics/task.ts";
import { Query } from "../evaluation/query.ts";
import { sameInput } from "../evaluation/same-input.ts";
import type { ExportedFile } from "../study/results.ts";
import type { Study } from "../study/study.ts";
import { newWorkId } from "../work.ts";
import type { Workbench } from "../workbench.ts";
import type { MethodName } from "./inversion.ts";
import type { InversionMethod } from "./method.ts";
import type { Overview, Progress } from "./results.ts";

/** A run with the request that it was made for, so that a view cannot label old values with new settings. */
export interface ShownRun<Request = unknown, Layout = unknown, Picture = unknown> {
  readonly request: Request;
  readonly overview: Overview<Layout>;
  readonly progress: Progress<Picture>;
}

interface Begun<Request, Layout, Picture> extends Partial<ShownRun<Request, Layout, Picture>> {
  readonly id: string;
  readonly request: Request;
  readonly subject: string;
  /** Why it broke off. */
  readonly fault?: string;
  /** The project's request and study once the result was added to its model. */
  readonly added?: { readonly request: Request | undefined; readonly study?: Study };
}

type Bench = Pick<Workbench, "project" | "history" | "activities"> & {
  readonly compute: Pick<Workbench["compute"], "run">;
};

/** Errors from the worker keep their name but not their class. Any other is thrown on. */
function faultOf(error: unknown): { fault: string } {
  if (error instanceof Error && error.name === "InputError") return { fault: error.message };
  throw error;
}

/** One method's plan for the present settings, and its latest run. */
export class InversionRun<Request = unknown, Layout = unknown, Picture = unknown> {
  readonly #bench: Bench;
  readonly #name: MethodName;
  readonly #method: InversionMethod;
  readonly #begun = signal<Begun<Request, Layout, Picture>>();
  readonly #job = signal<AbortController>();
  /** Which data in which place. A run of others is put away until undo brings them back. */
  readonly #subject: ReadonlySignal<string>;
  readonly #present = computed(() =>
    this.#begun.value?.subject === this.#subject.value ? this.#begun.value : undefined,
  );

  /** Of the present settings. */
  readonly request: ReadonlySignal<Request | undefined>;
  readonly planning: Pick<Query<unknown, unknown>, "isCurrent" | "isStalled" | "retry">;
  /** The latest plan, which stays while the next is made. Absent while the settings have a fault. */
  readonly overview: ReadonlySignal<Overview<Layout> | undefined>;
  /** Why the present settings cannot be run. */
  readonly fault: ReadonlySignal<string | undefined>;
  /** The run as it stands. Draw results from this alone. */
  readonly shown = computed((): ShownRun<Request, Layout, Picture> | undefined => {
    const { request, overview, progress } = this.#present.value ?? {};
    return request && overview && progress ? { request, overview, progress } : undefined;
  });
  /** Why the run broke off. */
  readonly failure = computed(() => (this.isStale.value ? undefined : this.#present.value?.fault));
  readonly isRunning = computed(() => !!this.#job.value);
  /** Whether settings or data have changed since the run began. */
  readonly isStale: ReadonlySignal<boolean> = computed(
    () => !!this.#present.value && !sameInput(this.#present.value.request, this.request.value),
  );
  /** Whether the only change since is that its result was added to the model. */
  readonly isAdded: ReadonlySignal<boolean>;
  readonly canResume = computed(
    () => !!this.shown.value && !this.shown.value.progress.verdict && !this.isRunning.value && !this.isStale.value,
  );

  /** @param isWanted - nothing is planned while this reads false; a run goes on regardless */
  constructor(bench: Bench, name: MethodName, method: InversionMethod, isWanted: () => boolean) {
    const { project, compute, activities } = bench;
    [this.#bench, this.#name, this.#method] = [bench, name, method];
    const isFollowed = computed(() => isWanted() || !!this.#begun.value);
    const asked = computed((): { request?: Request; fault?: string } => {
      try {
        return isFollowed.value ? { request: method.request(project.value) as Request | undefined } : {};
      } catch (error) {
        return faultOf(error);
      }
    });
    this.request = computed(() => asked.value.request);
    this.#subject = computed(() => {
      const { study } = project.value;
      const data = study?.observed.kind === "survey" ? study.observed.data : study?.observed.kind;
      return JSON.stringify([
        !!(asked.value.request ?? asked.value.fault),
        method.usesStudy(project.value) && [data, study?.region],
      ]);
    });
    const planning = new Query<Request, { overview?: Overview<Layout>; fault?: string }>(activities, {
      label: "Planning the inversion",
      input: () => (isWanted() ? this.request.value : undefined),
      cacheSize: 2,
      run: (request, task) =>
        compute
          .run("planInversion", { method: name, request }, task)
          .then((overview) => ({ overview: overview as Overview<Layout> }), faultOf),
    });
    this.planning = planning;
    const planned = computed(() => (this.request.value ? planning.answer.value?.output : undefined));
    this.overview = computed(() => planned.value?.overview);
    this.fault = computed(
      () => asked.value.fault ?? (this.planning.isCurrent.value ? planned.value?.fault : undefined),
    );
    this.isAdded = computed(() => {
      const added = this.#present.value?.added;
      if (!added || !sameInput(added.request, this.request.value)) return false;
      // A method that does not use the study asks the same before and after.
      return this.isStale.value || added.study === project.value.study;
    });

    const isPutAway = computed(() => !this.#present.value);
    isPutAway.subscribe((isSo) => isSo && this.stop());
    effect(() => {
      const isSetAside = isPutAway.value || this.isStale.value || !isWanted();
      if (isSetAside && !this.isRunning.value) untracked(() => this.rest());
    });
  }

  /** From the beginning, with the present settings. Resolves when it ends or is stopped. */
  async start(): Promise<void> {
    const [request, before] = [this.request.peek(), this.#begun.peek()];
    if (!request) return;
    this.stop();
    if (before) void this.#bench.compute.run("closeRun", before.id);
    this.#begun.value = { id: newWorkId(), request, subject: this.#subject.peek() };
    await this.#go();
  }

  async resume(): Promise<void> {
    if (this.canResume.peek()) await this.#go();
  }

  stop(): void {
    this.#job.peek()?.abort();
    this.#job.value = undefined;
  }

  /** Stops, and frees the solver's memory. The run can still be resumed. */
  rest(): void {
    const begun = this.#begun.peek();
    this.stop();
    if (begun) void this.#bench.compute.run("restRun", begun.id);
  }

  /** Makes the shown model a source of the study, as one step to undo. Resolves to whether it did. */
  async add(): Promise<boolean> {
    const { compute, activities, history, project } = this.#bench;
    this.stop();
    const begun = this.#present.peek();
    if (!begun?.progress || this.isStale.peek() || this.isAdded.peek()) return false;
    const state = { id: begun.id, serial: begun.progress.serial };
    const isAdded = await activities.run("Adding the result to the model", async (task) => {
      const result = await compute.run("runResult", state, task);
      if (this.#present.peek() !== begun || this.isStale.peek()) return false;
      batch(() => {
        history.apply(this.#method.add(result));
        this.#begun.value = { ...begun, added: { request: this.request.peek(), study: project.peek().study } };
      });
      return true;
    });
    return isAdded ?? false;
  }

  /** @param name - of one of the method's exports; absent for the residuals */
  async export(name?: string): Promise<ExportedFile[] | undefined> {
    const { compute, activities } = this.#bench;
    const { id, progress } = this.#present.peek() ?? {};
    if (!id || !progress) return undefined;
    return activities.run("Exporting", (task) => compute.run("exportRun", { id, serial: progress.serial, name }, task));
  }

  async #go(): Promise<void> {
    const job = new AbortController();
    this.#job.value = job;
    const update = (change: Partial<Begun<Request, Layout, Picture>>): void => {
      job.signal.throwIfAborted();
      this.#begun.value = { ...(this.#begun.peek() as Begun<Request, Layout, Picture>), ...change };
    };
    const work = (task: Task): Promise<void> => this.#steps(task, update).catch((error) => update(faultOf(error)));
    await this.#bench.activities.run(`Inverting: ${this.#method.label.toLowerCase()}`, work, job);
    if (this.#job.peek() === job) this.#job.value = undefined;
  }

  async #steps(task: Task, update: (change: Partial<Begun<Request, Layout, Picture>>) => void): Promise<void> {
    const { compute } = this.#bench;
    const { id, request, overview, progress: last } = this.#begun.peek() as Begun<Request, Layout, Picture>;
    const opened = overview ?? (await compute.run("openRun", { id, method: this.#name, request }, task));
    update({ overview: opened as Overview<Layout>, fault: undefined });
    for (let progress = last; !progress?.verdict; ) {
      const [done, most] = progress ? [progress.history.length - 1, progress.measure.mostSteps] : [0, 1];
      const onProgress = (fraction: number): void => task.onProgress?.((done + fraction) / most);
      onProgress(0);
      const state = { id, serial: progress?.serial ?? 0 };
      progress = (await compute.run("advanceRun", state, { ...task, onProgress })) as Progress<Picture>;
      update({ progress });
    }
  }
}
