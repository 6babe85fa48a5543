/** Zip archives, after PKWARE's APPNOTE, with its 64-bit extension. */
import { InputError } from "../../numerics/errors.ts";
import { damaged, hasMark, viewOf } from "../binary.ts";
import { decodeText } from "../text/line-scanner.ts";
import type { ArchiveFormat, Member } from "./archive.ts";

const STORED = 0;
const DEFLATED = 8;
/** In place of a size or offset that is given in the 64-bit field. */
const OVERFLOW = 0xffffffff;
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff);
const LONGEST_BLOCK = 0xffff;
/** Members that mark an Excel or OpenDocument file. */
const WORKBOOK = /^(xl\/workbook\.(xml|bin)|META-INF\/manifest\.xml)$/;

/** Plain bytes as a deflate stream of uncompressed blocks. */
function storedBlocks(data: Uint8Array): Uint8Array[] {
  const header = (isLast: number, n: number): Uint8Array => Uint8Array.of(isLast, n, n >> 8, ~n, ~n >> 8);
  const parts: Uint8Array[] = [];
  for (let start = 0; start < data.length; start += LONGEST_BLOCK) {
    const block = data.subarray(start, start + LONGEST_BLOCK);
    parts.push(header(0, block.length), block);
  }
  return [...parts, header(1, 0)];
}

/** A member has gzip's compression and checksum. Framed as gzip, it is streamed and verified by the platform. */
function asGzip(data: Uint8Array, method: number, checksum: number, size: number): Uint8Array[] {
  const trailer = new Uint8Array(8);
  viewOf(trailer).setUint32(0, checksum, true);
  viewOf(trailer).setUint32(4, size, true);
  return [GZIP_HEADER, ...(method === STORED ? storedBlocks(data) : [data]), trailer];
}

function directoryStart(bytes: Uint8Array, name: string): number {
  const view = viewOf(bytes);
  // A comment of up to 64 kB may follow the closing record.
  for (let end = bytes.length - 22; end >= Math.max(bytes.length - 22 - 0xffff, 0); end--) {
    if (!hasMark(bytes, "PK\x05\x06", end)) continue;
    if (!hasMark(bytes, "PK\x06\x07", end - 20)) return view.getUint32(end + 16, true);
    return Number(view.getBigUint64(Number(view.getBigUint64(end - 12, true)) + 48, true));
  }
  throw damaged(name, "zip archive");
}

/** The plain size, the packed size and the offset of the directory's entry at `at`. */
function extent(view: DataView, at: number): number[] {
  const numbers = [24, 20, 42].map((field) => view.getUint32(at + field, true));
  if (!numbers.includes(OVERFLOW)) return numbers;
  let field = at + 46 + view.getUint16(at + 28, true);
  while (view.getUint16(field, true) !== 1) field += 4 + view.getUint16(field + 2, true);
  let taken = 0;
  return numbers.map((value) =>
    value === OVERFLOW ? Number(view.getBigUint64(field + 4 + 8 * taken++, true)) : value,
  );
}

function* members(bytes: Uint8Array, name: string): Iterable<Member> {
  const view = viewOf(bytes);
  const short = (offset: number): number => view.getUint16(offset, true);
  let at = directoryStart(bytes, name);
  for (; hasMark(bytes, "PK\x01\x02", at); at += 46 + short(at + 28) + short(at + 30) + short(at + 32)) {
    const path = decodeText(bytes.subarray(at + 46, at + 46 + short(at + 28))).replaceAll("\\", "/");
    if (WORKBOOK.test(path)) {
      throw new InputError(`${name}: this is a workbook, which cannot be read. Save the sheet as CSV.`);
    }
    if (path.endsWith("/")) continue;
    const [isEncrypted, method, checksum] = [short(at + 8) & 1, short(at + 10), view.getUint32(at + 16, true)];
    const [size, packedSize, offset] = extent(view, at);
    if (!hasMark(bytes, "PK\x03\x04", offset)) throw damaged(name, "zip archive");
    const start = offset + 30 + short(offset + 26) + short(offset + 28);
    const parts = (): Uint8Array[] => {
      if (isEncrypted || (method !== STORED && method !== DEFLATED)) {
        const cause = isEncrypted ? "has a password" : "is packed by another method than deflate";
        throw new InputError(`${name}: ${path} ${cause}. Unpack the archive first.`);
      }
      return asGzip(bytes.subarray(start, start + packedSize), method, checksum, size);
    };
    yield { path, parts };
  }
  if (!hasMark(bytes, "PK", at)) throw damaged(name, "zip archive");
}

export const zip: ArchiveFormat = {
  description: "zip archive",
  recognisesBytes: (head) => hasMark(head, "PK\x03\x04") || hasMark(head, "PK\x05\x06"),
  members,
};
