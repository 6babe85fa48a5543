/** Changes to the browser's storage. None fails: each resolves to what the user should be told, if anything. */
import type { ModelEntry } from "../entry-types.ts";
import { storageTrouble } from "../storage/database.ts";
import { deleteModel, storeModel } from "../storage/model-store.ts";
import type { Session } from "./session.ts";

let lastChange: Promise<unknown> = Promise.resolve();

/** In order, or a quick undo could overtake the removal that it undoes. */
function inTurn(change: () => Promise<string | undefined>): Promise<string | undefined> {
  const changing = lastChange.then(change);
  lastChange = changing;
  return changing;
}

export function keep({ holdings }: Session, entry: ModelEntry): Promise<string | undefined> {
  return inTurn(async () => {
    if (holdings.isMissing(entry.id)) return undefined;
    try {
      await storeModel(entry, await holdings.coefficients(entry));
      return undefined;
    } catch (error) {
      return `${entry.name} will not be here after a reload: ${storageTrouble(error, "other models")}.`;
    }
  });
}

export function forget({ holdings }: Session, entry: ModelEntry): Promise<undefined | string> {
  return inTurn(async () => {
    // Undo needs the coefficients, which may never have been read from storage.
    await holdings.coefficients(entry).catch(() => undefined);
    // Storage that cannot be reached did not keep the model either.
    await deleteModel(entry.id).catch(() => undefined);
    return undefined;
  });
}
