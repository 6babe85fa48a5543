/**
 * How a model is kept in the browser. Users' databases outlive releases: never change a version's shape. Add the next
 * version beside it, and go on reading this one. docs/field.md describes it.
 */
import type { Model } from "../../data/harmonic-model.ts";
import type { ModelEntry } from "../entry-types.ts";

/** What the list shows. Small, so that all are read at start. */
export interface CardRecord {
  readonly version: 1;
  /** Milliseconds since 1970, by which the list is ordered. */
  readonly added: number;
  readonly card: ModelEntry;
}

/** Read when the model is first used. */
export interface CoefficientRecord {
  readonly version: 1;
  readonly model: Model;
}

function isVersion1(record: unknown): boolean {
  return (record as { version?: unknown } | undefined)?.version === 1;
}

/** In the order in which they were added. Those of later releases are passed over, and left in place. */
export function readCards(records: readonly unknown[]): ModelEntry[] {
  return (records.filter(isVersion1) as CardRecord[])
    .filter(({ card }) => typeof card?.id === "string")
    .sort((one, other) => one.added - other.added)
    .map(({ card }) => card);
}

export function readCoefficients(record: unknown): Model | undefined {
  return isVersion1(record) ? (record as CoefficientRecord).model : undefined;
}
