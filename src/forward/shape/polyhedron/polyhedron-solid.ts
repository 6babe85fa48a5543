import type { Polyhedron } from "../../../data/closed-shapes.ts";
import type { Coefficients } from "../../../data/harmonic-model.ts";
import { pickStations } from "../../../data/stations.ts";
import type { Engine } from "../../../engine/engine.ts";
import { InputError } from "../../../numerics/errors.ts";
import { COMPONENT, COMPONENT_COUNT } from "../../../numerics/rectangle-field.ts";
import type { Task } from "../../../numerics/task.ts";
import { skinOf } from "../skin.ts";
import type { NearRequest, NearSums, Solid } from "../solid.ts";
import { faceContacts } from "./face-contacts.ts";
import { type MeasuredMesh, measureMesh } from "./measured-mesh.ts";
import { meshMoments } from "./mesh-moments.ts";

/** Area times radius over volume: 3 for a sphere, 8 for Eros. Beyond this, opposite faces cancel too far for f32. */
const SLENDEREST_IN_F32 = 30;
/** The axes of the tensor's components, from `COMPONENT.txx` on. */
const TENSOR_AXES = [0, 1, 2, 0, 0, 1].map((axis, i) => [axis, [0, 1, 2, 1, 2, 2][i]]);

async function sumFaces(given: Engine, mesh: MeasuredMesh, request: NearRequest, task: Task): Promise<NearSums> {
  const { faces, contact, area, sphere, inertia } = mesh;
  const { stations, needsTensor } = request;
  const engine = area * sphere.radius > SLENDEREST_IN_F32 * inertia.volume ? given.exact : given;
  const { close, touching } = faceContacts(mesh, stations);
  const job = { faces, contact, verticalOnly: false };
  const components = await engine.sumDirectly({ ...job, stations }, task);
  let method = `the exact formulas of a polyhedron${engine === given ? "" : ", in f64 since it is slender"}`;
  if (needsTensor && engine !== engine.exact && close.length > 0) {
    const exact = await engine.exact.sumDirectly(
      { ...job, stations: pickStations(stations, close) },
      { signal: task.signal },
    );
    for (const [i, station] of close.entries()) {
      components.set(exact.subarray(COMPONENT_COUNT * i, COMPONENT_COUNT * (i + 1)), COMPONENT_COUNT * station);
    }
    method += `, in f64 at ${close.length} stations close to the surface`;
  }

  const [buried, singular]: number[][] = [[], []];
  for (let station = 0; station < stations.x.length; station++) {
    const at = COMPONENT_COUNT * station + COMPONENT.txx;
    const normal = touching.get(station);
    // On a face the engines give the mean of the two sides. The trace is −4π inside and 0 outside.
    if (normal)
      for (const [i, [u, v]] of TENSOR_AXES.entries()) components[at + i] += 2 * Math.PI * normal[u] * normal[v];
    else if (touching.has(station)) singular.push(station);
    else if (components[at] + components[at + 1] + components[at + 2] < -2 * Math.PI) buried.push(station);
  }
  return { components, buried, singular, method };
}

export function polyhedronSolid({ mesh, density }: Polyhedron): Solid {
  if (!Number.isFinite(density)) throw new InputError(`The density, ${density}, is not a number.`);
  const measured = measureMesh(mesh);
  const { faces, sphere, brillouinRadius, inertia } = measured;
  const weigh = (value: number): number => density * value;
  return {
    sphere,
    brillouinRadius,
    leastFarStations: 1,
    hasTensor: true,
    inertia: async () => ({
      volume: inertia.volume,
      mass: weigh(inertia.mass),
      first: inertia.first.map(weigh),
      second: inertia.second.map(weigh),
    }),
    async moments(about, maxDegree, task): Promise<Coefficients> {
      const { c, s } = await meshMoments(faces, about, maxDegree, task);
      return { maxDegree, c: c.map(weigh), s: s.map(weigh) };
    },
    async sumNear(engine, request, task): Promise<NearSums> {
      const sums = await sumFaces(engine, measured, request, task);
      return { ...sums, components: sums.components.map(weigh) };
    },
    skin: () => skinOf(mesh),
  };
}
