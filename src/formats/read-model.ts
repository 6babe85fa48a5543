import { combineMonths } from "../data/combine-months.ts";
import type { HarmonicModel, MagneticModel, Model, ModelKind, SurfaceModel } from "../data/harmonic-model.ts";
import { InputError } from "../numerics/errors.ts";
import type { Task } from "../numerics/task.ts";
import { expectKind } from "./expect-kind.ts";
import { readAll } from "./registry.ts";
import type { ByteSource } from "./text/byte-chunks.ts";

type Bytes = Blob | Uint8Array | ReadableStream<Uint8Array>;

export interface ReadModelOptions extends Task {
  /** The file's name, for messages and for a model that states none. By default that of a `File`. */
  readonly name?: string;
  /** Replaces the file's GM, m³/s². */
  readonly gm?: number;
  /** Replaces the file's reference radius, m. */
  readonly radius?: number;
  /** The file to take from an archive. Without it, an archive of monthly solutions gives their series. */
  readonly member?: string;
  /** Gives the other file of a pair, such as egm96.egm.cof, by its name; or undefined. */
  companion?(name: string): Bytes | undefined | Promise<Bytes | undefined>;
}

export interface ModelFile<M extends Model = HarmonicModel> {
  readonly model: M;
  /** What was assumed or looks wrong, for people to read. */
  readonly warnings: readonly string[];
}

const KINDS: readonly ModelKind[] = ["gravity", "magnetic", "surface"];

function byteSource(source: Bytes, name?: string): ByteSource {
  const bytes = source instanceof Uint8Array ? new Blob([source as Uint8Array<ArrayBuffer>]) : source;
  if (!(bytes instanceof Blob || bytes instanceof ReadableStream)) {
    throw new InputError("readModel takes a Blob, a Uint8Array or a ReadableStream. For a path, use fs.openAsBlob.");
  }
  const stream = bytes instanceof Blob ? { stream: bytes.stream(), size: bytes.size } : { stream: bytes };
  return { name: name ?? (bytes as Partial<File>).name ?? "model", ...stream };
}

/**
 * Reads a model, plain or packed, recognising its format by content. It is a gravity model unless `kind` says otherwise.
 *
 * @param source - the file's bytes; progress is reported unless they come as a stream
 * @throws InputError with the line and the cause, where the file is faulty or holds no model of that kind
 */
export function readModel(source: Bytes, options?: ReadModelOptions & { kind?: "gravity" }): Promise<ModelFile>;
export function readModel(
  source: Bytes,
  options: ReadModelOptions & { kind: "magnetic" },
): Promise<ModelFile<MagneticModel>>;
export function readModel(
  source: Bytes,
  options: ReadModelOptions & { kind: "surface" },
): Promise<ModelFile<SurfaceModel>>;
export async function readModel(
  source: Bytes,
  options: ReadModelOptions & { kind?: ModelKind } = {},
): Promise<ModelFile<Model>> {
  const { kind = "gravity", name, member, companion, ...others } = options;
  if (!KINDS.includes(kind)) throw new InputError(`kind is "${kind}", but must be one of ${KINDS.join(", ")}.`);
  async function sibling(wanted: string): Promise<ByteSource | undefined> {
    const bytes = await companion?.(wanted);
    return bytes && byteSource(bytes, wanted);
  }
  const files = await readAll(byteSource(source, name), { ...others, sibling, table: { member }, assumesOrder: true });
  const ofKind = files.filter((file) => file.kind === kind);
  if (ofKind.length <= 1) {
    const [file = files[0]] = ofKind;
    const { model, warnings } = expectKind(file, kind, file.name);
    return { model, warnings };
  }
  const months = ofKind.flatMap((file) => (file.kind === "gravity" && file.model.span ? file.model : []));
  if (months.length < ofKind.length) {
    throw new InputError(`The archive holds ${ofKind.length} models, such as ${ofKind[0].name}. Name one as member.`);
  }
  const warnings = ofKind.flatMap((file) => file.warnings.map((warning) => `${file.name}: ${warning}`));
  return { model: combineMonths(months), warnings };
}
