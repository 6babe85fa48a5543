/** Lu, Leung and Qian's unit cube, scaled to a kilometre, with bodies in it and data round it. */
import { randomLcg, randomNormal } from "d3";
import { facePoints } from "../../src/inversion/level-set/continuation.ts";
import { coordinateOf, latticeOf, nodeCount } from "../../src/inversion/level-set/lattice.ts";
import { filling } from "../../src/inversion/level-set/motion.ts";

export const VECTOR = ["g_e", "g_n", "g_z"];
export const CUBE = { west: 0, east: 1000, south: 0, north: 1000, bottom: 0, top: 1000 };
export const SETTINGS = { box: CUBE, divisions: 32, density: 500, mostIterations: 400 };

export const sixFaces = (count = 15, box = CUBE) => facePoints(box, count).stations;

export function topFace() {
  const { x, y, z } = sixFaces();
  return { x: x.slice(-225), y: y.slice(-225), z: z.slice(-225) };
}

/** @param depth - how far a place lies inside the bodies, m */
export function levelsOf(depth, settings = SETTINGS) {
  const lattice = latticeOf(settings);
  return new Float64Array(nodeCount(lattice)).map(
    (_, node) => depth([0, 1, 2].map((axis) => coordinateOf(lattice, node, axis))) / lattice.spacing,
  );
}

export const inSpheres = (spheres) => (place) =>
  Math.max(...spheres.map(({ centre, radius }) => radius - Math.hypot(...place.map((at, axis) => at - centre[axis]))));

export const TWO_SPHERES = [300, 700].map((at) => ({ centre: [at, at, at], radius: 100 }));

export const sphereMasses = (spheres, density) =>
  spheres.map(({ centre, radius }) => [...centre, (4 / 3) * Math.PI * radius ** 3 * density]);

export function nodeMasses(levels, settings = SETTINGS) {
  const lattice = latticeOf(settings);
  const cell = settings.density * lattice.spacing ** 3;
  return [...levels.keys()]
    .filter((node) => filling(levels[node]) > 0)
    .map((node) => [...[0, 1, 2].map((axis) => coordinateOf(lattice, node, axis)), cell * filling(levels[node])]);
}

/** Newton's law in mGal, one component after another, with g_z down. */
export function newton(masses, { x, y, z }, components = VECTOR) {
  const field = new Float64Array(3 * x.length);
  for (const [east, north, up, mass] of masses) {
    for (let i = 0; i < x.length; i++) {
      const [toEast, toNorth, down] = [east - x[i], north - y[i], z[i] - up];
      const pull = (6.6743e-6 * mass) / Math.sqrt(toEast ** 2 + toNorth ** 2 + down ** 2) ** 3;
      field[i] += pull * toEast;
      field[x.length + i] += pull * toNorth;
      field[2 * x.length + i] += pull * down;
    }
  }
  const part = (name) => field.subarray(VECTOR.indexOf(name) * x.length).subarray(0, x.length);
  return Float64Array.from(components.flatMap((name) => [...part(name)]));
}

/** Errors are `share` of each value plus `floor` of the peak. Without a seed no noise is added. */
export function problemOf(masses, stations, { components = VECTOR, share = 0, floor = 1e-3, seed = 0 } = {}) {
  const clean = newton(masses, stations, components);
  const peak = Math.max(...clean.map(Math.abs));
  const errors = clean.map((value) => share * Math.abs(value) + floor * peak);
  const noise = randomNormal.source(randomLcg(seed))();
  return { stations, components, errors, observed: clean.map((value, i) => value + (seed ? errors[i] * noise() : 0)) };
}

/** Intersection over union of the nodes inside. */
export function overlap(first, second) {
  const count = (holds) => first.filter((level, node) => holds(level > 0, second[node] > 0)).length;
  return count((a, b) => a && b) / count((a, b) => a || b);
}

export const BALL = [{ centre: [420, 560, 610], radius: 190 }];

/** Of 500 kg/m³, seen in 1% noise from 96 stations round it. */
export const ballProblem = () => problemOf(sphereMasses(BALL, 500), sixFaces(4), { floor: 0.01, seed: 0.7 });

/** The same as rows of easting, northing, upward, g_e, g_n, g_z and the error. */
export function vectorRows() {
  const {
    stations: { x, y, z },
    observed,
    errors,
  } = ballProblem();
  return x.map((_, i) => [x[i], y[i], z[i], ...[0, 1, 2].map((axis) => observed[axis * x.length + i]), errors[i]]);
}
