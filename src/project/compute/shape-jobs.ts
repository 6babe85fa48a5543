/** Work on the whole body. Its code is loaded when it is first asked for. */
import { onDemand } from "./on-demand.ts";

export const SHAPE_JOBS = {
  radiusValues: onDemand(async () => (await import("./shape/solids.ts")).radiusValues),
  bodySurface: onDemand(async () => (await import("./shape/surface.ts")).bodySurface),
  surfaceDeparture: onDemand(async () => (await import("./shape/departure.ts")).surfaceDeparture),
  sphereDeparture: onDemand(async () => (await import("./shape/departure.ts")).sphereDeparture),
  departureProfile: onDemand(async () => (await import("./shape/departure.ts")).departureProfile),
  exportBody: onDemand(async () => (await import("./shape/tables.ts")).exportBody),
};
