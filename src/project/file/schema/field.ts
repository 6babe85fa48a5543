/** The Field workspace's settings, as they are stored. */
import { z } from "zod";
import type { FieldSettings } from "../../project.ts";
import { flag, number, storing, text, tideSystem } from "./parts.ts";

const ellipsoid = z.union([
  z.enum(["wgs84", "grs80", "sphere", "mercury", "venus", "moon", "mars"]),
  z.object({ semiMajorAxis: number, flattening: number, gm: number.optional(), angularVelocity: number.optional() }),
]);

const reduction = z.object({
  kind: z.enum(["bouguer", "isostatic"]),
  topography: text.optional(),
  unit: z.enum(["m", "km"]).optional(),
  datum: z.enum(["geoid", "sphere", "centre"]).optional(),
  latitudes: z.enum(["geodetic", "geocentric"]).optional(),
  crustDensity: number.optional(),
  waterDensity: number.optional(),
  seaLevel: number.optional(),
  mantleDensity: number.optional(),
  compensationDepth: number.optional(),
});

export const fieldSettings = storing<FieldSettings>()(
  z.object({
    functional: text,
    minDegree: number,
    maxDegree: number.optional(),
    ellipsoid: ellipsoid.optional(),
    height: number,
    zeroDegree: flag,
    tideSystem: tideSystem.optional(),
    epoch: number.optional(),
    minus: text.optional(),
    minusEpoch: number.optional(),
    terrain: text.optional(),
    gentleCutFrom: number.optional(),
    gaussianRadius: number.optional(),
    blockMeans: flag.optional(),
    derivativesOf: z.enum(["T", "V", "W"]).optional(),
    loveNumbers: text.optional(),
    reduction: reduction.optional(),
  }),
);
