import { batch, effect, signal, untracked } from "@preact/signals-core";
import type { Task } from "../../numerics/task.ts";
import type { Link, ProjectSource } from "../../project/compute/project-jobs.ts";
import { EXTENSION, LINK_START, type SavedView, type Snapshot } from "../../project/file/document.ts";
import type { Restored } from "../../project/file/restore.ts";
import { EMPTY_PROJECT, type Project } from "../../project/project.ts";
import { sourceName } from "../../project/source.ts";
import { Autosave, isBlank } from "../../project/storage/autosave.ts";
import { newWorkId } from "../../project/work.ts";
import type { App } from "../app.ts";
import { download } from "../widgets/dom.ts";

const TAB_KEY = "plumbline-work";

/** The id of this tab's work, which outlives a reload. Browsers may forbid even that. */
function tabWork(id?: string): string | undefined {
  try {
    if (id) sessionStorage.setItem(TAB_KEY, id);
    return sessionStorage.getItem(TAB_KEY) ?? undefined;
  } catch {
    return undefined;
  }
}

/** New, Open, Save and Share, and the autosave behind them. */
export class Projects {
  readonly autosave: Autosave;
  /** Until the work from before has come back, or proves not to exist. */
  readonly isStarting = signal(true);
  /** Counts the projects that were opened. */
  readonly opened = signal(0);
  readonly #app: Omit<App, "projects">;
  readonly #workspaces: readonly string[];
  /** Copies of another tab's work that are still unchanged, with the id of the original. */
  readonly #originals = new Map<string, string>();
  #lastSaved?: Project;

  /** @param workspaces - their names, the first of which stands in for any other that a project names */
  constructor(app: Omit<App, "projects">, workspaces: readonly string[]) {
    const { bench, notices, field, workspace } = app;
    this.#app = app;
    this.#workspaces = workspaces;
    this.autosave = new Autosave(bench.compute, (id) => {
      if (this.#originals.delete(id)) this.#noteWork();
    });
    effect(() => {
      // The viewport changes when the camera comes to rest.
      void [bench.project.value, workspace.value, field.viewport.value];
      untracked(() => {
        this.autosave.keep(this.#snapshot());
        if (!this.isStarting.value || bench.history.canUndo.value) this.#noteWork();
      });
    });
    this.autosave.trouble.subscribe((trouble) => {
      if (trouble) notices.warn(`Your work is not being autosaved: ${trouble}. Save it to a file.`, this.autosave);
      else notices.withdraw(this.autosave);
    });
    addEventListener("beforeunload", (event) => {
      const isAtRisk = this.autosave.trouble.value || this.autosave.isWriting.value;
      if (isAtRisk && bench.project.value !== this.#lastSaved) event.preventDefault();
    });
    addEventListener("hashchange", () => void this.#openLink(true));
  }

  /** Opens the address's project; or else this tab's work from before a reload, or the latest of any tab. */
  async start(): Promise<void> {
    const { history } = this.#app.bench;
    if (!(await this.#openLink(false)) && !history.canUndo.value) {
      const [works, id] = [await this.autosave.list().catch(() => []), tabWork()];
      const work = id ? works.find((card) => card.id === id) : works.at(0);
      if (work) await this.open({ work }, false);
    }
    this.isStarting.value = false;
    this.#noteWork();
  }

  /**
   * The open work is touched only once all of the other has been read and checked.
   *
   * @param isStep - false for what comes with the page: it then gives way to anything that the user has begun
   */
  async open(from: ProjectSource, isStep = true): Promise<"opened" | "refused" | "data"> {
    const { compute, activities, project, history } = this.#app.bench;
    const read = (task: Task): Promise<Restored | "data"> =>
      compute.run("openProject", { from, listed: project.value.models }, task);
    const restored = await activities.run("Opening the project", read);
    if (restored === undefined || restored === "data") return restored ?? "refused";
    const stored = "work" in from ? from.work.id : undefined;
    const work = stored ? await this.autosave.resume(stored) : newWorkId();
    if (stored && !isStep && history.canUndo.value) return "refused";
    if (stored && work !== stored) this.#originals.set(work, stored);
    const fileName = "file" in from ? sourceName(from.file).replace(/\.\w+$/, "") : undefined;
    const next = { ...restored.project, name: restored.project.name ?? fileName, work };
    batch(() => {
      this.#replace(next, restored.missing, isStep || history.canUndo.value);
      this.#show(restored.view);
      if (stored) this.autosave.assumeKept(this.#snapshot());
      this.opened.value++;
    });
    return "opened";
  }

  startAnew(): void {
    batch(() => {
      this.#replace({ ...EMPTY_PROJECT, work: newWorkId() }, [], true);
      this.opened.value++;
    });
  }

  async save(): Promise<void> {
    const { compute, activities } = this.#app.bench;
    const snapshot = this.#snapshot();
    const file = await activities.run("Saving the project", (task) => compute.run("saveProject", snapshot, task));
    if (!file) return;
    this.#lastSaved = snapshot.project;
    download((snapshot.project.name ?? "project").replace(/[\\/:*?"<>|]+/g, "_") + EXTENSION, file);
  }

  link(task: Task): Promise<Link> {
    return this.#app.bench.compute.run("linkProject", this.#snapshot(), task);
  }

  #snapshot(): Snapshot {
    const { bench, workspace, fieldView } = this.#app;
    return { project: bench.project.value, view: { workspace: workspace.value, camera: fieldView.world.camera.value } };
  }

  #show({ workspace, camera }: SavedView): void {
    this.#app.workspace.value = this.#workspaces.includes(workspace) ? workspace : this.#workspaces[0];
    const isUsable =
      camera && Number.isFinite(camera.lon + camera.zoom) && Math.abs(camera.lat) <= 90 && camera.zoom > 0;
    if (isUsable) this.#app.fieldView.world.camera.value = camera;
  }

  #replace(next: Project, missing: readonly string[], isStep: boolean): void {
    const { bench, notices } = this.#app;
    const before = bench.project.value;
    bench.adopt(next, missing, isStep);
    if (isBlank(before) || before.work === next.work) return;
    const title = before.name ? `“${before.name}”` : "The work before";
    if (this.autosave.isKept(before.work ?? "")) notices.hint(`${title} is kept under Open → Earlier work.`);
    else notices.warn(`${title} could not be autosaved. Undo brings it back, until this tab closes.`);
  }

  #noteWork(): void {
    const { work = "" } = this.#app.bench.project.peek();
    tabWork(this.#originals.get(work) ?? work);
  }

  async #openLink(isStep: boolean): Promise<boolean> {
    const link = location.hash;
    if (!link.startsWith(LINK_START)) return false;
    const outcome = await this.open({ link }, isStep);
    // Or a reload would put the link's state in the place of the edits since.
    window.history.replaceState(null, "", location.pathname + location.search);
    return outcome === "opened";
  }
}
