import { type DataFile, type ReadOptions, readData } from "../../formats/registry.ts";
import { InputError } from "../../numerics/errors.ts";
import { type Source, sourceName } from "../source.ts";

export async function readSource(source: Source, options: ReadOptions): Promise<DataFile> {
  const name = sourceName(source);
  if (typeof source !== "string") return readData({ name, stream: source.stream(), size: source.size }, options);
  const response = await fetch(source, { signal: options.signal }).catch(() => {
    throw new InputError(
      `${source} could not be fetched: the server is out of reach, or does not let other sites read it. Download the file and drop it here.`,
    );
  });
  if (!response.ok || !response.body) {
    throw new InputError(`${source}: the server answered ${response.status}. Check the address.`);
  }
  // With an encoding, the length counts other bytes than those of the stream.
  const length = response.headers.has("content-encoding") ? 0 : Number(response.headers.get("content-length"));
  return readData({ name, stream: response.body, size: length || undefined }, options);
}
