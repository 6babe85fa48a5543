/** Bodies whose field has a closed form, or is a sum of a few sheared prisms in the body's own frame. */
import { asPoints, type Points, pickStations } from "../../../data/stations.ts";
import type { Engine } from "../../../engine/engine.ts";
import { COMPONENT, COMPONENT_COUNT } from "../../../numerics/rectangle-field.ts";
import type { Task } from "../../../numerics/task.ts";
import { type DepthLaw, PrismList } from "../../depth-law.ts";
import { type Kernel, type KernelRequest, usesTensor, weigh } from "../../kernel.ts";
import { type PrismStack, prismSums } from "../../prism-sums.ts";
import { findBodyContacts } from "../contacts.ts";
import type { Extrusion } from "../extrusion.ts";
import { toLocal } from "../frame.ts";
import { Pace } from "../pace.ts";
import { toTrapezoids } from "../polygon.ts";
import type { Property } from "../property.ts";
import type { Solid } from "../solid.ts";
import { turnKernel } from "../turn-kernel.ts";
import { fitDepthSlices } from "./depth-slices.ts";
import { ellipsoidField } from "./ellipsoid-field.ts";

/** The law that holds between two levels of the frame's z. */
interface Stratum {
  readonly bottom: number;
  readonly top: number;
  readonly law: DepthLaw;
}

export interface ExactBody {
  readonly solid: Solid;
  readonly strata: readonly Stratum[];
  /** For people to read. */
  readonly method: string;
}

/** An endless body is this many times as long as its stations are far, which leaves 2⁻⁵² of its field out. */
const ENDLESS = 2 ** 26;

function withOneLaw(solid: Solid, law: DepthLaw): ExactBody {
  const method = solid.kind === "oval" ? "the closed form of an ellipsoid" : "a body as exact prisms";
  return { solid, strata: [{ bottom: -Infinity, top: Infinity, law }], method };
}

/** Undefined where there is no exact way. A formula of depth alone is followed by polynomials, to `accuracy`. */
export function exactBody(solid: Solid, property: Property, accuracy: number): ExactBody | undefined {
  const { given, formula, number: density, top: datum } = property;
  if (property.isUniform) return withOneLaw(solid, { density, datum });
  if (solid.kind === "oval" || !solid.isUpright || property.variesSideways) return undefined;
  const { depthTerms, compactionDepth } = given;
  if (!formula) return withOneLaw(solid, { density, depthTerms, compactionDepth, datum });
  const strata = fitDepthSlices(property, solid.bounds().bottom, accuracy)?.map(({ bottom, top, powers }) => ({
    bottom,
    top,
    law: { density: powers[0], depthTerms: powers.slice(1), datum: top },
  }));
  return strata && { solid, strata, method: "a body as prisms with fitted depth polynomials" };
}

function toPrisms(
  { polygon }: Extrusion,
  strata: readonly Stratum[],
  span: readonly number[],
  tolerance: number,
): PrismStack {
  const list = new PrismList(tolerance);
  for (const { low, high, atLow, atHigh } of toTrapezoids(polygon)) {
    const sidesAt = (z: number): readonly number[] =>
      z === low ? atLow : atHigh.map((x, side) => x + ((high - z) / (high - low)) * (atLow[side] - x));
    for (const stratum of strata) {
      const [bottom, top] = [Math.max(low, stratum.bottom), Math.min(high, stratum.top)];
      const shifts = sidesAt(bottom).map((x, side) => x - sidesAt(top)[side]);
      list.add([...sidesAt(top), ...span, bottom, top], stratum.law, shifts);
    }
  }
  return list.stack();
}

function massPerLength({ bounds, densities, densityTerms, shifts }: PrismStack): number {
  return densities.reduce((sum, factor, entry) => {
    const [prism, power] = [Math.floor(entry / densityTerms), entry % densityTerms];
    const [west, east, , , bottom, top] = bounds.subarray(6 * prism);
    const widening = shifts ? shifts[2 * prism + 1] - shifts[2 * prism] : 0;
    return sum + factor * (top - bottom) * ((east - west) / (power + 1) + widening / (power + 2));
  }, 0);
}

async function endlessSums(
  engine: Engine,
  solid: Extrusion,
  strata: readonly Stratum[],
  local: Points,
  kernels: Kernel[],
  task: Task,
): Promise<Float64Array[]> {
  const [x, z] = solid.polygon[0];
  let reach = Math.max(...solid.polygon.map((vertex) => Math.abs(vertex[0] - x) + Math.abs(vertex[1] - z)));
  for (let i = 0; i < local.x.length; i++) reach = Math.max(reach, Math.abs(local.x[i] - x) + Math.abs(local.z[i] - z));
  const half = ENDLESS * reach;
  const stack = toPrisms(solid, strata, [-half, half], 0);
  const stations = { ...local, y: new Float64Array(local.x.length) };
  const { values } = await prismSums(engine.exact, stack, { stations, kernels, tolerance: 0 }, task);
  // The potential of a line grows without bound with its length. What is left is −2 ln r, with r in metres.
  const unbounded = 2 * massPerLength(stack) * Math.log(2 * half);
  return values.map((sums, k) => sums.map((sum) => sum - kernels[k][COMPONENT.v] * unbounded));
}

async function sumInFrame(
  engine: Engine,
  { solid, strata }: ExactBody,
  request: KernelRequest,
  task: Task,
): Promise<Float64Array[]> {
  const stations = toLocal(solid.frame, asPoints(request.stations));
  const kernels = request.kernels.map((kernel) => turnKernel(kernel, solid.frame));
  if (solid.kind === "extrusion") {
    if (solid.isEndless) return endlessSums(engine, solid, strata, stations, kernels, task);
    const stack = toPrisms(solid, strata, solid.span, request.tolerance);
    return (await prismSums(engine, stack, { ...request, stations, kernels }, task)).values;
  }
  const { x, y, z } = stations;
  const values = kernels.map(() => new Float64Array(x.length));
  const [field, pace] = [new Float64Array(COMPONENT_COUNT), new Pace(task)];
  for (let i = 0; i < x.length; i++) {
    ellipsoidField(solid.semiAxes, x[i], y[i], z[i], field);
    for (let k = 0; k < kernels.length; k++) values[k][i] = strata[0].law.density * weigh(kernels[k], field);
    if (i % 4096 === 0) await pace.breathe(i / x.length);
  }
  return values;
}

export async function exactSums(
  engine: Engine,
  body: ExactBody,
  request: KernelRequest,
  task: Task,
  { resting, lift } = findBodyContacts(body.solid, asPoints(request.stations)),
): Promise<Float64Array[]> {
  const values = await sumInFrame(engine, body, request, task);
  const tensors = [...request.kernels.keys()].filter((k) => usesTensor(request.kernels[k]));
  if (resting.length === 0 || tensors.length === 0) return values;
  // A face of the body may be a side of its prisms, so the limit from above is taken by raising the station.
  const points = pickStations(request.stations, resting);
  const stations = { ...points, z: Float64Array.from(points.z, (z) => z + lift) };
  const kernels = tensors.map((k) => request.kernels[k]);
  const raised = await sumInFrame(engine.exact, body, { ...request, stations, kernels }, { signal: task.signal });
  for (const [which, k] of tensors.entries()) {
    for (const [i, station] of resting.entries()) values[k][station] = raised[which][i];
  }
  return values;
}

/** For a property of 1. */
export function uniformSums(
  engine: Engine,
  solid: Solid,
  stations: Points,
  kernels: readonly Kernel[],
  signal?: AbortSignal,
): Promise<Float64Array[]> {
  return exactSums(
    engine,
    withOneLaw(solid, { density: 1, datum: 0 }),
    { stations, kernels, tolerance: 0 },
    { signal },
  );
}
