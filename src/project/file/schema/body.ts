/** The whole body, as it is stored. */
import { z } from "zod";
import type { WholeBody } from "../../shape/body.ts";
import { number, pair, storing, text } from "./parts.ts";

const unit = z.enum(["m", "km"]);

const boundary = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("file"), id: text, unit, base: number }),
  z.object({ kind: z.literal("sphere"), radius: number }),
  z.object({ kind: z.literal("share"), share: number }),
]);

const form = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("mesh"), data: text, unit: unit.optional(), density: number }),
  z.object({ kind: z.literal("lobes"), radii: pair, overlap: number, density: number }),
  z.object({
    kind: z.literal("layered"),
    layers: z.array(z.object({ name: text, top: boundary, density: z.array(number).min(1) })).min(1),
  }),
]);

export const wholeBody = storing<WholeBody>()(
  z.object({
    form,
    faces: number,
    period: number.optional(),
    quantity: z.enum(["gravity", "potential", "slope", "departure"]),
    series: z.object({ model: text.optional(), maxDegree: number.optional(), radius: number.optional() }).optional(),
  }),
);
