import type { Chunks } from "./byte-chunks.ts";
import { type LineScanner, SCANNER_PADDING } from "./line-scanner.ts";

const NEWLINE = 10;
const RETURN = 13;
const MAX_LINE_MEGABYTES = 16;

/** Old Macintosh files end their lines with a carriage return alone. */
async function* returnsAsNewlines(chunks: Chunks): Chunks {
  for await (const chunk of chunks) yield chunk.map((byte) => (byte === RETURN ? NEWLINE : byte));
}

/** Calls `visit` on every line, holding no more of the file than a chunk and the line that it ends in. */
export async function scanLines(
  head: Uint8Array,
  chunks: Chunks,
  scanner: LineScanner,
  visit: (line: LineScanner) => void,
): Promise<void> {
  let buffer = new Uint8Array(0);
  let pending = 0;
  for await (const chunk of head.includes(NEWLINE) || !head.includes(RETURN) ? chunks : returnsAsNewlines(chunks)) {
    const filled = pending + chunk.length;
    if (buffer.length <= filled + SCANNER_PADDING) {
      const larger = new Uint8Array(2 * (filled + SCANNER_PADDING));
      larger.set(buffer.subarray(0, pending));
      buffer = larger;
    }
    buffer.set(chunk, pending);
    const lastBreak = chunk.lastIndexOf(NEWLINE);
    const end = lastBreak < 0 ? 0 : pending + lastBreak + 1;
    if (end > 0) {
      scanner.scan(buffer, end, visit);
      buffer.copyWithin(0, end, filled);
    }
    pending = filled - end;
    if (pending > MAX_LINE_MEGABYTES * 1e6) {
      const message = `the line is longer than the limit of ${MAX_LINE_MEGABYTES} MB. Check that this is the right file.`;
      scanner.fail(message, scanner.lineNumber + 1);
    }
  }
  if (pending === 0) return;
  scanner.isUnterminated = buffer[pending - 1] !== RETURN;
  buffer[pending] = NEWLINE;
  scanner.scan(buffer, pending + 1, visit);
}
