import { extname } from "node:path";
import type { Model } from "../data/harmonic-model.ts";
import { gfcChunks } from "../formats/models/gfc-writer.ts";
import { InputError } from "../numerics/errors.ts";
import { openOutput } from "./files.ts";
import type { Run } from "./run.ts";

export const GFC_OUTPUT_HELP = "a .gfc file (default: standard output)";

/** Checks the output before any work is done, and returns the function that writes it. */
export async function openGfcOutput(
  run: Run,
  path?: string,
): Promise<(model: Model, notes: Record<string, string>) => Promise<void>> {
  const extension = extname(path ?? "").toLowerCase();
  if (extension && extension !== ".gfc") throw new InputError(`Cannot write ${path}: its name must end in .gfc.`);
  const write = await openOutput(path);
  return (model, notes) => run.write(() => write(gfcChunks(model, notes)));
}
