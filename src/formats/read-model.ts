import type { HarmonicModel } from "../data/harmonic-model.ts";
import { InputError } from "../numerics/errors.ts";
import type { Task } from "../numerics/task.ts";
import { expectKind } from "./expect-kind.ts";
import { readData } from "./registry.ts";

export interface ReadModelOptions extends Task {
  /** The file's name, for messages and for a model that states none. By default that of a `File`. */
  readonly name?: string;
  /** Replaces the file's GM, m³/s². */
  readonly gm?: number;
  /** Replaces the file's reference radius, m. */
  readonly radius?: number;
}

export interface ModelFile {
  readonly model: HarmonicModel;
  /** What was assumed or looks wrong, for people to read. */
  readonly warnings: readonly string[];
}

/**
 * Reads a gravity model, plain or gzipped, recognising its format by content.
 *
 * @param source - the file's bytes; progress is reported unless they come as a stream
 * @throws InputError with the line and the cause, where the file is faulty or holds no gravity model
 */
export async function readModel(
  source: Blob | Uint8Array | ReadableStream<Uint8Array>,
  options: ReadModelOptions = {},
): Promise<ModelFile> {
  const bytes = source instanceof Uint8Array ? new Blob([source as Uint8Array<ArrayBuffer>]) : source;
  if (!(bytes instanceof Blob || bytes instanceof ReadableStream)) {
    throw new InputError("readModel takes a Blob, a Uint8Array or a ReadableStream. For a path, use fs.openAsBlob.");
  }
  const name = options.name ?? (bytes as Partial<File>).name ?? "model";
  const stream = bytes instanceof Blob ? { stream: bytes.stream(), size: bytes.size } : { stream: bytes };
  const { model, warnings } = expectKind(await readData({ name, ...stream }, options), "gravity", name);
  return { model, warnings };
}
