/** The one way from bytes to data: recognises a file by its content and hands it to that format's reader. */

import type { Format } from "./format.ts";
import { GRID_FORMATS } from "./grids/index.ts";
import { MODEL_FORMATS } from "./models/index.ts";
import { pointTable } from "./points/point-table.ts";
import { UBC_OBSERVATIONS } from "./points/ubc-observations.ts";
import { type Candidate, type DataFile, type NamedFile, type ReadOptions, readEvery, readOne } from "./read-file.ts";
import { SHAPE_FORMATS } from "./shapes/index.ts";
import { SOURCE_FORMATS } from "./sources/index.ts";
import type { ByteSource } from "./text/byte-chunks.ts";
import { UNREAD_FORMATS } from "./unread-formats.ts";

export type { DataFile, NamedFile, ReadOptions };

/** The first entry that recognises a file decides. The point table takes any columns of numbers, so it comes last. */
const CANDIDATES: readonly Candidate[] = [
  ...GRID_FORMATS,
  ...MODEL_FORMATS,
  ...SHAPE_FORMATS,
  ...UBC_OBSERVATIONS,
  ...SOURCE_FORMATS,
  ...UNREAD_FORMATS,
  pointTable,
];

export const FORMATS = CANDIDATES.filter((candidate): candidate is Format => "name" in candidate);

/**
 * Reads a file of any known format, or the one such member of an archive. Text is never held whole.
 * Faults in it reject with an `InputError`, and what needs the user's answer with an `AmbiguousInput`.
 */
export function readData(source: ByteSource, options: ReadOptions = {}): Promise<DataFile> {
  return readOne(CANDIDATES, source, options);
}

/** Reads every member of a zip or tar that is of a known format, in order of their names; or a plain file. */
export function readAll(source: ByteSource, options: ReadOptions = {}): Promise<NamedFile[]> {
  return readEvery(CANDIDATES, source, options);
}
