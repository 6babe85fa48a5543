import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { readData } from "../../src/formats/registry.ts";

/** A stream that hands out the bytes in chunks of that size. */
export function chunked(content, chunkSize = 1 << 16) {
  const bytes = Buffer.from(content);
  let position = 0;
  return new ReadableStream({
    pull(controller) {
      if (position >= bytes.length) return controller.close();
      controller.enqueue(new Uint8Array(bytes.subarray(position, position + chunkSize)));
      position += chunkSize;
    },
  });
}

/** Reads text or bytes as a file named "sample". */
export const readContent = (content, options = {}) => readData({ name: "sample", stream: chunked(content) }, options);

export const readPath = (path, options = {}) =>
  readData({ name: basename(path), stream: chunked(readFileSync(path)) }, options);
