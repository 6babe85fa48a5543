/** Harmonic models and their entries, as they are stored. */
import { z } from "zod";
import { type Coefficients, coefficientCount, type Model } from "../../../data/harmonic-model.ts";
import type { TimeVariation } from "../../../data/time-variation.ts";
import type { ModelEntry } from "../../entry-types.ts";
import { count, flag, haveLength, number, numbers, storing, text, tideSystem } from "./parts.ts";

const validity = { defaultEpoch: number, first: number, last: number };

const term = z.object({
  kind: z.enum(["bias", "trend", "cos", "sin"]),
  index: count,
  c: number,
  s: number,
  epoch: number,
  from: number,
  until: number,
  period: number.optional(),
});

const variation = storing<TimeVariation>()(
  z.discriminatedUnion("kind", [
    z.object({ kind: z.literal("terms"), ...validity, terms: z.array(term) }),
    z.object({
      kind: z.literal("snapshots"),
      ...validity,
      interpolation: z.enum(["linear", "nearest"]),
      snapshots: z.array(z.object({ epoch: number, c: numbers, s: numbers })).min(1),
    }),
  ]),
);

const coefficients = { maxDegree: count, c: numbers, s: numbers };
const named = { name: text, ...coefficients, variation: variation.optional(), degreeErrors: numbers.optional() };

function isComplete(series: Coefficients & { variation?: TimeVariation }): boolean {
  const snapshots = series.variation?.kind === "snapshots" ? series.variation.snapshots : [];
  return [series, ...snapshots].every(({ c, s }) => haveLength(coefficientCount(series.maxDegree), c, s));
}

const INCOMPLETE = "the coefficients do not match the degree";

export const model = storing<Model>()(
  z.discriminatedUnion("kind", [
    z.object({
      kind: z.literal("gravity").optional(),
      ...named,
      gm: number,
      radius: number,
      tideSystem: tideSystem.optional(),
      span: z.object({ start: number, end: number }).optional(),
      geoidCorrection: z
        .object({ ...coefficients, offset: number })
        .refine(isComplete, INCOMPLETE)
        .optional(),
    }),
    z.object({ kind: z.literal("magnetic"), ...named, radius: number }),
    z.object({ kind: z.literal("surface"), ...named, unit: text.optional() }),
  ]),
).refine(isComplete, INCOMPLETE);

export const modelEntry = storing<ModelEntry>()(
  z.object({
    id: text.min(1),
    kind: z.enum(["gravity", "magnetic", "surface"]),
    name: text,
    source: text,
    format: text,
    warnings: z.array(text),
    maxDegree: count,
    gm: number.optional(),
    radius: number,
    unit: text.optional(),
    normalization: text.optional(),
    tideSystem: tideSystem.optional(),
    body: text.optional(),
    times: z.object({ ...validity, months: z.array(number).optional() }).optional(),
    hasOwnCorrection: flag.optional(),
    correction: z.object({ series: text, scale: number, offset: number }).optional(),
    unstated: z.array(z.enum(["gm", "radius", "tideSystem"])),
  }),
);
