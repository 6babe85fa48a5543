import { computed, signal } from "@preact/signals-core";
import { InputError } from "../../numerics/errors.ts";
import { BUILT_IN_EARTH } from "../built-in.ts";
import type { ComputeClient } from "../compute/client.ts";
import { sameInput } from "../evaluation/same-input.ts";
import type { Snapshot } from "../file/document.ts";
import { EMPTY_PROJECT, type Project } from "../project.ts";
import { newWorkId } from "../work.ts";
import { describeWork } from "./describe-work.ts";
import type { WorkCard } from "./work-store.ts";

/** Milliseconds between writes: during a drag, and while the storage refuses them. */
const PAUSE = 300;
const PAUSE_AFTER_TROUBLE = 3000;

/** As the page starts, but for the list of models, which is kept apart. */
export function isBlank(project: Project): boolean {
  const { name, study, body, inversion, data, field, activeModel = BUILT_IN_EARTH.id } = project;
  const isUsualField = activeModel === BUILT_IN_EARTH.id && sameInput(field, EMPTY_PROJECT.field);
  return !name && !study && !body && !inversion && data.length === 0 && isUsualField;
}

/**
 * Keeps each state of the project under its `work` id as soon as it comes, so nothing depends on how the tab ends.
 * A tab writes only to work that it has begun or locked. Work that another tab has open goes on here as a copy.
 */
export class Autosave {
  readonly #compute: Pick<ComputeClient, "run">;
  readonly #onKept: (id: string) => void;
  readonly #owned = new Set<string>();
  /** By work: the last state that was given. */
  readonly #latest = new Map<string, Snapshot>();
  readonly #waiting = new Map<string, Snapshot>();
  /** By work: why its last state is not in storage. */
  readonly #troubles = signal<ReadonlyMap<string, string>>(new Map());
  #nextWrite = 0;
  readonly isWriting = signal(false);
  /** Why some work of this tab would be lost with it. */
  readonly trouble = computed(() => [...this.#troubles.value.values()].at(-1));

  constructor(compute: Pick<ComputeClient, "run">, onKept: (id: string) => void) {
    this.#compute = compute;
    this.#onKept = onKept;
  }

  isKept(id: string): boolean {
    return !this.#troubles.value.has(id);
  }

  /** The id under which stored work goes on in this tab. */
  async resume(id: string): Promise<string> {
    return (await this.#claim(id)) ? id : newWorkId();
  }

  /** This state needs no writing. */
  assumeKept(snapshot: Snapshot): void {
    this.#latest.set(snapshot.project.work ?? "", snapshot);
  }

  keep(snapshot: Snapshot): void {
    const { project, view } = snapshot;
    const id = project.work ?? "";
    const last = this.#latest.get(id);
    const isOwned = this.#owned.has(id) || this.#waiting.has(id);
    // Looking around in another tab's work, or in an empty page, makes no new work.
    const isUnchanged = sameInput(last?.project, project) && (!isOwned || sameInput(last?.view, view));
    this.#latest.set(id, snapshot);
    if (isUnchanged || (!isOwned && isBlank(project))) return;
    this.#waiting.set(id, snapshot);
    if (!this.isWriting.peek()) void this.#writeAll();
  }

  list(): Promise<WorkCard[]> {
    return this.#compute.run("storedWorks", undefined);
  }

  async remove({ id, title }: WorkCard): Promise<void> {
    if (navigator.locks && !(await this.#claim(id))) {
      throw new InputError(`${title} is open in another tab. Close that first.`);
    }
    this.#latest.delete(id);
    await this.#compute.run("forgetWork", id);
  }

  /** The lock lasts until the tab ends, however it does. Pages served without TLS have no locks, and always copy. */
  async #claim(id: string): Promise<boolean> {
    if (this.#owned.has(id)) return true;
    const isLocked = await new Promise<boolean>((resolve, reject) => {
      const hold = (lock: Lock | null): Promise<never> | undefined => {
        resolve(lock !== null);
        return lock ? new Promise(() => {}) : undefined;
      };
      navigator.locks.request(`plumbline-work-${id}`, { ifAvailable: true }, hold).catch(reject);
    }).catch(() => false);
    if (isLocked) this.#owned.add(id);
    return isLocked;
  }

  async #writeAll(): Promise<void> {
    this.isWriting.value = true;
    // The iterator also meets what is set on the way.
    for (const id of this.#waiting.keys()) {
      await new Promise((go) => setTimeout(go, this.#nextWrite - performance.now()));
      await this.#claim(id);
      this.#owned.add(id);
      const snapshot = this.#waiting.get(id) as Snapshot;
      this.#waiting.delete(id);
      const trouble = await this.#write(id, snapshot).catch((error: Error) => error.message.replace(/\.$/, ""));
      const others = [...this.#troubles.peek()].filter(([other]) => other !== id);
      this.#troubles.value = new Map(trouble ? [...others, [id, trouble]] : others);
      this.#nextWrite = performance.now() + (trouble ? PAUSE_AFTER_TROUBLE : PAUSE);
      if (!trouble) this.#onKept(id);
    }
    this.isWriting.value = false;
  }

  async #write(id: string, snapshot: Snapshot): Promise<string | undefined> {
    if (isBlank(snapshot.project)) return void (await this.#compute.run("forgetWork", id).catch(() => undefined));
    const card = { id, ...describeWork(snapshot.project), saved: Date.now() };
    return this.#compute.run("keepWork", { card, snapshot });
  }
}
