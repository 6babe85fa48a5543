import { type Source, sourceName } from "../source.ts";
import { EXTENSION, MANIFEST } from "./document.ts";

/** Holds the directory of a zip with thousands of members. */
const TAIL_BYTES = 1 << 20;

/** Such a file is a project or nothing, so it is not passed on to the readers of data. */
export function isNamedAsProject(source: Source): boolean {
  return sourceName(source).toLowerCase().endsWith(EXTENSION);
}

/** By content, without reading it whole. A file that is cut off still names its first member. */
export async function mayBeProject(source: Source): Promise<boolean> {
  if (isNamedAsProject(source)) return true;
  if (typeof source === "string") return false;
  // What cannot be read, such as a folder, is for the readers to explain.
  const textOf = (part: Blob): Promise<string> => part.text().catch(() => "");
  const head = await textOf(source.slice(0, 64));
  if (!head.startsWith("PK\x03\x04")) return false;
  return head.includes(MANIFEST) || (await textOf(source.slice(-TAIL_BYTES))).includes(MANIFEST);
}
