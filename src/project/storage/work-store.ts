/** Autosaved projects, in a database of their own. docs/projects.md describes the records, which never change. */
import type { DBSchema, IDBPTransaction } from "idb";
import { InputError } from "../../numerics/errors.ts";
import type { ProjectDocument } from "../file/document.ts";
import { databaseNamed } from "./database.ts";

/** What the list of earlier work shows. */
export interface WorkCard {
  readonly id: string;
  readonly title: string;
  readonly description: string;
  /** Milliseconds since 1970. */
  readonly saved: number;
}

/** A document's models and data each give the key of their content in its place. */
type Item = { readonly content?: unknown };
type Outline = { readonly models: readonly Item[]; readonly data: readonly Item[] };

interface Schema extends DBSchema {
  cards: { key: string; value: WorkCard & { readonly contents: readonly string[] } };
  documents: { key: string; value: Outline };
  /** Written once and shared between projects, so that an edit does not write the survey again. */
  contents: { key: string; value: unknown };
}

const STORES = ["cards", "documents", "contents"] as const;
const withDatabase = databaseNamed<Schema>("plumbline-projects", STORES);

type Change = IDBPTransaction<Schema, typeof STORES, "readwrite">;

/** One transaction, so that a crash, a full disk or another tab leaves either the old state or the new. */
function change(write: (transaction: Change) => Promise<unknown>): Promise<void> {
  return withDatabase(async (database) => {
    const transaction = database.transaction(STORES, "readwrite");
    const writing = write(transaction).catch((error) => {
      // A value that cannot be cloned throws without ending the transaction.
      if (!transaction.error && error.name !== "AbortError") transaction.abort();
      throw transaction.error ?? error;
    });
    await Promise.all([writing, transaction.done]);
  });
}

async function dropUnusedContents(transaction: Change): Promise<void> {
  const used = new Set((await transaction.objectStore("cards").getAll()).flatMap(({ contents }) => contents));
  const store = transaction.objectStore("contents");
  for (const key of await store.getAllKeys()) if (!used.has(key)) await store.delete(key);
}

export function storeWork(card: WorkCard, stored: ProjectDocument): Promise<void> {
  const contents = new Map<string, unknown>();
  const setAside = (item: Item, id: string): Item => {
    if (!item.content) return item;
    const key = `${stored.version}/${id}`;
    contents.set(key, item.content);
    return { ...item, content: key };
  };
  const models = stored.models.map((model) => setAside(model, model.entry.id));
  const data = stored.data.map((item) => setAside(item, item.id));
  return change(async (transaction) => {
    const [cards, store] = [transaction.objectStore("cards"), transaction.objectStore("contents")];
    const before = (await cards.get(card.id))?.contents ?? [];
    for (const [key, content] of contents) if (!(await store.getKey(key))) await store.put(content, key);
    await transaction.objectStore("documents").put({ ...stored, models, data }, card.id);
    await cards.put({ ...card, contents: [...contents.keys()] }, card.id);
    if (before.some((key) => !contents.has(key))) await dropUnusedContents(transaction);
  });
}

export function deleteWork(id: string): Promise<void> {
  return change(async (transaction) => {
    await transaction.objectStore("cards").delete(id);
    await transaction.objectStore("documents").delete(id);
    await dropUnusedContents(transaction);
  });
}

/** The latest first. */
export function storedWorks(): Promise<WorkCard[]> {
  return withDatabase(async (database) => (await database.getAll("cards")).sort((a, b) => b.saved - a.saved));
}

/** The document, still to be checked. */
export function storedWork({ id, title }: WorkCard): Promise<unknown> {
  return withDatabase(async (database) => {
    const transaction = database.transaction(STORES);
    const outline = await transaction.objectStore("documents").get(id);
    if (!outline) throw new InputError(`${title} is no longer in the browser's storage; another tab has removed it.`);
    const fill = async (item: Item): Promise<Item> =>
      typeof item?.content === "string"
        ? { ...item, content: await transaction.objectStore("contents").get(item.content) }
        : item;
    const filled = (items: readonly Item[]): unknown => (Array.isArray(items) ? Promise.all(items.map(fill)) : items);
    return { ...outline, models: await filled(outline.models), data: await filled(outline.data) };
  });
}
