import { z } from "zod";
import { OBSERVABLE_NAMES } from "../../../../inversion/satellite/observables.ts";
import type { SatelliteInversion } from "../../../invert/satellite/settings.ts";
import { flag, number, region, storing, text } from "../parts.ts";

export const satellite = storing<SatelliteInversion>()(
  z.object({
    region,
    blockSize: number.optional(),
    margin: number.optional(),
    quantity: z.enum(OBSERVABLE_NAMES),
    referenceDegree: number.optional(),
    data: text.optional(),
    simulation: z.object({
      height: number,
      inclination: number,
      count: number.optional(),
      noise: number.optional(),
      seed: number,
    }),
    alpha: number.optional(),
    maxIterations: number.optional(),
    restoresReference: flag.optional(),
  }),
);
