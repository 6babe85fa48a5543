/** Writes a document as a zip: project.json, and a member for each array. docs/projects.md describes it. */
import { strToU8, Zip, ZipDeflate } from "fflate";
import { InputError } from "../../numerics/errors.ts";
import type { Task } from "../../numerics/task.ts";
import { MANIFEST, type ProjectDocument } from "./document.ts";
import { bytesBehind, inSlices } from "./pace.ts";
import { MAX_ARRAYS, MAX_UNPACKED_BYTES } from "./unpack.ts";
import { mapChildren } from "./walk.ts";

/** Longer lists, such as a column of stations, would make project.json unreadable. */
const LONGEST_INLINE_LIST = 256;
/** Fixed, so that the same project gives the same bytes. In local time, as zip has it. */
const DATE = new Date(2000, 0, 1);

function membersOf(stored: ProjectDocument, indent: number): Map<string, Uint8Array> {
  const arrays = new Map<string, Uint8Array>();
  const setAside = (extension: string, bytes: Uint8Array): object => {
    const path = `arrays/${arrays.size + 1}.${extension}`;
    arrays.set(path, bytes);
    return { $member: path };
  };
  const encode = (value: unknown): unknown => {
    if (value instanceof Float64Array) return setAside("f64", bytesBehind(value));
    if (value instanceof Float32Array) return setAside("f32", bytesBehind(value));
    if (value instanceof Uint32Array) return setAside("u32", bytesBehind(value));
    if (value instanceof Uint8Array) return setAside("bin", value);
    if (typeof value === "number" && !Number.isFinite(value)) return { $number: String(value) };
    const encoded = mapChildren(value, encode);
    const isLong = Array.isArray(value) && value.length > LONGEST_INLINE_LIST;
    return isLong ? setAside("json", strToU8(JSON.stringify(encoded))) : encoded;
  };
  const manifest = strToU8(JSON.stringify(encode(stored), undefined, indent));
  return new Map([[MANIFEST, manifest], ...arrays]);
}

/** @param indent - of project.json */
export async function pack(stored: ProjectDocument, indent: number, task: Task = {}): Promise<Uint8Array[]> {
  const members = membersOf(stored, indent);
  const total = [...members.values()].reduce((sum, { length }) => sum + length, 0);
  if (total > MAX_UNPACKED_BYTES || members.size > MAX_ARRAYS) {
    throw new InputError(
      `The project holds ${(total / 1e9).toFixed(1)} GB in ${members.size} arrays, and a file takes ${MAX_UNPACKED_BYTES / 1e9} GB in ${MAX_ARRAYS}. Remove some of its data.`,
    );
  }
  const parts: Uint8Array[] = [];
  const archive = new Zip((error, part) => {
    if (error) throw error;
    parts.push(part);
  });
  let done = 0;
  for (const [path, bytes] of members) {
    // Trying harder gains little on long arrays of doubles, and takes several times as long.
    const member = Object.assign(new ZipDeflate(path, { level: bytes.length > 1e6 ? 1 : 9 }), { mtime: DATE });
    archive.add(member);
    const take = (slice: Uint8Array, isLast: boolean): void => {
      member.push(slice, isLast);
      done += slice.length;
      task.onProgress?.(done / total);
    };
    await inSlices(bytes, take, task);
  }
  archive.end();
  return parts;
}
