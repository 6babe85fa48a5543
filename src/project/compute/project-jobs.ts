/** Work on the project as a whole. */
import type { Task } from "../../numerics/task.ts";
import type { ModelEntry } from "../entry-types.ts";
import type { ProjectDocument, Snapshot } from "../file/document.ts";
import { gather, IN_BROWSER, IN_FILE, IN_LINK, type ModelPolicy, withDataInUse } from "../file/gather.ts";
import { fromLink, toFragment } from "../file/link.ts";
import { pack } from "../file/pack.ts";
import { isNamedAsProject } from "../file/recognise.ts";
import { type Restored, restore } from "../file/restore.ts";
import { NotAProject, readProject } from "../file/unpack.ts";
import { checkDocument } from "../file/versions.ts";
import { type Source, sourceName } from "../source.ts";
import { storageTrouble } from "../storage/database.ts";
import { deleteWork, storedWork, storedWorks, storeWork, type WorkCard } from "../storage/work-store.ts";
import { bytesOf } from "./read-source.ts";
import type { Session } from "./session.ts";

export type ProjectSource = { readonly file: Source } | { readonly link: string } | { readonly work: WorkCard };

async function imageBlob({ holdings }: Session, id: string): Promise<Blob> {
  const { bytes, mediaType } = holdings.data(id, "image");
  return new Blob([bytes.slice()], { type: mediaType });
}

/** Checked as it will be on opening, so that nothing is handed over that would then be refused. */
async function checked(
  session: Session,
  snapshot: Snapshot,
  policy: ModelPolicy,
  task: Task,
): Promise<ProjectDocument> {
  return checkDocument("The open work", await gather(session.holdings, snapshot, policy, task), false);
}

async function saveProject(session: Session, snapshot: Snapshot, task: Task): Promise<Blob> {
  const parts = await pack(await checked(session, snapshot, IN_FILE, task), 2, task);
  return new Blob(parts as Uint8Array<ArrayBuffer>[], { type: "application/octet-stream" });
}

export interface Link {
  readonly fragment: string;
  /** The models that whoever opens it must supply. */
  readonly named: readonly string[];
  /** The data and models that whoever opens it gets. */
  readonly held: readonly string[];
}

async function linkProject(session: Session, snapshot: Snapshot, task: Task): Promise<Link> {
  const shared = withDataInUse(snapshot);
  const stored = await checked(session, shared, IN_LINK, task);
  const named = stored.models.filter(({ checksum }) => checksum).map(({ entry }) => entry.name);
  const embedded = stored.models.filter(({ content }) => content).map(({ entry }) => entry);
  const held = [...new Set([...shared.project.data, ...embedded].map(({ name }) => name))];
  return { fragment: await toFragment(stored, task), named, held };
}

async function readDocument(from: ProjectSource, task: Task): Promise<[name: string, ProjectDocument]> {
  if ("link" in from) return ["The link", await fromLink(from.link, task)];
  if ("file" in from) return [sourceName(from.file), await readProject(await bytesOf(from.file, task.signal), task)];
  const name = `The autosave of ${from.work.title}`;
  return [name, await checkDocument(name, await storedWork(from.work), false)];
}

/** Resolves to "data" for a file that only looked like a project. */
async function openProject(
  session: Session,
  { from, listed }: { from: ProjectSource; listed: readonly ModelEntry[] },
  task: Task,
): Promise<Restored | "data"> {
  try {
    return await restore(session, ...(await readDocument(from, task)), listed, task);
  } catch (error) {
    if (error instanceof NotAProject && "file" in from && !isNamedAsProject(from.file)) return "data";
    throw error;
  }
}

/** Resolves to why it could not be kept, if so. */
async function keepWork(
  { holdings }: Session,
  { card, snapshot }: { card: WorkCard; snapshot: Snapshot },
): Promise<string | undefined> {
  const stored = await gather(holdings, snapshot, IN_BROWSER);
  return storeWork(card, stored).then(
    () => undefined,
    (error) => storageTrouble(error, "earlier work or models"),
  );
}

export const PROJECT_JOBS = {
  imageBlob,
  saveProject,
  linkProject,
  openProject,
  keepWork,
  storedWorks: (_session: Session, _input: undefined) => storedWorks(),
  forgetWork: (_session: Session, id: string) => deleteWork(id),
};
