import { computed, effect } from "@preact/signals-core";
import type { Task } from "../numerics/task.ts";
import { BUILT_IN_EARTH } from "./built-in.ts";
import type { ComputeClient } from "./compute/client.ts";
import type { Opened } from "./compute/file-jobs.ts";
import type { EngineChoice } from "./compute/session.ts";
import { addModel } from "./edits.ts";
import { Activities } from "./evaluation/activities.ts";
import { History } from "./history.ts";
import { activeModel, EMPTY_PROJECT, type Project } from "./project.ts";
import { type Source, sourceName } from "./source.ts";

/** A project at work: its history, the worker that evaluates it, and the jobs in hand. */
export class Workbench {
  readonly history = new History<Project>(EMPTY_PROJECT);
  readonly project = this.history.present;
  readonly model = computed(() => activeModel(this.project.value));
  readonly compute: ComputeClient;
  readonly activities: Activities;
  /** Part of every query's input, so that choosing another engine computes anew. A fallback does not. */
  readonly engineChoice = computed(() => this.compute.engine.value?.choice);
  #filesOpened = 0;

  constructor(compute: ComputeClient, onError: (error: unknown) => void) {
    this.compute = compute;
    this.activities = new Activities(onError);
    let held = new Set<string>();
    effect(() => {
      // A removed model stays in memory for as long as undo can bring it back.
      const reachable = new Set(this.history.states.value.flatMap(({ models }) => models.map(({ id }) => id)));
      for (const id of held) if (!reachable.has(id)) void compute.run("release", id);
      held = reachable;
    });
  }

  async chooseEngine(choice: EngineChoice): Promise<void> {
    await this.activities.run("Starting the engine", () => this.compute.run("chooseEngine", choice));
  }

  /** A model joins the project and is shown. Resolves to `undefined` after a failure or cancellation. */
  async open(source: Source): Promise<Opened | undefined> {
    const id = `file-${++this.#filesOpened}`;
    const read = (task: Task): Promise<Opened> => this.compute.run("open", { id, source }, task);
    const opened = await this.activities.run(`Reading ${sourceName(source)}`, read);
    if (opened?.kind === "gravity") this.history.apply(addModel(opened.entry));
    return opened;
  }

  /** The built-in Earth is there from the start: loading it is not a step to undo, and cannot be cancelled. */
  async openBuiltInEarth(baseUrl: string): Promise<void> {
    const { id, path, name, source } = BUILT_IN_EARTH;
    await this.activities.run("Reading the built-in Earth", async ({ onProgress }) => {
      const opened = await this.compute.run("open", { id, source: new URL(path, baseUrl).href }, { onProgress });
      if (opened.kind !== "gravity") throw new Error(`${path} is not a gravity model.`);
      this.history.rewrite((project) => ({
        ...project,
        models: [{ ...opened.entry, name, source }, ...project.models],
        activeModel: project.activeModel ?? id,
      }));
    });
  }
}
