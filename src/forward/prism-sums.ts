import { asPoints } from "../data/stations.ts";
import type { Engine } from "../engine/engine.ts";
import { type PrismStack, sourceCount } from "../engine/jobs.ts";
import type { Task } from "../numerics/task.ts";
import { isVertical, type KernelRequest, type KernelSums, weighAll } from "./kernel.ts";
import { prismContacts } from "./prism-contacts.ts";
import { gainsFromZones, sumInZones } from "./zones/zoned-sum.ts";

export type { PrismStack };

/** The kernels of prisms at any stations: outside, on or inside them. */
export async function prismSums(
  engine: Engine,
  stack: PrismStack,
  request: KernelRequest,
  task: Task,
): Promise<KernelSums> {
  const { kernels, tolerance } = request;
  const stations = asPoints(request.stations);
  const settings = { verticalOnly: kernels.every(isVertical), tolerance };
  const isZoned = request.method !== "direct" && gainsFromZones(sourceCount(stack), stations.x.length, tolerance);
  const components = isZoned
    ? await sumInZones(engine, stack, stations, settings, task)
    : await engine.sumDirectly({ ...stack, ...settings, stations }, task);
  const method = isZoned
    ? `a sum of prisms in near and far zones, to ${tolerance} of the peak`
    : "a direct sum of prisms";
  return { values: weighAll(kernels, components), method, ...prismContacts(stack, stations) };
}
