/** Unpacks a file, finds its format among the candidates, and runs that reader. */

import { InputError } from "../numerics/errors.ts";
import { subtask, type Task } from "../numerics/task.ts";
import type { ArchiveFormat, Member } from "./archives/archive.ts";
import { ARCHIVE_FORMATS, baseName, listMembers, memberBeside, selectMembers } from "./archives/members.ts";
import { AmbiguousInput, type ReadChoices, Unread } from "./choices.ts";
import type { Content, Expectation, FileContext, Format, ModelConstants, NamedMesh, TextFormat } from "./format.ts";
import { gapMarkWarnings, strayGapMarks } from "./gap-marks.ts";
import { UnnamedColumns } from "./points/column-choices.ts";
import {
  Allowance,
  type ByteSource,
  type Chunks,
  DamagedArchive,
  peek,
  sourceOf,
  wholeBytes,
  withChunks,
  withoutEncoding,
} from "./text/byte-chunks.ts";
import { decodeText, LineScanner, quote } from "./text/line-scanner.ts";
import { scanLines } from "./text/scan-lines.ts";
import type { UnreadFormat } from "./unread-formats.ts";

export type Candidate = Format | UnreadFormat;

export type DataFile = Content & {
  format: string;
  /** What was assumed or looks wrong, for people to read. */
  warnings: string[];
};

/** A member of an archive is named "archive.zip/folder/member". */
export type NamedFile = DataFile & { name: string };

export interface ReadOptions extends Task, ModelConstants, Expectation {
  /** Answers to the questions of an `AmbiguousInput`. */
  readonly table?: ReadChoices;
  /** Take a table without a header as x, y, height, with a warning, instead of asking whether latitude comes first. */
  readonly assumesOrder?: boolean;
  /** Finds a companion file by its name without folders: beside this one on disk, or dropped with it. */
  sibling?(name: string): Promise<ByteSource | undefined>;
  /** All that `sibling` would find. A voxel model looks for its mesh among them. */
  siblingNames?(): Promise<readonly string[]> | readonly string[];
  /** Meshes that are open already, for a voxel model that comes without its own. */
  readonly meshes?: readonly NamedMesh[];
}

interface Job extends ReadOptions {
  readonly candidates: readonly Candidate[];
  readonly allowance: Allowance;
  /** Archives around the file. */
  readonly depth: number;
}

interface Found {
  readonly path: string;
  readonly file: DataFile;
}

/** A header must end within this many bytes. */
const HEAD_BYTES = 1 << 18;
const BINARY_HEAD_BYTES = 4096;
const MAX_NESTED_ARCHIVES = 3;

function headLines(bytes: Uint8Array): string[] {
  const end = bytes.length < HEAD_BYTES ? bytes.length : bytes.lastIndexOf(10, HEAD_BYTES - 1) + 1 || HEAD_BYTES;
  const text = decodeText(bytes.subarray(0, end));
  return text.replace(/\r?\n$/, "").split(text.includes("\n") ? /\r?\n/ : "\r");
}

function recognise(context: FileContext, head: readonly string[], { candidates, table }: Job): TextFormat {
  const { name } = context;
  if (head.every((line) => line.trim() === ""))
    throw new Unread(`${name}: the file is empty. Copy or export it again.`);
  // Naming the columns says that the file is a table, whatever else it resembles.
  const tried = table?.columns ? candidates.filter((candidate) => !("advice" in candidate)) : candidates;
  const match = tried.find((candidate) => "recognises" in candidate && candidate.recognises(head, context));
  if (match && "open" in match) return match;
  if (match && "advice" in match) {
    throw new Unread(`${name}: this is ${match.description}, which cannot be read. ${match.advice}`);
  }
  throw new Unread(
    `${name}: the format is not recognised as that of a model or a grid. A table of points needs a header such as lon,lat,height or easting,northing,upward.`,
  );
}

function contextOf(name: string, job: Job): FileContext {
  const { gm, radius, frame, table: choices = {}, assumesOrder, signal, sibling, allowance } = job;
  const { expected, isMagnetic, meshes = [] } = job;
  async function readSibling(path: string): Promise<Uint8Array | undefined> {
    const source = (await sibling?.(baseName(path))) ?? (await sibling?.(`${baseName(path)}.gz`));
    return source && withChunks(source, { signal }, allowance, (chunks) => wholeBytes(source.name, chunks));
  }
  const siblingNames = async (): Promise<readonly string[]> => (await job.siblingNames?.()) ?? [];
  const known = { constants: { gm, radius }, expected, isMagnetic, frame, choices, assumesOrder, meshes };
  return { name, ...known, signal, warnings: [], readSibling, siblingNames };
}

function withGapWarnings(file: DataFile): DataFile {
  if (file.kind === "grid") file.warnings.push(...gapMarkWarnings(file.grid.values));
  for (const mark of file.kind === "points" ? strayGapMarks(file.points.z) : []) {
    file.warnings.push(`${mark} is read as a height. If it marks stations that have none, leave those out.`);
  }
  return file;
}

async function readPlain(magic: Uint8Array, unpacked: Chunks, scanner: LineScanner, job: Job): Promise<DataFile> {
  const context = contextOf(scanner.fileName, job);
  const { name, warnings } = context;
  const binary = job.candidates.filter((format) => "read" in format).find((format) => format.recognisesBytes(magic));
  if (binary) {
    const content = await binary.read({ ...context, bytes: await wholeBytes(name, unpacked) });
    return withGapWarnings({ ...content, format: binary.name, warnings });
  }
  const [firstBytes, chunks] = await peek(await withoutEncoding(unpacked, job.table?.encoding), HEAD_BYTES);
  const head = headLines(firstBytes);
  const format = recognise(context, head, job);
  const reader = format.open({ ...context, scanner, head });
  await scanLines(firstBytes.subarray(0, HEAD_BYTES), chunks, scanner, (line) => reader.readLine(line));
  return withGapWarnings({ ...(await reader.finish()), format: format.name, warnings });
}

async function readArchive(format: ArchiveFormat, name: string, chunks: Chunks, job: Job): Promise<Found[]> {
  if (job.depth === MAX_NESTED_ARCHIVES) {
    throw new InputError(`${name}: archives are nested more than ${MAX_NESTED_ARCHIVES} deep. Unpack the outer ones.`);
  }
  const members = await listMembers(format, await wholeBytes(name, chunks), name);
  const open = (member: Member): ByteSource => sourceOf(`${name}/${member.path}`, member.parts());
  const selected = selectMembers(members, job.table?.member);
  const companions = new Set<Member>();
  const refusals: InputError[] = [];
  const read = new Map<Member, Found[]>();
  for (const [index, member] of selected.entries()) {
    if (companions.has(member)) continue;
    const sibling = async (wanted: string): Promise<ByteSource | undefined> => {
      const companion = memberBeside(members, member, wanted);
      if (companion) companions.add(companion);
      return companion ? open(companion) : job.sibling?.(wanted);
    };
    const siblingNames = async (): Promise<string[]> => [
      ...members.map(({ path }) => baseName(path)).filter((other) => memberBeside(members, member, other)),
      ...((await job.siblingNames?.()) ?? []),
    ];
    const task = subtask(subtask(job, 1, 2), index, selected.length);
    try {
      read.set(
        member,
        await readSource(open(member), { ...job, ...task, sibling, siblingNames, depth: job.depth + 1 }),
      );
    } catch (error) {
      if (!(error instanceof Unread || error instanceof UnnamedColumns)) throw error;
      refusals.push(error);
    }
  }
  const found = [...read].flatMap(([member, files]) => (companions.has(member) ? [] : files));
  if (found.length === 0) {
    const telling = refusals.length === 1 ? refusals[0] : refusals.find((error) => error instanceof UnnamedColumns);
    throw telling ?? new Unread(`${name}: the archive holds no model, grid or point table.`);
  }
  if (refusals.length > 0) {
    found[0].file.warnings.push(`Files passed over in the archive: ${refusals.length}, such as ${refusals[0].message}`);
  }
  return found;
}

async function readSource(source: ByteSource, job: Job): Promise<Found[]> {
  const { name } = source;
  const scanner = new LineScanner(name);
  // Loading an archive is the first half of the work, and reading its members the second.
  let share = 1;
  const loading: Task = { signal: job.signal, onProgress: (fraction) => job.onProgress?.(share * fraction) };
  try {
    const found = await withChunks(source, loading, job.allowance, async (unpacked) => {
      const [first, chunks] = await peek(unpacked, BINARY_HEAD_BYTES);
      const magic = first.subarray(0, BINARY_HEAD_BYTES);
      const archive = ARCHIVE_FORMATS.find((format) => format.recognisesBytes(magic));
      if (!archive) return [{ path: name, file: await readPlain(magic, chunks, scanner, job) }];
      share = 0.5;
      return readArchive(archive, name, chunks, job);
    });
    job.onProgress?.(1);
    return found;
  } catch (error) {
    if (!(error instanceof DamagedArchive)) throw error;
    const packing = job.depth > 0 ? "packed" : "gzip";
    return scanner.fail(`the ${packing} data is cut off or damaged. Download the file again.`, scanner.lineNumber + 1);
  }
}

async function start(candidates: readonly Candidate[], source: ByteSource, options: ReadOptions): Promise<Found[]> {
  const { gm, radius, table } = options;
  for (const [name, value] of Object.entries({ gm, radius })) {
    if (value !== undefined && !(Number.isFinite(value) && value > 0)) {
      throw new InputError(`${name} is ${value}, but must be a positive number.`);
    }
  }
  try {
    new TextDecoder(table?.encoding);
  } catch {
    throw new InputError(`The encoding ${quote(`${table?.encoding}`)} is not known. Give one such as windows-1250.`);
  }
  return readSource(source, { ...options, candidates, allowance: new Allowance(), depth: 0 });
}

export async function readEvery(
  candidates: readonly Candidate[],
  source: ByteSource,
  options: ReadOptions,
): Promise<NamedFile[]> {
  return (await start(candidates, source, options)).map(({ path, file }) => ({ ...file, name: path }));
}

export async function readOne(
  candidates: readonly Candidate[],
  source: ByteSource,
  options: ReadOptions,
): Promise<DataFile> {
  const found = await start(candidates, source, options);
  if (found.length === 1) return found[0].file;
  const choices = found.map(({ path }) => ({ value: baseName(path), label: path.slice(source.name.length + 1) }));
  const isUnique = new Set(choices.map(({ value }) => value)).size === choices.length;
  throw new AmbiguousInput(`${source.name} holds ${found.length} files that can be read, but one is needed here.`, {
    option: "member",
    prompt: "Which file is meant?",
    choices: isUnique ? choices : choices.map(({ label }) => ({ value: label, label })),
  });
}
