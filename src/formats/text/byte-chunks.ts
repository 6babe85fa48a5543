/** From a stream as it was saved (gzipped or not, any Unicode encoding) to chunks of plain bytes. */
import { InputError } from "../../numerics/errors.ts";
import type { Task } from "../../numerics/task.ts";

export interface ByteSource {
  /** The file's name, for messages. It never decides the format. */
  readonly name: string;
  readonly stream: ReadableStream<Uint8Array>;
  /** Bytes in the stream. Progress is reported only where this is known. */
  readonly size?: number;
}

export type Chunks = AsyncGenerator<Uint8Array, void>;

/** Thrown for a broken gzip stream; the reader adds the file and line. */
export class DamagedArchive extends Error {}

/** Bounds the work between two looks at the abort signal. */
const CHUNK_BYTES = 1 << 20;
/** Browsers inflate a chunk whole, to as much as 1000 times its size. */
const PACKED_CHUNK_BYTES = 1 << 16;
const PAUSE_INTERVAL_MS = 40;
/** A gzipped member of a zip has two. */
const MAX_GZIP_LAYERS = 3;
/** A model of the highest degree takes 6 GB as text. */
const MAX_UNPACKED_BYTES = 8e9;
/** For what must be held whole: binary files and archives. Browsers give no larger buffer. */
export const MAX_HELD_BYTES = 2e9;

function* slices(bytes: Uint8Array, length: number): Generator<Uint8Array> {
  for (let start = 0; start < bytes.length; start += length) yield bytes.subarray(start, start + length);
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(parts.reduce((total, { length }) => total + length, 0));
  parts.reduce((offset, part) => {
    joined.set(part, offset);
    return offset + part.length;
  }, 0);
  return joined;
}

/** Bytes in memory, as a file. */
export function sourceOf(name: string, parts: readonly Uint8Array[]): ByteSource {
  let next = 0;
  const stream = new ReadableStream<Uint8Array>({
    pull: (controller) => (next < parts.length ? controller.enqueue(parts[next++]) : controller.close()),
  });
  return { name, stream };
}

/** What may still be unpacked. An archive and all that is nested in it share one. */
export class Allowance {
  private readonly limit: number;
  private used = 0;

  constructor(limit: number = MAX_UNPACKED_BYTES) {
    this.limit = limit;
  }

  async *meter(name: string, chunks: Chunks): Chunks {
    for await (const chunk of chunks) {
      this.used += chunk.length;
      if (this.used > this.limit) {
        throw new InputError(`${name}: the data exceeds the limit of ${this.limit / 1e9} GB. Cut or split the file.`);
      }
      yield chunk;
    }
  }
}

export async function wholeBytes(name: string, chunks: Chunks): Promise<Uint8Array<ArrayBuffer>> {
  const parts: Uint8Array[] = [];
  for await (const chunk of new Allowance(MAX_HELD_BYTES).meter(name, chunks)) parts.push(chunk);
  return joinBytes(parts);
}

/** The first chunks, joined to at least `length` bytes if there are as many, and the whole sequence again. */
export async function peek(chunks: Chunks, length: number): Promise<[Uint8Array, Chunks]> {
  const parts: Uint8Array[] = [];
  let total = 0;
  let failure: DamagedArchive | undefined;
  try {
    while (total < length) {
      const { done, value } = await chunks.next();
      if (done) break;
      parts.push(value);
      total += value.length;
    }
  } catch (error) {
    if (!(error instanceof DamagedArchive) || total === 0) throw error;
    // Held back until the intact part is read, so that the message can give the line.
    failure = error;
  }
  const head = joinBytes(parts);
  async function* whole(): Chunks {
    yield head;
    if (failure) throw failure;
    yield* chunks;
  }
  return [head, whole()];
}

async function* gunzip(packed: Chunks): Chunks {
  const { readable, writable } = new DecompressionStream("gzip");
  const writer = writable.getWriter();
  const reader = readable.getReader();
  let sourceError: unknown;
  async function* watched(): Chunks {
    try {
      yield* packed;
    } catch (error) {
      sourceError = error;
      await writer.abort(error);
    }
  }
  // Awaiting each write, unlike piping, keeps Node from queueing the whole file.
  async function feed(): Promise<void> {
    for await (const chunk of watched()) {
      for (const slice of slices(chunk, PACKED_CHUNK_BYTES)) await writer.write(slice as Uint8Array<ArrayBuffer>);
    }
    await writer.close();
  }
  // Whatever fails on the writing side fails the reading side too.
  feed().catch(() => {});
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } catch {
    throw sourceError ?? new DamagedArchive();
  }
}

async function* transcode(chunks: Chunks, encoding: string): Chunks {
  const decoder = new TextDecoder(encoding);
  const encoder = new TextEncoder();
  for await (const chunk of chunks) yield encoder.encode(decoder.decode(chunk, { stream: true }));
  yield encoder.encode(decoder.decode());
}

async function* skip(chunks: Chunks, count: number): Chunks {
  const { value } = await chunks.next();
  if (value) yield value.subarray(count);
  yield* chunks;
}

/**
 * Text without a byte-order mark, and as UTF-8 if it was UTF-16.
 *
 * @param encoding - of a file that has no such mark, if the user names it
 */
export async function withoutEncoding(source: Chunks, encoding?: string): Promise<Chunks> {
  const [[first, second, third, fourth], chunks] = await peek(source, 4);
  if (first === 0xef && second === 0xbb && third === 0xbf) return skip(chunks, 3);
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && third && fourth === 0)) {
    return transcode(chunks, "utf-16le");
  }
  if ((first === 0xfe && second === 0xff) || (first === 0 && second && third === 0 && fourth)) {
    return transcode(chunks, "utf-16be");
  }
  return encoding ? transcode(chunks, encoding) : chunks;
}

/** Leaves the event loop a turn now and then: only so does a worker see the message that cancels it. */
async function* interruptible(chunks: Chunks, signal?: AbortSignal): Chunks {
  let lastPause = performance.now();
  for await (const chunk of chunks) {
    if (signal && performance.now() - lastPause > PAUSE_INTERVAL_MS) {
      await new Promise((resolve) => setTimeout(resolve));
      lastPause = performance.now();
    }
    signal?.throwIfAborted();
    yield chunk;
  }
}

/** Runs `use` on the source's unpacked bytes, and releases the stream however that ends. */
export async function withChunks<Result>(
  { name, stream, size }: ByteSource,
  { signal, onProgress }: Task,
  allowance: Allowance,
  use: (chunks: Chunks) => Promise<Result>,
): Promise<Result> {
  const reader = stream.getReader();
  const release = (): void => void reader.cancel().catch(() => {});
  async function* stored(): Chunks {
    let position = 0;
    for (;;) {
      const { done, value } = await reader.read().catch((error: Error) => {
        signal?.throwIfAborted();
        throw new InputError(`${name}: reading stopped after ${position} bytes (${error.message}). Try again.`);
      });
      signal?.throwIfAborted();
      if (done) return;
      for (const slice of slices(value, CHUNK_BYTES)) {
        yield slice;
        position += slice.length;
        if (size) onProgress?.(Math.min(position / size, 1));
      }
    }
  }
  // Ends a read that waits on a stalled download.
  signal?.addEventListener("abort", release);
  try {
    signal?.throwIfAborted();
    let [magic, chunks] = await peek(stored(), 2);
    for (let layers = 0; magic[0] === 0x1f && magic[1] === 0x8b; layers++) {
      if (layers === MAX_GZIP_LAYERS)
        throw new InputError(`${name}: it is packed too many times over. Unpack it first.`);
      [magic, chunks] = await peek(allowance.meter(name, gunzip(chunks)), 2);
    }
    return await use(interruptible(chunks, signal));
  } finally {
    signal?.removeEventListener("abort", release);
    release();
  }
}
