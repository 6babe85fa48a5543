import type { Shape } from "../../data/shapes.ts";
import { asPoints } from "../../data/stations.ts";
import type { Engine } from "../../engine/engine.ts";
import type { Task } from "../../numerics/task.ts";
import type { KernelRequest, KernelSums } from "../kernel.ts";
import { findBodyContacts } from "./contacts.ts";
import { exactBody, exactSums } from "./exact/exact-sums.ts";
import { Mass } from "./mass.ts";
import { numericalSums } from "./numerical-sums.ts";
import { type BodyProperty, Property } from "./property.ts";
import { checkShape, solidOf } from "./shapes.ts";

/** How closely polynomials follow a formula of depth: this share of the tolerance, and at best `FINEST_FIT`. */
const FIT_SHARE = 0.01;
const FINEST_FIT = 1e-10;

/** The kernels of one property of a body, at any stations: exactly where there is a way, unless the FFT is asked for. */
export async function bodySums(
  engine: Engine,
  shape: Shape,
  given: BodyProperty,
  request: KernelRequest,
  task: Task,
): Promise<KernelSums> {
  checkShape(shape);
  const solid = solidOf(shape);
  const property = new Property(given, solid.bounds().top);
  const stations = asPoints(request.stations);
  const contacts = findBodyContacts(solid, stations);
  const { buried, singular } = contacts;
  const exact = exactBody(solid, property, Math.max(FINEST_FIT, FIT_SHARE * request.tolerance));
  if (stations.x.length === 0)
    return { values: request.kernels.map(() => new Float64Array()), method: "none", buried, singular };
  if (exact && request.method !== "fft") {
    const values = await exactSums(engine, exact, { ...request, stations }, task, contacts);
    return { values, method: exact.method, buried, singular };
  }
  const sums = await numericalSums(engine, new Mass(solid, property), exact, request, singular, task);
  return { ...sums, buried, singular };
}
