/**
 * A body at any stations, by adaptive quadrature. At a station on or in the mass, a uniform body of the property
 * there is taken out and computed exactly. It holds the singularity, and what is left vanishes at the station.
 */
import { type Points, pickStations } from "../../../data/stations.ts";
import type { Engine } from "../../../engine/engine.ts";
import { COMPONENT_COUNT } from "../../../numerics/rectangle-field.ts";
import type { Task } from "../../../numerics/task.ts";
import { type Kernel, weigh } from "../../kernel.ts";
import { uniformSums } from "../exact/exact-sums.ts";
import { Pace } from "../pace.ts";
import { addPointFields, POINT_STRIDE } from "../point-field.ts";
import { turnKernel } from "../turn-kernel.ts";
import type { BodyQuadrature, Viewpoint } from "./body-quadrature.ts";

/** Stations within this share of the body's radius have the uniform body taken out. */
const NEAR = 0.02;
/** There the peak exceeds that of a point mass, by which pieces are judged, at least this many times. */
const NEAR_PEAK = 4;

function viewFrom({ x, y, z }: Points, i: number, accuracy: number, level: number, take: Viewpoint["take"]): Viewpoint {
  const [east, north, up] = [x[i], y[i], z[i]];
  const gap: Viewpoint["gap"] = (piece) =>
    Math.sqrt((piece.x - east) ** 2 + (piece.y - north) ** 2 + (piece.z - up) ** 2) - piece.radius;
  return { accuracy, level, gap, take };
}

/** The work of one clear station, in point masses. It is given on the axes of the mass. */
export function quadratureWork(quadrature: BodyQuadrature, stations: Points, index: number, accuracy: number): number {
  let work = 0;
  // Choosing a piece's rule takes as long as summing 30 points.
  quadrature.cover(viewFrom(stations, index, accuracy, 0, (rule) => (work += 30 + rule.length / POINT_STRIDE)));
  return work;
}

export async function quadratureSums(
  engine: Engine,
  quadrature: BodyQuadrature,
  stations: Points,
  kernels: readonly Kernel[],
  accuracy: number,
  task: Task,
): Promise<Float64Array[]> {
  const { mass, smooth, orders } = quadrature;
  const points = mass.fromMap(stations);
  const distances = mass.distances(points);
  const near = [...distances.keys()].filter((i) => distances[i] < NEAR * mass.radius);
  const values = kernels.map(() => new Float64Array(distances.length));
  const levels = new Float64Array(distances.length);
  if (near.length > 0) {
    // Any level gives the right sum, so a formula that is wild outside the body does no harm.
    const limit = smooth.pieces.reduce((most, piece) => Math.max(most, Math.abs(piece.value) + piece.variation), 0);
    const local = mass.property.at(mass.toMap(pickStations(points, near)));
    const uniform = await uniformSums(engine.exact, mass.solid, pickStations(stations, near), kernels, task.signal);
    for (const [i, station] of near.entries()) {
      levels[station] = Math.abs(local[i]) <= 2 * limit ? local[i] : 0;
      for (const [k, sums] of uniform.entries()) values[k][station] = levels[station] * sums[i];
    }
  }

  const turned = kernels.map((kernel) => turnKernel(kernel, mass.frame));
  const field = new Float64Array(COMPONENT_COUNT);
  const pace = new Pace(task);
  for (let i = 0; i < distances.length; i++) {
    const station = [points.x[i], points.y[i], points.z[i]];
    const take: Viewpoint["take"] = (rule) => addPointFields(rule, levels[i], station, mass.dimensions, orders, field);
    field.fill(0);
    quadrature.cover(viewFrom(points, i, levels[i] ? NEAR_PEAK * accuracy : accuracy, levels[i], take));
    for (let k = 0; k < turned.length; k++) values[k][i] += weigh(turned[k], field);
    if (pace.isDue) await pace.breathe(i / distances.length);
  }
  return values;
}
