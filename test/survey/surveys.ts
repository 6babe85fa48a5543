// Made-up surveys, closed-form fields and the context that steps run in.
import { asPoints } from "../../src/data/stations.ts";
import { applyStep } from "../../src/survey/apply-step.ts";
import { STEPS } from "../../src/survey/steps.ts";
import { readPath } from "../support/read.ts";

export const G = 6.6743e-11;

const files = new Map();
const readOnce = (path) => files.get(path) ?? files.set(path, readPath(path)).get(path);
const BUILT_IN = { gravity: "public/data/earth.gfc.gz", magnetic: "public/data/wmm.cof" };

/** Ids of models are paths. `terrain` is a grid in metres, or else the built-in one is used. */
export function contextOf(engine, { terrain, isGeographic = false, ...rest } = {}) {
  return {
    engine,
    model: async (id, kind) => (await readOnce(id ?? BUILT_IN[kind])).model,
    terrain: async () =>
      terrain
        ? { name: "the sample", grid: terrain, isGeographic }
        : { name: "built-in", grid: (await readOnce("public/data/topography.asc.gz")).grid, isGeographic: true },
    ...rest,
  };
}

/** Centred on the origin. */
export function nodesOf(columns, rows, stepX, stepY = stepX) {
  return { west: (-stepX * (columns - 1)) / 2, south: (-stepY * (rows - 1)) / 2, stepX, stepY, columns, rows };
}

export const stationsOf = (nodes, height = 0) => asPoints({ ...nodes, height });

export const sample = ({ x, y, z }, field) => Float64Array.from(x, (_, i) => field(x[i], y[i], z[i]));

export const gridOf = (nodes, field) => ({ ...nodes, values: sample(stationsOf(nodes), field) });

export function surveyAt(places, field, rest = {}) {
  const [x, y, z] = [0, 1, 2].map((axis) => Float64Array.from(places, (place) => place[axis] ?? 0));
  const stations = { x, y, z };
  return { stations, values: sample(stations, field), unit: "mGal", quantity: "gravity_disturbance", ...rest };
}

export function surveyOn(nodes, field, rest = {}) {
  const stations = stationsOf(nodes);
  return { stations, nodes, values: sample(stations, field), unit: "mGal", quantity: "gravity_disturbance", ...rest };
}

/** g_z in mGal. */
export const pointMass =
  ([east, north, up], mass) =>
  (x, y, z) =>
    (1e5 * G * mass * (z - up)) / Math.hypot(x - east, y - north, z - up) ** 3;

function direction([inclination, declination]) {
  const [dip, azimuth] = [inclination, declination].map((angle) => (angle * Math.PI) / 180);
  return [Math.cos(dip) * Math.sin(azimuth), Math.cos(dip) * Math.cos(azimuth), -Math.sin(dip)];
}

/** The total-field anomaly in nT of 10⁹ A m², with both directions as inclination and declination. */
export function dipole(centre, field, moment = field) {
  const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const [f, m] = [direction(field), direction(moment)];
  return (x, y, z) => {
    const r = [x - centre[0], y - centre[1], z - centre[2]];
    return (1e11 * ((3 * dot(m, r) * dot(f, r)) / dot(r, r) - dot(m, f))) / dot(r, r) ** 1.5;
  };
}

/** The largest difference where `actual` has no gap, over the largest expected value. */
export function errorWherePresent(actual, expected) {
  let [error, size] = [0, 0];
  actual.forEach((value, i) => {
    if (!Number.isNaN(value)) error = Math.max(error, Math.abs(value - expected[i]));
    size = Math.max(size, Math.abs(expected[i]));
  });
  return actual.some(Number.isFinite) ? error / size : Number.NaN;
}

/** Applies a step of that kind: its defaults, with some changed. */
export const stepper =
  (engine) =>
  (survey, kind, changes = {}, context = {}, task = {}) =>
    applyStep(survey, { ...STEPS[kind].defaults, ...changes }, contextOf(engine(), context), task);

/** Stations given as longitude, latitude and height. */
export function surveyInDegrees(places, field, rest = {}) {
  const survey = surveyAt(places, field, rest);
  return { ...survey, degrees: { longitudes: survey.stations.x, latitudes: survey.stations.y } };
}
