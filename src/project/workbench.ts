import { computed, effect } from "@preact/signals-core";
import type { Task } from "../numerics/task.ts";
import { BUILT_IN_EARTH, type BuiltInModel } from "./built-in.ts";
import type { ComputeClient } from "./compute/client.ts";
import type { Opened, OpenRequest } from "./compute/open-job.ts";
import type { EngineChoice } from "./compute/session.ts";
import { addData, addModel } from "./edits.ts";
import { Activities } from "./evaluation/activities.ts";
import { History } from "./history.ts";
import {
  activeModel,
  type DataEntry,
  type Edit,
  EMPTY_PROJECT,
  type GridEntry,
  isFieldData,
  type ModelEntry,
  modelWithId,
  type Project,
  shownData,
} from "./project.ts";
import { sourceName } from "./source.ts";

/** Data that are listed already keep their place, and what the user set for them. */
function listData(entry: DataEntry): Edit {
  return (project) => {
    const isListed = project.data.some(({ id }) => id === entry.id);
    const data = isListed ? project.data : [...project.data, entry];
    return { ...(isFieldData(entry) ? addData(entry)(project) : project), data };
  };
}

/** A project at work: its history, the worker that evaluates it, and the jobs in hand. */
export class Workbench {
  readonly history = new History<Project>(EMPTY_PROJECT);
  readonly project = this.history.present;
  readonly model = computed(() => activeModel(this.project.value));
  /** The active model, if it is one of gravity. */
  readonly gravityModel = computed(() => (this.model.value?.kind === "gravity" ? this.model.value : undefined));
  readonly shownData = computed(() => shownData(this.project.value));
  readonly compute: ComputeClient;
  readonly activities: Activities;
  /** Part of every query's input, so that choosing another engine computes anew. A fallback does not. */
  readonly engineChoice = computed(() => this.compute.engine.value?.choice);

  constructor(compute: ComputeClient, onError: (error: unknown) => void) {
    this.compute = compute;
    this.activities = new Activities(onError);
    let held = new Set<string>();
    effect(() => {
      // What was removed stays in memory for as long as undo can bring it back.
      const entries = this.history.states.value.flatMap(({ models, data }) => [...models, ...data]);
      const reachable = new Set(entries.map(({ id }) => id));
      for (const id of held) if (!reachable.has(id)) void compute.run("release", id);
      held = reachable;
    });
  }

  async chooseEngine(choice: EngineChoice): Promise<void> {
    await this.activities.run("Starting the engine", () => this.compute.run("chooseEngine", choice));
  }

  /** What the files hold joins the project, as one step to undo. Resolves to `undefined` after a cancellation. */
  async open(request: OpenRequest): Promise<Opened | undefined> {
    const { sources } = request;
    const label = `Reading ${sources.length > 1 ? `${sources.length} files` : sourceName(sources[0])}`;
    const opened = await this.activities.run(label, (task) => this.compute.run("open", request, task));
    const edits = [...(opened?.models.map(addModel) ?? []), ...(opened?.data.map(listData) ?? [])];
    this.history.apply((project) => edits.reduce((edited, edit) => edit(edited), project));
    return opened;
  }

  /** The coefficients of a global grid join the project as a surface model. */
  async analyse(grid: GridEntry, maxDegree: number): Promise<void> {
    const run = (task: Task): Promise<ModelEntry> => this.compute.run("analyseGrid", { grid, maxDegree }, task);
    const entry = await this.activities.run(`Analysing ${grid.name}`, run);
    if (entry) this.history.apply(addModel({ ...entry, radius: grid.radius }));
  }

  /** Lists a built-in model. That is not a step to undo, and cannot be cancelled. Resolves to whether it is there. */
  async openBuiltIn(model: BuiltInModel): Promise<boolean> {
    const isListed = (project: Project): boolean => modelWithId(project, model.id) !== undefined;
    if (isListed(this.project.peek())) return true;
    await this.activities.run("Reading a built-in model", async ({ onProgress }) => {
      const entry = await this.compute.run("openBuiltIn", model, { onProgress });
      this.history.rewrite((project) => {
        if (isListed(project)) return project;
        const isFirst = model.id === BUILT_IN_EARTH.id;
        const models = isFirst ? [entry, ...project.models] : [...project.models, entry];
        return { ...project, models, activeModel: project.activeModel ?? entry.id };
      });
    });
    return isListed(this.project.peek());
  }
}
