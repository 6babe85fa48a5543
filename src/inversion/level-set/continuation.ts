/** Continues one-sided data to a closed surface round the bodies (Lu, Leung and Qian 2015, section 4). */
import type { Vector } from "../../data/magnetism.ts";
import type { Points } from "../../data/stations.ts";
import { gaussLegendre } from "../../numerics/gauss-legendre.ts";
import type { Task } from "../../numerics/task.ts";
import { pacer } from "../../survey/pace.ts";
import { directionOf } from "./node-field.ts";
import {
  alongAxes,
  type Bounds,
  boundsBetween,
  centreOf,
  GRAVITY_COMPONENTS,
  highCorner,
  type LevelSetProblem,
  type LevelSetSettings,
  lowCorner,
  type Sphere,
  sidesOf,
} from "./problem.ts";
import { LAYER_TERMS, layerGradients } from "./single-layer.ts";
import { type SingularTerm, singularTerms, solutionOf } from "./truncated-svd.ts";

export interface Continued extends LevelSetProblem {
  readonly singularValues: number;
  /** χ² per value of the layer at the real stations. Far above 1, the sphere does not enclose the bodies. */
  readonly misfit: number;
}

/** Gauss points along each side of a face, as published. */
const FACE_POINTS = 15;
/** The sphere's radius over its centre's distance from the nearest station or face, as published. */
const CLEARANCE = 0.8;
/** Even exact data bear no singular values much below 1e-7 of the largest. */
const LOWEST_FLOOR = 1e-9;

const placeOf = ({ x, y, z }: Points, station: number): Vector => [x[station], y[station], z[station]];

export function distanceToStations({ x, y, z }: Points, [east, north, up]: Vector): number {
  let nearest = Infinity;
  for (let i = 0; i < x.length; i++) nearest = Math.min(nearest, Math.hypot(x[i] - east, y[i] - north, z[i] - up));
  return nearest;
}

export function continuationSphere(stations: Points, { box, continuation }: LevelSetSettings): Sphere {
  const centre = centreOf(box);
  const reach = Math.min(distanceToStations(stations, centre), Math.hypot(...sidesOf(box)) / 2 / CLEARANCE);
  return continuation?.sphere ?? { centre, radius: CLEARANCE * reach };
}

/** Gauss points on the six faces, and the area that each stands for. */
export function facePoints(box: Bounds, count = FACE_POINTS): { stations: Points; areas: number[] } {
  const { nodes, weights } = gaussLegendre(count);
  const [low, sides] = [lowCorner(box), sidesOf(box)];
  const axes: number[][] = [[], [], []];
  const areas: number[] = [];
  for (let face = 0; face < 6; face++) {
    const [normal, u, v] = [0, 1, 2].map((turn) => ((face >> 1) + turn) % 3);
    for (let point = 0; point < count * count; point++) {
      const [i, j] = [point % count, Math.floor(point / count)];
      axes[normal].push((face % 2 ? highCorner(box) : low)[normal]);
      axes[u].push(low[u] + sides[u] * nodes[i]);
      axes[v].push(low[v] + sides[v] * nodes[j]);
      areas.push(sides[u] * sides[v] * weights[i] * weights[j]);
    }
  }
  return { stations: { x: axes[0], y: axes[1], z: axes[2] }, areas };
}

/** The box, widened where it would cut the sphere. */
function enclosure(box: Bounds, { centre, radius }: Sphere): Bounds {
  return boundsBetween(
    alongAxes((axis) => Math.min(lowCorner(box)[axis], centre[axis] - radius / CLEARANCE)),
    alongAxes((axis) => Math.max(highCorner(box)[axis], centre[axis] + radius / CLEARANCE)),
  );
}

async function weightedColumns(problem: LevelSetProblem, sphere: Sphere, task: Task): Promise<Float64Array[]> {
  const { stations, components, errors } = problem;
  const count = stations.x.length;
  const pace = pacer({ signal: task.signal });
  const columns = Array.from({ length: LAYER_TERMS }, () => new Float64Array(errors.length));
  for (let station = 0; station < count; station++) {
    const gradients = layerGradients(sphere, placeOf(stations, station));
    for (const [index, component] of components.entries()) {
      const [[axis, sign], row] = [directionOf(component), index * count + station];
      for (let term = 0; term < LAYER_TERMS; term++) columns[term][row] = (sign * gradients[axis][term]) / errors[row];
    }
    await pace(0);
  }
  return columns;
}

/** χ² after 0, 1, 2, … terms. */
function misfitsOf(terms: readonly SingularTerm[], total: number): number[] {
  const misfits = [total];
  for (const [index, { projection }] of terms.entries()) misfits.push(Math.max(0, misfits[index] - projection ** 2));
  return misfits;
}

/** The fewest terms that fit the data to their errors or, if none do, to the scatter that all terms leave. */
function fewestTerms(misfits: readonly number[], values: number): number {
  const spare = values - (misfits.length - 1);
  const variance = Math.max(1, spare > 0 ? misfits[misfits.length - 1] / spare : 1);
  const enough = misfits.findIndex((misfit) => misfit <= variance * (values + Math.sqrt(2 * values)));
  return enough < 0 ? misfits.length - 1 : Math.max(1, enough);
}

/** Gravity vectors on six faces. Their `errors` only weigh each by its area. */
export async function continueData(
  problem: LevelSetProblem,
  settings: LevelSetSettings,
  task: Task,
): Promise<Continued> {
  const sphere = continuationSphere(problem.stations, settings);
  const data = problem.observed.map((value, i) => value / problem.errors[i]);
  const total = data.reduce((sum, value) => sum + value * value, 0);
  const given = settings.continuation?.singularValues;
  // A term that is weaker than the noise by this much would need a huge layer to show in the data.
  const floor = given ? LOWEST_FLOOR : Math.max(LOWEST_FLOOR, 1e-3 / Math.sqrt(total));
  const terms = await singularTerms(await weightedColumns(problem, sphere, task), data, floor, task);
  const misfits = misfitsOf(terms, total);
  const singularValues = Math.min(terms.length, given ?? fewestTerms(misfits, data.length));
  const layer = solutionOf(terms.slice(0, singularValues), LAYER_TERMS);

  const { stations, areas } = facePoints(enclosure(settings.box, sphere));
  const observed = new Float64Array(3 * areas.length);
  for (const station of areas.keys()) {
    const gradients = layerGradients(sphere, placeOf(stations, station));
    for (const [axis, sign] of GRAVITY_COMPONENTS.map(directionOf)) {
      observed[axis * areas.length + station] =
        sign * gradients[axis].reduce((sum, g, term) => sum + g * layer[term], 0);
    }
  }
  const errors = observed.map((_, i) => areas[i % areas.length] ** -0.5);
  const misfit = misfits[singularValues] / data.length;
  return { stations, components: GRAVITY_COMPONENTS, observed, errors, singularValues, misfit };
}
