/** Checks a level-set inversion, and says how it will be done. */
import type { Vector } from "../../data/magnetism.ts";
import { G, MGAL } from "../../geodesy/units.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Plan } from "../solver.ts";
import { continuationSphere, distanceToStations } from "./continuation.ts";
import { type Lattice, latticeOf, nodeCount, startingSphere } from "./lattice.ts";
import { directionOf } from "./node-field.ts";
import {
  centreOf,
  FEWEST_DIVISIONS,
  highCorner,
  ITERATIONS_PER_ROUND,
  type LevelSetProblem,
  type LevelSetSettings,
  lowCorner,
  type Sphere,
  sidesOf,
} from "./problem.ts";
import { LAYER_TERMS } from "./single-layer.ts";
import { isOneSided, offsetsIn, reachOf } from "./usual-box.ts";

const SIDE_NAMES = ["west and east", "south and north", "bottom and top"];
const FEWEST_VALUES = 4;
const BYTES = { perNode: 160, perStation: 400 };

const metres = (length: number): number => Number(length.toFixed(Math.abs(length) < 100 ? 2 : 1));
const placeName = (place: Vector): string => `(${place.map(metres).join(", ")}) m`;
const sphereName = ({ centre, radius }: Sphere): string => `radius ${metres(radius)} m about ${placeName(centre)}`;

function checkData({ stations: { x, y, z }, components, observed, errors }: LevelSetProblem): void {
  const count = components.length * x.length;
  if (observed.length !== count || errors.length !== count) {
    throw new InputError(`The stations need ${count} values and errors, not ${observed.length} and ${errors.length}.`);
  }
  if (count < FEWEST_VALUES) {
    throw new InputError(`A body's mass and place take at least ${FEWEST_VALUES} values, and there are ${count}.`);
  }
  for (let i = 0; i < count; i++) {
    const station = i % x.length;
    const name = (): string => `${components[Math.floor(i / x.length)]} at station ${station + 1}`;
    if (!Number.isFinite(observed[i] + x[station] + y[station] + z[station])) {
      throw new InputError(`The value or position of ${name()} is no number. Leave that station out.`);
    }
    if (!(errors[i] > 0 && errors[i] < Infinity)) {
      throw new InputError(`The error of ${name()} is ${errors[i]}. Every error must be above 0.`);
    }
  }
}

function checkSettings({ density, box, divisions, mostIterations }: LevelSetSettings): void {
  if (!Number.isFinite(density) || density === 0) {
    throw new InputError(`The density contrast is ${density} kg/m³. Give that of the bodies: negative for light ones.`);
  }
  for (const [axis, side] of sidesOf(box).entries()) {
    if (side > 0 && side < Infinity) continue;
    throw new InputError(
      `The box's ${SIDE_NAMES[axis]} are ${lowCorner(box)[axis]} and ${highCorner(box)[axis]} m, but the first must be the lower. Heights are positive up.`,
    );
  }
  const fewest = Math.ceil((FEWEST_DIVISIONS * Math.max(...sidesOf(box))) / Math.min(...sidesOf(box)) - 1e-9);
  if (!Number.isInteger(divisions) || divisions < fewest) {
    throw new InputError(
      `The box's shortest side needs ${FEWEST_DIVISIONS} steps of the grid, which takes ${fewest} divisions of its longest, not ${divisions}. Use more, or a less flat box.`,
    );
  }
  if (!(mostIterations >= ITERATIONS_PER_ROUND && mostIterations < Infinity)) {
    throw new InputError(`Allow at least ${ITERATIONS_PER_ROUND} iterations, not ${mostIterations}.`);
  }
}

function checkPlaces({ stations }: LevelSetProblem, settings: LevelSetSettings, { spacing }: Lattice): void {
  const { x, y, z } = stations;
  const { box, continuation } = settings;
  const inside = Array.from(x, (_, i) => i).filter((i) => reachOf(offsetsIn(box, stations, i)) < 1 - 1e-6);
  if (inside.length > 0) {
    const lowest = inside.reduce((low, i) => (z[i] < z[low] ? i : low));
    throw new InputError(
      `The box holds ${inside.length} of the ${x.length} stations, the lowest at ${placeName([x[lowest], y[lowest], z[lowest]])}. Stations must lie on or outside it: lower its top, or make it smaller.`,
    );
  }
  const start = startingSphere(settings);
  const isWithin = start.centre.every((at, axis) => at > lowCorner(box)[axis] && at < highCorner(box)[axis]);
  if (!isWithin || !(start.radius >= spacing && start.radius <= Math.min(...sidesOf(box)))) {
    throw new InputError(
      `The starting sphere, of ${sphereName(start)}, needs its centre inside the box, and a radius from ${metres(spacing)} to ${metres(Math.min(...sidesOf(box)))} m.`,
    );
  }
  if (!continuation) return;
  const { singularValues = 1 } = continuation;
  if (!Number.isInteger(singularValues) || singularValues < 1 || singularValues > LAYER_TERMS) {
    throw new InputError(`The continuation keeps from 1 to ${LAYER_TERMS} singular values, not ${singularValues}.`);
  }
  const sphere = continuationSphere(stations, settings);
  const room = distanceToStations(stations, sphere.centre);
  if (!(sphere.radius > 0 && sphere.radius < room)) {
    throw new InputError(
      `The continuation's sphere, of ${sphereName(sphere)}, must stay clear of the stations, of which the nearest is ${metres(room)} m from its centre.`,
    );
  }
}

/** The point mass in the middle of the box that fits best; kg. */
export function roughMass({ stations, components, observed, errors }: LevelSetProblem, centre: Vector): number {
  const places = [stations.x, stations.y, stations.z];
  let [along, squared] = [0, 0];
  for (let i = 0; i < observed.length; i++) {
    const [axis, sign] = directionOf(components[Math.floor(i / stations.x.length)]);
    const toMass = centre.map((at, k) => at - places[k][i % stations.x.length]);
    const unit = (sign * G * toMass[axis]) / (MGAL * Math.hypot(...toMass) ** 3 * errors[i]);
    along += (unit * observed[i]) / errors[i];
    squared += unit * unit;
  }
  return along / squared;
}

function doubtsOf(problem: LevelSetProblem, { box, density, continuation }: LevelSetSettings): string[] {
  const [width, length, height] = sidesOf(box);
  const share = roughMass(problem, centreOf(box)) / (density * width * length * height);
  const [sought, seen] = density > 0 ? ["positive", "deficit"] : ["negative", "excess"];
  return [
    share < 0 &&
      `The density contrast is ${sought}, but the data look like a mass ${seen}. Check its sign, that g_z points down, and that no regional field is left.`,
    Math.abs(density) < 10 && `The density contrast is ${density} kg/m³. If g/cm³ are meant, multiply it by 1000.`,
    share > 1 &&
      "Even a full box would hold too little mass for these data. Raise the contrast, or take off a regional field.",
    continuation &&
      !isOneSided(problem.stations, box) &&
      "The stations reach round the box, so they need no continuation.",
  ].filter((doubt) => typeof doubt === "string");
}

export function planLevelSet(problem: LevelSetProblem, settings: LevelSetSettings): Plan {
  checkData(problem);
  checkSettings(settings);
  const lattice = latticeOf(settings);
  checkPlaces(problem, settings, lattice);
  const { stations, components, observed } = problem;
  const { box, density, continuation } = settings;
  const layerBytes = continuation ? 8 * LAYER_TERMS * (observed.length + LAYER_TERMS) : 0;
  return {
    bytes: BYTES.perNode * nodeCount(lattice) + BYTES.perStation * stations.x.length + layerBytes,
    notes: {
      method: `level set of contrast ${density} kg/m³, in rounds of ${ITERATIONS_PER_ROUND} iterations`,
      data: `${components.join(", ")} at ${stations.x.length} stations ${isOneSided(stations, box) ? "above" : "round"} the box`,
      box: `${placeName(lowCorner(box))} to ${placeName(highCorner(box))}`,
      cells: `${lattice.shape.join(" × ")} cubes of ${metres(lattice.spacing)} m`,
      start: `a sphere of ${sphereName(startingSphere(settings))}`,
      ...(continuation && { continuation: `from a sphere of ${sphereName(continuationSphere(stations, settings))}` }),
    },
    warnings: doubtsOf(problem, settings),
  };
}
