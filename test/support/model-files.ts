import { existsSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { coefficientIndex } from "../../src/data/harmonic-model.ts";
import { readData } from "../../src/formats/registry.ts";
import { chunked } from "./read.ts";
import { sharedFile } from "./shared-data.ts";

const pathOf = (name) => sharedFile(`models/${name}`);
const sourceOf = (name) => ({ name, stream: chunked(readFileSync(pathOf(name))) });
const sibling = async (name) => (existsSync(pathOf(name)) ? sourceOf(name) : undefined);

/** Reads one of the published models, with its companion file. */
export const readPublished = (name, options = {}) => readData(sourceOf(name), { sibling, ...options });

export function publishedText(name) {
  const bytes = readFileSync(pathOf(name));
  return (name.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString("latin1");
}

/** C and S of one degree and order. */
export const pairOf = ({ c, s }, n, m) => [c[coefficientIndex(n, m)], s[coefficientIndex(n, m)]];
