import { z } from "zod";
import type { InterfaceChoices } from "../../../invert/interface/settings.ts";
import { count, number, storing } from "../parts.ts";

const surface = z.object({ layer: count, side: z.enum(["top", "bottom"]) });

export const interfaceChoices = storing<InterfaceChoices>()(
  z.object({
    chosen: surface.optional(),
    surfaces: z.array(
      surface.extend({
        smoothing: number.optional(),
        lowest: number.optional(),
        highest: number.optional(),
        controls: z.array(z.object({ x: number, y: number, height: number })).optional(),
      }),
    ),
  }),
);
