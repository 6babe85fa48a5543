/** The steps that process a survey, as they are stored. */
import { z } from "zod";
import type { Step } from "../../../survey/steps.ts";
import { flag, number, storing, text } from "./parts.ts";

const usesHeights = { heights: z.enum(["auto", "sea_level", "ellipsoid"]), geoidModel: text.optional() };

export const step = storing<Step>()(
  z.discriminatedUnion("kind", [
    z.object({ kind: z.literal("disturbance"), ...usesHeights, ellipsoid: z.enum(["wgs84", "grs80"]) }),
    z.object({
      kind: z.literal("bouguer"),
      ...usesHeights,
      method: z.enum(["slab", "terrain"]),
      density: number,
      waterDensity: number,
      terrain: text.optional(),
      placement: z.enum(["auto", "ground", "above"]),
      radius: number,
      tolerance: number,
      curvature: flag,
    }),
    z.object({ kind: z.literal("polynomial_regional"), degree: number }),
    z.object({
      kind: z.literal("model_regional"),
      model: text.optional(),
      maxDegree: number.optional(),
      epoch: number.optional(),
    }),
    z.object({ kind: z.literal("grid"), spacing: number.optional(), tension: number, maxDistance: number.optional() }),
    z.object({ kind: z.literal("upward"), distance: number }),
    z.object({
      kind: z.literal("derivative"),
      derivative: z.enum(["east", "north", "down", "horizontal_gradient", "analytic_signal", "tilt"]),
    }),
    z.object({
      kind: z.literal("pole"),
      inclination: number.optional(),
      declination: number.optional(),
      magnetisationInclination: number.optional(),
      magnetisationDeclination: number.optional(),
      maxGain: number,
    }),
  ]),
);
