import { type DBSchema, type IDBPDatabase, openDB, type StoreNames } from "idb";

type Work<Schema extends DBSchema, Output> = (database: IDBPDatabase<Schema>) => Promise<Output>;

/** Gives a function that opens the database for one piece of work, so that an idle tab never blocks an upgrade. */
export function databaseNamed<Schema extends DBSchema>(
  name: string,
  stores: readonly StoreNames<Schema>[],
): <Output>(work: Work<Schema, Output>) => Promise<Output> {
  return async (work) => {
    const database = await openDB<Schema>(name, 1, {
      upgrade(created) {
        for (const store of stores) created.createObjectStore(store);
      },
    });
    try {
      return await work(database);
    } finally {
      database.close();
    }
  };
}

/** @param removable - what the user could remove to make room */
export function storageTrouble(error: unknown, removable: string): string {
  const isFull = (error as Error).name === "QuotaExceededError";
  return `the browser's storage is ${isFull ? `full; removing ${removable} makes room` : "blocked or out of reach"}`;
}
