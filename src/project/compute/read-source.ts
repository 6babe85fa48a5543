import { type NamedFile, type ReadOptions, readAll } from "../../formats/registry.ts";
import type { ByteSource } from "../../formats/text/byte-chunks.ts";
import { InputError } from "../../numerics/errors.ts";
import { type Source, sourceName } from "../source.ts";

export async function bytesOf(source: Source, signal?: AbortSignal): Promise<ByteSource> {
  const name = sourceName(source);
  if (typeof source !== "string") return { name, stream: source.stream(), size: source.size };
  const response = await fetch(source, { signal }).catch(() => {
    throw new InputError(
      `${source} could not be fetched: the server is out of reach, or does not let other sites read it. Download the file and drop it here.`,
    );
  });
  if (!response.ok || !response.body) {
    throw new InputError(`${source}: the server answered ${response.status}. Check the address.`);
  }
  // With an encoding, the length counts other bytes than those of the stream.
  const length = response.headers.has("content-encoding") ? 0 : Number(response.headers.get("content-length"));
  return { name, stream: response.body, size: length || undefined };
}

/** What a file holds: one item, or one for each member of an archive. */
export async function readSource(source: Source, options: ReadOptions = {}): Promise<NamedFile[]> {
  return readAll(await bytesOf(source, options.signal), options);
}
