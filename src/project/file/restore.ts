/** From a checked document to a project whose numbers the worker holds. */
import type { Model } from "../../data/harmonic-model.ts";
import type { Task } from "../../numerics/task.ts";
import { BUILT_IN_EARTH, BUILT_IN_MAGNETIC, isBuiltIn } from "../built-in.ts";
import { holdData, openBuiltIn } from "../compute/open-job.ts";
import type { Session } from "../compute/session.ts";
import type { DataEntry, ModelEntry } from "../entry-types.ts";
import { fingerprint } from "../storage/fingerprint.ts";
import { storedEntries } from "../storage/model-store.ts";
import { checksumOf } from "./checksum.ts";
import type { ProjectDocument, Snapshot, StoredModel } from "./document.ts";
import { damagedProject } from "./versions.ts";
import { replaceIds } from "./walk.ts";

export interface Restored extends Snapshot {
  /** The ids of the models that are named, but whose coefficients are not at hand. */
  readonly missing: readonly string[];
}

/** A document names these by id alone, and so can make the page fetch nothing else. */
const BUILT_IN_MODELS = [BUILT_IN_EARTH, BUILT_IN_MAGNETIC];

/** Its own id, unless other numbers go by that here. */
async function holdEmbedded({ holdings }: Session, id: string, model: Model, task: Task): Promise<string> {
  const known = await holdings.checksum(id, task);
  const free = known === undefined || known === (await checksumOf(model, task)) ? id : fingerprint(model);
  holdings.addModel(free, model);
  return free;
}

/** The id under which the model is at hand: its own, or that of another file with the same numbers. */
async function findNamed(
  { holdings }: Session,
  { entry, checksum }: StoredModel,
  atHand: readonly ModelEntry[],
  task: Task,
): Promise<string | undefined> {
  if (holdings.hasModel(entry.id) || atHand.some(({ id }) => id === entry.id)) return entry.id;
  for (const { id, kind, maxDegree } of atHand) {
    const isAlike = checksum && kind === entry.kind && maxDegree === entry.maxDegree && !isBuiltIn(id);
    if (isAlike && (await holdings.checksum(id, task)) === checksum) return id;
  }
  return undefined;
}

function withoutRepeats<Entry extends { id: string }>(entries: readonly Entry[]): Entry[] {
  return [...new Map(entries.map((entry) => [entry.id, entry])).values()];
}

/** @param listed - the models of the open work, which the browser's storage may not have */
export async function restore(
  session: Session,
  name: string,
  stored: ProjectDocument,
  listed: readonly ModelEntry[],
  task: Task = {},
): Promise<Restored> {
  const { holdings } = session;
  for (const { entry } of stored.models.filter(({ entry }) => isBuiltIn(entry.id))) {
    const builtIn = BUILT_IN_MODELS.find(({ id }) => id === entry.id);
    if (!builtIn) throw damagedProject(name, `there is no built-in model "${entry.id}"`);
    if (!holdings.hasModel(entry.id)) await openBuiltIn(session, builtIn, task);
  }
  const atHand = [...listed.filter(({ id }) => holdings.hasModel(id)), ...(await storedEntries().catch(() => []))];
  const ids = new Map<string, string>();
  const missing: string[] = [];
  for (const model of stored.models.filter(({ entry }) => !isBuiltIn(entry.id))) {
    const { entry, content, checksum } = model;
    const id = await (content
      ? holdEmbedded(session, entry.id, content, task)
      : findNamed(session, model, atHand, task));
    if (id) ids.set(entry.id, id);
    else missing.push(entry.id);
    if (!content) holdings.expect({ ...entry, id: id ?? entry.id }, checksum, !id);
  }
  const data = stored.data.map(({ id, content, frame, radius }) => {
    const entry = holdData(session, content);
    ids.set(id, entry.id);
    return { ...entry, ...(frame && { frame }), ...(radius && { radius }) } as DataEntry;
  });
  const models = stored.models.map(({ entry }) => replaceIds(entry, ids));
  const project = { ...replaceIds(stored.settings, ids), models: withoutRepeats(models), data: withoutRepeats(data) };
  return { project, view: stored.view, missing };
}
