import { batch, computed, effect, signal } from "@preact/signals-core";
import type { Task } from "../numerics/task.ts";
import { BUILT_IN_EARTH, type BuiltInModel } from "./built-in.ts";
import type { ComputeClient } from "./compute/client.ts";
import type { Opened, OpenRequest } from "./compute/open-job.ts";
import type { EngineChoice } from "./compute/session.ts";
import { addData, addModel } from "./edits.ts";
import { type DataEntry, type GridEntry, isFieldData, type ModelEntry } from "./entry-types.ts";
import { Activities } from "./evaluation/activities.ts";
import { sameInput } from "./evaluation/same-input.ts";
import { History } from "./history.ts";
import { activeModel, type Edit, EMPTY_PROJECT, modelWithId, otherModel, type Project, shownData } from "./project.ts";
import { takeIntoBody } from "./shape/edits.ts";
import { sourceName } from "./source.ts";
import { keepingWork, newWorkId } from "./work.ts";

/** Data that are listed already keep their place, and what the user set for them. */
function listData(entry: DataEntry): Edit {
  return (project) => {
    const isListed = project.data.some(({ id }) => id === entry.id);
    const data = isListed ? project.data : [...project.data, entry];
    return { ...(isFieldData(entry) ? addData(entry)(project) : project), data };
  };
}

function listModel(model: ModelEntry): Edit {
  return (project) => (modelWithId(project, model.id) ? project : { ...project, models: [...project.models, model] });
}

function bringsOtherShape({ data }: Opened, { body }: Project): boolean {
  const shape = data.findLast(({ kind }) => kind === "shape");
  return !!shape && !(body?.form.kind === "mesh" && body.form.data === shape.id);
}

/** A project at work: its history, the worker that evaluates it, and the jobs in hand. */
export class Workbench {
  readonly history = new History<Project>({ ...EMPTY_PROJECT, work: newWorkId() });
  readonly project = this.history.present;
  readonly model = computed(() => activeModel(this.project.value));
  /** The active model, if it is one of gravity. */
  readonly gravityModel = computed(() => (this.model.value?.kind === "gravity" ? this.model.value : undefined));
  readonly shownData = computed(() => shownData(this.project.value));
  /** Of the models that opened projects name, and that the user has yet to supply. */
  readonly missingIds = signal<ReadonlySet<string>>(new Set());
  readonly missingModels = computed(() => this.project.value.models.filter(({ id }) => this.missingIds.value.has(id)));
  /** What the last files held, once it is part of the project. */
  readonly lastOpened = signal<Opened>();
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

  /**
   * What the files hold joins the project, as one step to undo. Resolves to `undefined` after a cancellation.
   *
   * @param isAskedFor - the user was asked for a missing model, so another one must not take its place unnoticed
   * @param isForBody - the whole body is on the screen
   */
  async open(request: OpenRequest, isAskedFor = false, isForBody = false): Promise<Opened | undefined> {
    const { sources } = request;
    const label = `Reading ${sources.length > 1 ? `${sources.length} files` : sourceName(sources[0])}`;
    const listed = this.project.peek().data.map(({ id }) => id);
    const opened = await this.activities.run(label, (task) => this.compute.run("open", { ...request, listed }, task));
    if (!opened) return undefined;
    const missing = this.missingModels.peek();
    const edits: Edit[] = [];
    for (const model of opened.models.filter(({ id }) => !missing.some((wanted) => wanted.id === id))) {
      const wanted = missing.find(({ name, source }) => name === model.name || source === model.source);
      const rival = wanted ?? (isAskedFor ? missing.at(0) : undefined);
      if (rival) opened.faults.push(`${otherModel(model, rival)} It is listed as a model of its own.`);
      edits.push(rival ? listModel(model) : addModel(model));
    }
    edits.push(...opened.data.map(listData));
    const models = opened.models.filter(({ id }) => !isAskedFor && !missing.some((wanted) => wanted.id === id));
    const intoBody = takeIntoBody({ ...opened, models }, this.project.peek(), isForBody);
    edits.push(bringsOtherShape(opened, this.project.peek()) ? keepingWork(intoBody) : intoBody);
    batch(() => {
      const stillMissing = [...this.missingIds.peek()].filter((id) => !opened.models.some((model) => model.id === id));
      this.missingIds.value = new Set(stillMissing);
      this.history.apply((project) => edits.reduce((edited, edit) => edit(edited), project));
    });
    return opened;
  }

  /**
   * Puts another project in the place of the open one. The browser's models stay in the list.
   *
   * @param isStep - undo leads back to the work before
   */
  adopt(next: Project, missing: readonly string[], isStep: boolean): void {
    const replace: Edit = ({ models }) => {
      const others = models.filter(({ id }) => modelWithId(next, id) || !this.missingIds.peek().has(id));
      const merged = others.map((model) => {
        const own = modelWithId(next, model.id);
        // An entry that stays the same object is not written to storage again.
        return own && !sameInput(own, model) ? own : model;
      });
      const added = next.models.filter(({ id }) => !others.some((model) => model.id === id));
      return { ...next, models: [...merged, ...added], activeModel: next.activeModel ?? others.at(0)?.id };
    };
    batch(() => {
      if (isStep) this.history.apply(replace);
      else this.history.rewrite(replace);
      const earlier = [...this.missingIds.peek()].filter((id) => !modelWithId(next, id));
      this.missingIds.value = new Set([...earlier, ...missing]);
    });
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
