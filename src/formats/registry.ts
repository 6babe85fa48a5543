/** The one way from bytes to data: recognises a file by its content and streams it through that format's reader. */
import { InputError } from "../numerics/errors.ts";
import type { Task } from "../numerics/task.ts";
import { esriAscii } from "./esri-ascii.ts";
import type { Content, Format, Frame, ModelConstants } from "./format.ts";
import { icgem } from "./icgem.ts";
import { nga } from "./nga.ts";
import { pointTable } from "./point-table.ts";
import { type ByteSource, DamagedArchive, peek, withChunks } from "./text/byte-chunks.ts";
import { decodeText, LineScanner } from "./text/line-scanner.ts";
import { scanLines } from "./text/scan-lines.ts";
import { UNREAD_FORMATS, type UnreadFormat } from "./unread-formats.ts";

export type DataFile = Content & {
  format: string;
  /** What was assumed or looks wrong, for people to read. */
  warnings: string[];
};

export interface ReadOptions extends Task, ModelConstants {
  /** The coordinates to take from a point table that has both kinds. */
  readonly frame?: Frame;
}

/** The first entry that recognises a file decides. The point table takes any columns of numbers, so it comes last. */
const CANDIDATES: readonly (Format | UnreadFormat)[] = [icgem, nga, esriAscii, ...UNREAD_FORMATS, pointTable];

export const FORMATS: readonly Format[] = CANDIDATES.filter((candidate) => "open" in candidate);

/** A header must end within this many bytes. */
const HEAD_BYTES = 1 << 18;

function headLines(bytes: Uint8Array): string[] {
  const end = bytes.length < HEAD_BYTES ? bytes.length : bytes.lastIndexOf(10, HEAD_BYTES - 1) + 1 || HEAD_BYTES;
  const text = decodeText(bytes.subarray(0, end));
  return text.replace(/\r?\n$/, "").split(text.includes("\n") ? /\r?\n/ : "\r");
}

function recognise(name: string, head: readonly string[]): Format {
  const match = CANDIDATES.find((candidate) => candidate.recognises(head));
  if (match && "open" in match) return match;
  if (match) throw new InputError(`${name}: this is ${match.description}, which cannot be read. ${match.advice}`);
  if (head.every((line) => line.trim() === ""))
    throw new InputError(`${name}: the file is empty. Copy or export it again.`);
  throw new InputError(
    `${name}: the format is not recognised. These are read, plain or gzipped: ${FORMATS.map(({ description }) => description).join("; ")} under a header such as lon,lat,height or easting,northing,upward.`,
  );
}

/** Reads a file of any known format without holding its text. Faults in it reject with an `InputError`. */
export async function readData(source: ByteSource, options: ReadOptions = {}): Promise<DataFile> {
  const { gm, radius, frame, onProgress } = options;
  const scanner = new LineScanner(source.name);
  const warnings: string[] = [];
  try {
    for (const [name, value] of Object.entries({ gm, radius })) {
      if (value !== undefined && !(Number.isFinite(value) && value > 0)) {
        throw new InputError(`${name} is ${value}, but must be a positive number.`);
      }
    }
    return await withChunks(source, options, async (unpacked) => {
      const [firstBytes, chunks] = await peek(unpacked, HEAD_BYTES);
      const head = headLines(firstBytes);
      const format = recognise(source.name, head);
      const reader = format.open({ scanner, head, constants: { gm, radius }, frame, warnings });
      await scanLines(firstBytes.subarray(0, HEAD_BYTES), chunks, scanner, (line) => reader.readLine(line));
      const content = reader.finish();
      onProgress?.(1);
      return { ...content, format: format.name, warnings };
    });
  } catch (error) {
    if (!(error instanceof DamagedArchive)) throw error;
    return scanner.fail("the gzip data is cut off or damaged. Download the file again.", scanner.lineNumber + 1);
  }
}
