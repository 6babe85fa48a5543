/** The Invert workspace's settings, as they are stored. Each method's are in inversion/. */
import { z } from "zod";
import type { Inversion } from "../../invert/inversion.ts";
import { interfaceChoices } from "./inversion/interface.ts";
import { levelSet } from "./inversion/level-set.ts";
import { satellite } from "./inversion/satellite.ts";
import { voxels } from "./inversion/voxels.ts";
import { number, storing } from "./parts.ts";

export const inversion = storing<Inversion>()(
  z.object({
    method: z.enum(["voxels", "interface", "levelSet", "satellite"]),
    assumedErrors: z.object({ percent: number, floor: number.optional() }).optional(),
    voxels: voxels.optional(),
    interface: interfaceChoices.optional(),
    levelSet: levelSet.optional(),
    satellite: satellite.optional(),
  }),
);
