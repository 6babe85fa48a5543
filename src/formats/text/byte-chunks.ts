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

function* slices(bytes: Uint8Array, length: number): Generator<Uint8Array> {
  for (let start = 0; start < bytes.length; start += length) yield bytes.subarray(start, start + length);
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
  const head = new Uint8Array(total);
  parts.reduce((offset, part) => {
    head.set(part, offset);
    return offset + part.length;
  }, 0);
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

async function withoutEncoding(source: Chunks): Promise<Chunks> {
  const [[first, second, third, fourth], chunks] = await peek(source, 4);
  if (first === 0xef && second === 0xbb && third === 0xbf) return skip(chunks, 3);
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && third && fourth === 0)) {
    return transcode(chunks, "utf-16le");
  }
  return first === 0xfe && second === 0xff ? transcode(chunks, "utf-16be") : chunks;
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
    const [magic, chunks] = await peek(stored(), 2);
    const unpacked = magic[0] === 0x1f && magic[1] === 0x8b ? gunzip(chunks) : chunks;
    return await use(interruptible(await withoutEncoding(unpacked), signal));
  } finally {
    signal?.removeEventListener("abort", release);
    release();
  }
}
