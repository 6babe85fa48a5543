import type { LayeredBody } from "../../../data/closed-shapes.ts";
import type { Coefficients } from "../../../data/harmonic-model.ts";
import type { Engine } from "../../../engine/engine.ts";
import type { TabulatedLayer } from "../../../engine/jobs.ts";
import { COMPONENT, COMPONENT_COUNT } from "../../../numerics/rectangle-field.ts";
import { valueToward } from "../../../numerics/sphere-table.ts";
import { subtask, type Task } from "../../../numerics/task.ts";
import { skinOf, starMesh } from "../skin.ts";
import type { Inertia, NearRequest, NearSums, Skin, Solid } from "../solid.ts";
import { checkedLayers } from "./checked-layers.ts";
import { layerInertia, layerMoments } from "./layer-integrals.ts";

/** Share of its radius within which a station counts as on a surface. */
const CONTACT = 1e-9;
/** Of the differences that give a surface's normal, in radians. */
const STEP = 1e-5;
/** The moments cost as much as the quadrature at about this many far stations. */
const LEAST_FAR_STATIONS = 200;

async function sumLayers(
  engine: Engine,
  layers: readonly TabulatedLayer[],
  unit: number,
  { stations: given, tolerance }: NearRequest,
  task: Task,
): Promise<NearSums> {
  const [x, y, z] = [given.x, given.y, given.z].map((axis) => Float64Array.from(axis, (value) => value / unit));
  const components = new Float64Array(COMPONENT_COUNT * x.length);
  const massive = layers.filter(({ density }) => density.some((term) => term !== 0));
  for (const [index, radial] of massive.entries()) {
    const job = { radial, stations: { x, y, z }, tolerance, verticalOnly: false };
    const own = await engine.sumDirectly(job, subtask(task, index, massive.length));
    for (let i = 0; i < own.length; i++)
      components[i] += own[i] * (i % COMPONENT_COUNT === COMPONENT.v ? unit * unit : unit);
  }
  const buried = [...x.keys()].filter((i) => {
    const radius = Math.hypot(x[i], y[i], z[i]);
    const holds = (at: number): boolean =>
      massive.some(
        ({ top, bottom }) => at >= valueToward(bottom, x[i], y[i], z[i]) && at < valueToward(top, x[i], y[i], z[i]),
      );
    return holds(radius * (1 + CONTACT)) && holds(radius * (1 - CONTACT));
  });
  const method = `adaptive quadrature in f64 of layers between radius functions, to ${tolerance ? `about ${tolerance}` : "rounding"}`;
  return { components, buried, singular: [], method };
}

/** The faces only show the surface. Their stations lie on the true one, and have its normals. */
function radialSkin(faces: number, radius: (x: number, y: number, z: number) => number): Skin {
  const skin = skinOf(starMesh(faces, radius));
  const [x, y, z] = [skin.centres.x, skin.centres.y, skin.centres.z].map((axis) => Float64Array.from(axis));
  for (let face = 0; face < x.length; face++) {
    const length = Math.hypot(x[face], y[face], z[face]);
    const unit = [x[face] / length, y[face] / length, z[face] / length];
    const moved = (axis: number, by: number): number =>
      radius(unit[0] + (axis === 0 ? by : 0), unit[1] + (axis === 1 ? by : 0), unit[2] + (axis === 2 ? by : 0));
    const own = moved(0, 0);
    const normal = unit.map((value, axis) => value - (moved(axis, STEP) - moved(axis, -STEP)) / (2 * STEP * own));
    [x[face], y[face], z[face]] = unit.map((value) => own * value);
    skin.normals.set(
      normal.map((value) => value / Math.hypot(...normal)),
      3 * face,
    );
  }
  return { ...skin, centres: { x, y, z } };
}

export async function layeredSolid(engine: Engine, body: LayeredBody, preparing: Task): Promise<Solid> {
  const [layers, unit] = [await checkedLayers(engine, body, preparing), body.referenceRadius];
  const highest = layers.map(({ top }) =>
    typeof top === "number" ? top : top.values.reduce((a, b) => Math.max(a, b)),
  );
  const radius = unit * Math.max(...highest);
  const inMetres =
    (power: number): ((value: number) => number) =>
    (value) =>
      value * unit ** power;
  return {
    sphere: { centre: [0, 0, 0], radius },
    brillouinRadius: radius,
    leastFarStations: LEAST_FAR_STATIONS,
    hasTensor: false,
    async inertia(task): Promise<Inertia> {
      const own = await layerInertia(layers, task);
      const [volume, mass] = [own.volume, own.mass].map(inMetres(3));
      return { volume, mass, first: own.first.map(inMetres(4)), second: own.second.map(inMetres(5)) };
    },
    async moments(about, maxDegree, task): Promise<Coefficients> {
      const { c, s } = await layerMoments(layers, about.radius / unit, maxDegree, task);
      return { maxDegree, c: c.map(inMetres(3)), s: s.map(inMetres(3)) };
    },
    sumNear: (on, request, task) => sumLayers(on, layers, unit, request, task),
    skin: (faces) =>
      radialSkin(faces, (x, y, z) => unit * Math.max(...layers.map(({ top }) => valueToward(top, x, y, z)))),
  };
}
