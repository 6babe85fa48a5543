import { checkStations } from "../../data/check-stations.ts";
import type { ClosedBody } from "../../data/closed-shapes.ts";
import { asPoints, pickStations, type Stations } from "../../data/stations.ts";
import type { Engine } from "../../engine/engine.ts";
import { InputError } from "../../numerics/errors.ts";
import { COMPONENT_COUNT } from "../../numerics/rectangle-field.ts";
import { subtask, type Task } from "../../numerics/task.ts";
import { describeFields, gravityField } from "../fields.ts";
import { type KernelRequest, type KernelSums, usesTensor, weighAll } from "../kernel.ts";
import { checkSumOptions, type ForwardResult, type Part, sumParts, withSpotCheck } from "../sum-parts.ts";
import { FAR, radiiAway, sumFar } from "./far-field.ts";
import type { Solid } from "./solid.ts";
import { solidOf } from "./solid-of.ts";

export interface ShapeOptions extends Task {
  /** "potential", "g_e", "g_n" and "g_z"; for a mesh also "g_ee", "g_nn", "g_zz", "g_en", "g_ez" and "g_nz". */
  readonly fields: readonly string[];
  /** Of a layered body's quadrature, as a share of the field's peak: 1e-6 by default, and 0 for the best there is. */
  readonly tolerance?: number;
}

const DEFAULT_TOLERANCE = 1e-6;
const AXES = "the body's own, in metres: east is +x, north is +y, and z in a field's name points along −z";

async function solidSums(engine: Engine, solid: Solid, request: KernelRequest, task: Task): Promise<KernelSums> {
  const { kernels, tolerance } = request;
  const stations = asPoints(request.stations);
  const away = radiiAway(solid.sphere, stations);
  const all = new Int32Array(away.length).map((_, station) => station);
  const limit = all.filter((station) => away[station] >= FAR).length < solid.leastFarStations ? Infinity : FAR;
  const [near, far] = [all.filter((station) => away[station] < limit), all.filter((station) => away[station] >= limit)];
  const steps = Number(near.length > 0) + Number(far.length > 0);
  const values = kernels.map(() => new Float64Array(all.length));
  const scatter = (indices: Int32Array, components: Float64Array): void => {
    for (const [which, own] of weighAll(kernels, components).entries()) {
      for (let i = 0; i < indices.length; i++) values[which][indices[i]] = own[i];
    }
  };

  const methods: string[] = [];
  let [buried, singular]: number[][] = [[], []];
  if (near.length > 0) {
    const own = { stations: pickStations(stations, near), needsTensor: kernels.some(usesTensor), tolerance };
    const sums = await solid.sumNear(engine, own, subtask(task, 0, steps));
    scatter(near, sums.components);
    [buried, singular] = [sums.buried, sums.singular].map((indices) => indices.map((i) => near[i]));
    methods.push(sums.method);
  }
  if (far.length > 0) {
    scatter(far, await sumFar(engine, solid, pickStations(stations, far), subtask(task, steps - 1, steps)));
    methods.push(`point masses with the body's moments, beyond ${FAR} radii`);
  }
  return { values, buried, singular, method: methods.join("; ") };
}

/**
 * The gravitational field of a closed mesh or a layered body, outside, on or inside it. On a face the tensor is its
 * limit from outside; on an edge or a vertex it is NaN.
 *
 * @param stations - x, y and z in the body's axes, m; `g_e` is along +x, `g_n` along +y and `g_z` along −z
 * @throws InputError where the body, a station or an option is not valid
 */
export async function forwardShape(
  engine: Engine,
  body: ClosedBody,
  stations: Stations,
  options: ShapeOptions,
): Promise<ForwardResult> {
  checkSumOptions(options);
  const wanted = options.fields.map(gravityField);
  checkStations(stations, wanted.length + COMPONENT_COUNT);
  const solid = await solidOf(engine, body, options);
  const gradient = wanted.find(({ kernel }) => usesTensor(kernel));
  if (gradient && !solid.hasTensor) {
    throw new InputError(
      `A body of radius functions gives potential, g_e, g_n and g_z, but no ${gradient.name}. Use a mesh for that.`,
    );
  }
  const part: Part = {
    sum: (on, request, task) => solidSums(on, solid, request, task),
    kernels: wanted.map(({ kernel }) => kernel),
    targets: [...wanted.keys()],
  };
  const settings = { ...options, tolerance: options.tolerance ?? DEFAULT_TOLERANCE };
  return withSpotCheck(engine, stations, settings, async (on, at, own) => {
    const { totals, method, ...contacts } = await sumParts(on, [part], wanted.length, at, own, "gradients");
    return {
      fields: wanted.map(({ name, unit }, i) => ({ name, unit, values: totals[i] })),
      conventions: { ...describeFields(wanted), axes: AXES, method, engine: on.label },
      ...contacts,
    };
  });
}
