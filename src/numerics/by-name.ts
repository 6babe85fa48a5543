import { InputError } from "./errors.ts";

/** The table's entry with that name, or an error that lists the choices. */
export function entryByName<Entry extends { readonly name: string }>(
  table: readonly Entry[],
  name: string,
  what: string,
): Entry {
  const entry = table.find((candidate) => candidate.name === name);
  if (entry) return entry;
  throw new InputError(`Unknown ${what} "${name}". Choose from: ${table.map((known) => known.name).join(", ")}.`);
}
