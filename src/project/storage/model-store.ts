import type { DBSchema } from "idb";
import type { Model } from "../../data/harmonic-model.ts";
import type { ModelEntry } from "../entry-types.ts";
import { databaseNamed } from "./database.ts";
import { type CardRecord, type CoefficientRecord, readCards, readCoefficients } from "./model-record.ts";

interface Schema extends DBSchema {
  cards: { key: string; value: CardRecord };
  coefficients: { key: string; value: CoefficientRecord };
}

const STORES = ["cards", "coefficients"] as const;
const withDatabase = databaseNamed<Schema>("plumbline", STORES);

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
