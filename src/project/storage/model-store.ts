import { type DBSchema, type IDBPDatabase, openDB } from "idb";
import type { Model } from "../../data/harmonic-model.ts";
import type { ModelEntry } from "../project.ts";
import { type CardRecord, type CoefficientRecord, readCards, readCoefficients } from "./model-record.ts";

interface Schema extends DBSchema {
  cards: { key: string; value: CardRecord };
  coefficients: { key: string; value: CoefficientRecord };
}

const STORES = ["cards", "coefficients"] as const;

/** Opens the database for one piece of work, so that an idle tab never blocks another tab's upgrade. */
async function withDatabase<Output>(work: (database: IDBPDatabase<Schema>) => Promise<Output>): Promise<Output> {
  const database = await openDB<Schema>("plumbline", 1, {
    upgrade(created) {
      for (const name of STORES) created.createObjectStore(name);
    },
  });
  try {
    return await work(database);
  } finally {
    database.close();
  }
}

export function storedEntries(): Promise<ModelEntry[]> {
  return withDatabase(async (database) => readCards(await database.getAll("cards")));
}

export function storedModel(id: string): Promise<Model | undefined> {
  return withDatabase(async (database) => readCoefficients(await database.get("coefficients", id)));
}

/** One transaction writes both records, so that neither a full disk nor another tab can leave a card alone. */
export function storeModel(card: ModelEntry, model: Model): Promise<void> {
  return withDatabase(async (database) => {
    const transaction = database.transaction(STORES, "readwrite");
    const [cards, coefficients] = [transaction.objectStore("cards"), transaction.objectStore("coefficients")];
    const write = async (): Promise<void> => {
      if (!(await coefficients.getKey(card.id))) await coefficients.put({ version: 1, model }, card.id);
      const added = (await cards.get(card.id))?.added ?? Date.now();
      await cards.put({ version: 1, added, card }, card.id);
    };
    await Promise.all([write(), transaction.done]);
  });
}

export function deleteModel(id: string): Promise<void> {
  return withDatabase(async (database) => {
    const transaction = database.transaction(STORES, "readwrite");
    await Promise.all([...STORES.map((name) => transaction.objectStore(name).delete(id)), transaction.done]);
  });
}
