/** Files as byte streams, with the system's errors put in plain words. */
import { constants, createWriteStream, openSync, rmSync } from "node:fs";
import { access, open, readdir, realpath, rename, stat, writeFile } from "node:fs/promises";
import { constants as system } from "node:os";
import { dirname, join, resolve } from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { getSystemErrorMap } from "node:util";
import { Allowance, type ByteSource, wholeBytes, withChunks, withoutEncoding } from "../formats/text/byte-chunks.ts";
import { decodeText } from "../formats/text/line-scanner.ts";
import { InputError } from "../numerics/errors.ts";

/** In place of a path: standard input or output. */
export const STANDARD_STREAM = "-";

type Chunks = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

const READ_BYTES = 1 << 20;

function explain(action: string, path: string): (error: NodeJS.ErrnoException) => never {
  return (error) => {
    const [, reason] = getSystemErrorMap().get(error.errno ?? 0) ?? [];
    throw reason ? new InputError(`Cannot ${action} ${path}: ${reason}.`) : error;
  };
}

/** Pulls a chunk at a time. Node's own adapter copies every chunk, and queues thousands of them. */
function webStream(readable: Readable): ReadableStream<Uint8Array> {
  const chunks = readable[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller): Promise<void> {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(new Uint8Array(value.buffer, value.byteOffset, value.length));
    },
    cancel: (): void => void readable.destroy(),
  });
}

export const inputName = (path: string): string => (path === STANDARD_STREAM ? "standard input" : path);

export async function openInput(path: string): Promise<ByteSource> {
  if (path === STANDARD_STREAM) return { name: inputName(path), stream: webStream(process.stdin) };
  const file = await open(path).catch(explain("read", path));
  const status = await file.stat();
  if (status.isDirectory()) throw new InputError(`Cannot read ${path}: it is a folder. Name a file in it.`);
  return { name: path, size: status.size, stream: webStream(file.createReadStream({ highWaterMark: READ_BYTES })) };
}

/** All of a small text file, in any encoding. */
export async function readText(path: string): Promise<string> {
  const source = await openInput(path);
  return withChunks(source, {}, new Allowance(), async (chunks) =>
    decodeText(await wholeBytes(source.name, await withoutEncoding(chunks))),
  );
}

/** What the folder of `path` holds. */
export async function namesBeside(path: string): Promise<string[]> {
  return path === STANDARD_STREAM ? [] : readdir(dirname(path)).catch(() => []);
}

/** The file called `name` in the folder of `path`, if there is one. */
export async function openBeside(path: string, name: string): Promise<ByteSource | undefined> {
  const sibling = join(dirname(path), name);
  const status = path === STANDARD_STREAM ? undefined : await stat(sibling).catch(() => undefined);
  return status?.isFile() ? openInput(sibling) : undefined;
}

/** Refuses an output that would replace an input, or another output. */
export function checkOwnNames(outputs: readonly string[], inputs: readonly string[]): void {
  const others = (index: number): string[] => [
    ...inputs.filter((path) => path !== STANDARD_STREAM),
    ...outputs.slice(0, index),
  ];
  const twice = outputs.find((path, index) => others(index).some((other) => resolve(other) === resolve(path)));
  if (twice) throw new InputError(`${twice} is named for two files. Give each output a name of its own.`);
}

const partials = new Set<string>();

function removeAtExit(partial: string): void {
  if (partials.size === 0) {
    process.on("exit", () => {
      for (const path of partials) rmSync(path, { force: true });
    });
    for (const signal of ["SIGHUP", "SIGINT", "SIGTERM"] as const) {
      process.on(signal, () => process.exit(128 + system.signals[signal]));
    }
  }
  partials.add(partial);
}

/** Writes beside the file, then renames: an error or an interrupt leaves what was there before. */
async function replaceFile(path: string, text: Chunks, mode?: number): Promise<void> {
  const partial = `${path}.${process.pid}.partial`;
  removeAtExit(partial);
  await pipeline(Readable.from(text), createWriteStream(partial, { fd: openSync(partial, "wx", mode) }));
  await rename(partial, path);
}

export type Output = (text: Chunks) => Promise<void>;

/**
 * Checks the path at once, so that a bad one fails before the work.
 *
 * @param path - standard output if absent
 */
export async function openOutput(path: string = STANDARD_STREAM): Promise<Output> {
  if (path === STANDARD_STREAM) return (text) => pipeline(Readable.from(text), process.stdout, { end: false });
  const failed = explain("write", path);
  const existing = await stat(path).catch(() => undefined);
  if (existing?.isDirectory()) throw new InputError(`Cannot write ${path}: it is a folder. Name a file.`);
  // Renaming would replace a device or a named pipe, not write to it.
  if (existing && !existing.isFile()) return (text) => writeFile(path, text).catch(failed);

  const target = existing ? await realpath(path) : path;
  await access(existing ? target : dirname(target), constants.W_OK).catch(failed);
  return (text) => replaceFile(target, text, existing?.mode).catch(failed);
}
