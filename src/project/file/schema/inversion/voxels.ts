import { z } from "zod";
import type { VoxelChoices } from "../../../invert/voxels/choices.ts";
import { number, pair, storing, text } from "../parts.ts";

export const voxels = storing<VoxelChoices>()(
  z
    .object({
      mesh: text,
      cellSize: number,
      depth: number,
      padding: number,
      ground: z.enum(["stations", "topography", "level"]),
      sensorHeight: number,
      groundLevel: number,
      densityBounds: pair,
      susceptibilityBounds: pair,
      solver: z.enum(["gkb", "rsvd", "rps"]),
      rank: number,
      norm: number,
      depthExponent: number,
      mostPasses: number,
      prior: z.object({ data: text, source: z.int().optional() }),
    })
    .partial(),
);
