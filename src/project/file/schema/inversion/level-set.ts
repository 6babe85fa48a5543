import { z } from "zod";
import { flag, number, region, triple } from "../parts.ts";

const sphere = z.object({ centre: triple, radius: number });

export const levelSet = z.object({
  density: number.optional(),
  box: region.extend({ bottom: number, top: number }).optional(),
  divisions: number.optional(),
  start: sphere.optional(),
  mostIterations: number.optional(),
  continuation: z.object({ singularValues: number.optional(), sphere: sphere.optional() }).optional(),
  oneComponent: flag.optional(),
});
