import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { isGravityModel, type Model } from "../../data/harmonic-model.ts";
import type { TimeTerm, TimeVariation } from "../../data/time-variation.ts";
import type { Task } from "../../numerics/task.ts";
import { bytesBehind, inSlices } from "./pace.ts";

const TERM_CODES: Record<TimeTerm["kind"], number> = { bias: 0, trend: 1, cos: 2, sin: 3 };

function variationNumbers(variation: TimeVariation): Float64Array[] {
  if (variation.kind === "snapshots") {
    return variation.snapshots.flatMap(({ epoch, c, s }) => [Float64Array.of(epoch), c, s]);
  }
  const row = (term: TimeTerm): number[] => {
    const { kind, index, c, s, epoch, from, until, period = 0 } = term;
    return [TERM_CODES[kind], index, c, s, epoch, from, until, period];
  };
  return [Float64Array.from(variation.terms.flatMap(row))];
}

/**
 * Of a model's numbers alone, so that its file may be renamed, packed or converted. Its constants are in its entry.
 * Saved projects hold it: never change what goes in. docs/projects.md defines it.
 */
export async function checksumOf(model: Model, task: Task = {}): Promise<string> {
  const correction = isGravityModel(model) ? model.geoidCorrection : undefined;
  const arrays = [
    ...[model.c, model.s],
    ...(correction ? [correction.c, correction.s, Float64Array.of(correction.offset)] : []),
    ...(model.variation ? variationNumbers(model.variation) : []),
  ];
  const hash = sha256.create();
  // Adding 0 turns −0, which some files print and others do not, into 0.
  for (const array of arrays) await inSlices(bytesBehind(array.map((x) => x + 0)), (slice) => hash.update(slice), task);
  return `sha256:${bytesToHex(hash.digest())}`;
}
