/**
 * What users stored must open whole in every later release. So any change to schema/, even a new optional key, makes a
 * new version: add its migration here, and a new fixture beside those in test/project/fixtures, which never change.
 */
import { InputError } from "../../numerics/errors.ts";
import { FORMAT, type ProjectDocument } from "./document.ts";
import { isRecord } from "./walk.ts";

type Unchecked = Record<string, unknown>;

/** Entry n − 1 turns a document of version n into one of version n + 1. */
const MIGRATIONS: readonly ((stored: Unchecked) => Unchecked)[] = [
  // Version 2 only adds optional keys: inversions, edits of voxels, and a magnetic survey's `isOffAmbient`.
  (stored) => stored,
];

export const VERSION = MIGRATIONS.length + 1;

export function damagedProject(name: string, cause: string): InputError {
  return new InputError(`${name}: the project is damaged: ${cause}. Use another copy of it.`);
}

export function isProject(stored: unknown): stored is Unchecked {
  return isRecord(stored) && stored.format === FORMAT;
}

/** Refuses a later version before anything else is read, as nothing else in it can be judged. */
export function versionOf(name: string, stored: unknown): number {
  if (!isProject(stored)) throw damagedProject(name, `it does not state the format "${FORMAT}"`);
  const { version } = stored;
  if (typeof version !== "number" || !Number.isInteger(version) || version < 1) {
    throw damagedProject(name, "it states no version");
  }
  if (version <= VERSION) return version;
  throw new InputError(
    `${name}: the project was saved by a newer Plumbline, as version ${version}; this one reads up to version ${VERSION}. Update Plumbline to open it.`,
  );
}

/** The path of the first value that parsing left out. */
function firstDropped(stored: unknown, parsed: unknown): string[] | undefined {
  if (stored === parsed || typeof stored !== "object" || !stored) return undefined;
  for (const [key, value] of Object.entries(stored)) {
    const kept = (parsed as Unchecked)[key];
    if (value !== undefined && !Object.hasOwn(parsed as object, key)) return [key];
    const path = firstDropped(value, kept);
    if (path) return [key, ...path];
  }
  return undefined;
}

/**
 * A document of any version so far, checked and in the present form.
 *
 * @param isForeign - it comes from a file or link, where an unknown key may have meant something. Objects from memory
 *   may carry keys that their types do not declare, and only lose them.
 */
export async function checkDocument(name: string, stored: unknown, isForeign: boolean): Promise<ProjectDocument> {
  const steps = MIGRATIONS.slice(versionOf(name, stored) - 1);
  const migrated = steps.reduce((older, migrate) => migrate(older), stored as Unchecked);
  const { projectDocument } = await import("./schema/document.ts");
  const { data, error } = projectDocument.safeParse({ ...migrated, version: VERSION });
  if (error) {
    const [{ path, message }] = error.issues;
    throw damagedProject(name, `${path.join(".")}: ${message.replace(/^Invalid \w+: /, "")}`);
  }
  const dropped = isForeign && firstDropped(migrated, data);
  if (dropped) throw damagedProject(name, `${dropped.join(".")} is no part of version ${VERSION}`);
  return data;
}
