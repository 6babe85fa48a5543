/** Tar archives: the original layout, POSIX's and GNU's. */
import { damaged, hasMark } from "../binary.ts";
import { decodeText } from "../text/line-scanner.ts";
import type { ArchiveFormat, Member } from "./archive.ts";

const BLOCK = 512;
const CHECKSUM = { start: 148, length: 8 };

function field(bytes: Uint8Array, start: number, length: number): string {
  const text = bytes.subarray(start, start + length);
  return decodeText(text.includes(0) ? text.subarray(0, text.indexOf(0)) : text);
}

/** The oldest headers have no mark, but all carry the sum of their bytes, taken with blanks in its own place. */
function isHeader(block: Uint8Array): boolean {
  const { start, length } = CHECKSUM;
  const sum = block.reduce((total, byte, i) => total + (i >= start && i < start + length ? 32 : byte), 0);
  return block.length === BLOCK && block.includes(0) && Number.parseInt(field(block, start, length), 8) === sum;
}

function* members(bytes: Uint8Array, name: string): Iterable<Member> {
  /** From a record that only names the next member. */
  let longPath: string | undefined;
  // A block of zeros closes the archive. Without one, members may have been lost.
  for (let at = 0; bytes[at] !== 0; ) {
    const header = bytes.subarray(at, at + BLOCK);
    const size = Number.parseInt(field(header, 124, 12), 8);
    const data = bytes.subarray(at + BLOCK, at + BLOCK + size);
    if (!isHeader(header) || data.length !== size) throw damaged(name, "tar archive");
    at += BLOCK * (1 + Math.ceil(size / BLOCK));
    const type = field(header, 156, 1);
    const prefix = hasMark(header, "ustar\0", 257) ? field(header, 345, 155) : "";
    const path = longPath ?? `${prefix && `${prefix}/`}${field(header, 0, 100)}`;
    longPath = undefined;
    if (type === "L") longPath = field(data, 0, size);
    if (type === "x") longPath = /^\d+ path=(.*)$/m.exec(decodeText(data))?.[1];
    if (/^[07]?$/.test(type) && !path.endsWith("/")) yield { path: path.replace(/^\.\//, ""), parts: () => [data] };
  }
}

export const tar: ArchiveFormat = {
  description: "tar archive",
  recognisesBytes: (head) => isHeader(head.subarray(0, BLOCK)),
  members,
};
