/** Reads the zip that pack.ts writes, also after other programs have packed it anew. */
import { range } from "d3";
import type { Member } from "../../formats/archives/archive.ts";
import { listMembers } from "../../formats/archives/members.ts";
import { zip } from "../../formats/archives/zip.ts";
import { parsing } from "../../formats/binary.ts";
import {
  Allowance,
  type ByteSource,
  type Chunks,
  sourceOf,
  wholeBytes,
  withChunks,
} from "../../formats/text/byte-chunks.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Task } from "../../numerics/task.ts";
import { MANIFEST, type ProjectDocument } from "./document.ts";
import { checkDocument, damagedProject, isProject, versionOf } from "./versions.ts";
import { isRecord } from "./walk.ts";

/** Of all members together. */
export const MAX_UNPACKED_BYTES = 1e9;
export const MAX_ARRAYS = 9000;
const MAX_DEPTH = 40;
const ARRAY_TYPES = { ".f64": Float64Array, ".f32": Float32Array, ".u32": Uint32Array };
/** Browsers inflate a piece whole, to as much as 1000 times its size. */
const PIECE_BYTES = 1 << 16;

/** The file is no project at all, so another reader may know it. */
export class NotAProject extends InputError {}

/** Exactly once, unlike the readers of data: an array may happen to start as gzip does. */
async function* inflated(member: Member, signal?: AbortSignal): Chunks {
  const pieces = member
    .parts()
    .flatMap((part) => range(0, part.length, PIECE_BYTES).map((start) => part.subarray(start, start + PIECE_BYTES)));
  const packed = sourceOf(member.path, pieces).stream as ReadableStream<BufferSource>;
  const reader = packed.pipeThrough(new DecompressionStream("gzip"), { signal }).getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    reader.cancel().catch(() => {});
  }
}

class Archive {
  readonly #name: string;
  readonly #task: Task;
  readonly #folder: string;
  readonly #unread: Map<string, Member>;
  readonly #count: number;
  readonly #allowance: Allowance;

  constructor(name: string, members: readonly Member[], folder: string, task: Task, limit: number) {
    this.#name = name;
    this.#task = task;
    this.#folder = folder;
    this.#unread = new Map(members.map((member) => [member.path, member]));
    this.#count = members.length;
    this.#allowance = new Allowance(limit);
  }

  async json(path: string): Promise<unknown> {
    const bytes = await this.#take(path);
    try {
      return JSON.parse(new TextDecoder().decode(bytes));
    } catch (error) {
      throw damagedProject(this.#name, `${path} is not JSON (${(error as Error).message})`);
    }
  }

  /** Puts arrays and non-finite numbers back in the places that stand for them. */
  async decode(value: unknown, depth = 0): Promise<unknown> {
    if (depth > MAX_DEPTH) throw damagedProject(this.#name, `it is nested more than ${MAX_DEPTH} deep`);
    if (isRecord(value) && typeof value.$member === "string") return this.#array(value.$member, depth);
    if (isRecord(value) && /^(NaN|-?Infinity)$/.test(`${value.$number}`)) return Number(value.$number);
    if (typeof value !== "object" || !value) return value;
    for (const [key, child] of Object.entries(value)) {
      if (typeof child === "object") Reflect.set(value, key, await this.decode(child, depth + 1));
    }
    return value;
  }

  async #array(path: string, depth: number): Promise<unknown> {
    if (path.endsWith(".json")) return this.decode(await this.json(path), depth + 1);
    const bytes = await this.#take(path);
    const type = ARRAY_TYPES[path.slice(-4) as keyof typeof ARRAY_TYPES] ?? Uint8Array;
    if (bytes.length % type.BYTES_PER_ELEMENT === 0) return new type(bytes.buffer);
    throw damagedProject(this.#name, `${path} ends within a number`);
  }

  /** A member serves once, so that references cannot multiply it. Its CRC-32 is checked as it is unpacked. */
  async #take(path: string): Promise<Uint8Array<ArrayBuffer>> {
    const [name, { signal, onProgress }] = [this.#name, this.#task];
    const member = this.#unread.get(this.#folder + path);
    if (!member) throw damagedProject(name, `${path} is missing`);
    this.#unread.delete(member.path);
    onProgress?.(1 - this.#unread.size / this.#count);
    try {
      return await wholeBytes(name, this.#allowance.meter(name, inflated(member, signal)));
    } catch (error) {
      signal?.throwIfAborted();
      throw error instanceof InputError ? error : damagedProject(name, `${path} does not match its checksum`);
    }
  }
}

/** @param limit - bytes that may be unpacked */
export async function unpack(
  name: string,
  bytes: Uint8Array,
  task: Task = {},
  limit = MAX_UNPACKED_BYTES,
): Promise<ProjectDocument> {
  const refusal = (cause: string): Error => new NotAProject(`${name}: this is no Plumbline project: ${cause}.`);
  if (!zip.recognisesBytes(bytes)) throw refusal(bytes.length === 0 ? "the file is empty" : "it is not a zip archive");
  const members = await listMembers(zip, bytes, name);
  const manifest = members.find(({ path }) => `/${path}`.endsWith(`/${MANIFEST}`));
  if (!manifest) throw refusal(`it holds no ${MANIFEST}`);
  const archive = new Archive(name, members, manifest.path.slice(0, -MANIFEST.length), task, limit);
  const stored = await archive.json(MANIFEST);
  if (!isProject(stored)) throw refusal(`its ${MANIFEST} is of another program`);
  versionOf(name, stored);
  return checkDocument(name, await archive.decode(stored), true);
}

/** A project file, which may have been gzipped on its way. */
export async function readProject(source: ByteSource, task: Task = {}): Promise<ProjectDocument> {
  const { name } = source;
  const read = (): Promise<Uint8Array> =>
    withChunks(source, { signal: task.signal }, new Allowance(MAX_UNPACKED_BYTES), (chunks) =>
      wholeBytes(name, chunks),
    );
  return unpack(name, await parsing({ name, signal: task.signal }, "project", read), task);
}
