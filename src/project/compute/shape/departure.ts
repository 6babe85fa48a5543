/** Where a harmonic series departs from the body's true field. Spin plays no part: it adds the same to both. */
import { range } from "d3";
import type { GridNodes } from "../../../data/grid.ts";
import { asPoints, type Points } from "../../../data/stations.ts";
import { RADIANS_PER_DEGREE } from "../../../geodesy/units.ts";
import { subtask, type Task } from "../../../numerics/task.ts";
import type { ComparisonRequest, SeriesRequest } from "../../shape/request.ts";
import type { Departure, DepartureProfile, Size, SphereDeparture, SurfaceDeparture } from "../../shape/results.ts";
import type { Session } from "../session.ts";
import { BodySums, type Places } from "./sums.ts";
import { surfacePlaces } from "./surface.ts";
import { spread } from "./thinning.ts";

/** Degrees between the map's nodes. */
const STEPS = { coarse: 12, fine: 3 };
/** Of the profile's spheres, in Brillouin radii. */
const PROFILE_RADII = [0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.35, 1.5, 1.75, 2, 2.25];
const PLACES_PER_SPHERE = 400;
const GOLDEN_ANGLE = 180 * (3 - Math.sqrt(5));

/** One value a place, and NaN for those inside the body. */
export interface Differences {
  /** Of Δg, mGal. */
  readonly length: Float64Array;
  readonly ratio: Float64Array;
  /** Towards the origin, mGal. */
  readonly radial: Float64Array;
}

export async function differences(
  sums: BodySums,
  series: SeriesRequest,
  places: Places,
  task: Task,
): Promise<Differences> {
  const own = await sums.field(places, subtask(task, 0, 2));
  const other = await sums.series(series, places, subtask(task, 1, 2));
  const [[, east, north, down], [, ...theirs]] = [own, other].map(({ fields }) => fields.map(({ values }) => values));
  const [length, ratio, radial] = range(3).map(() => new Float64Array(east.length));
  const { x, y, z } = places.points;
  for (let i = 0; i < east.length; i++) {
    const [u, v, w] = [theirs[0][i] - east[i], theirs[1][i] - north[i], down[i] - theirs[2][i]];
    length[i] = Math.hypot(u, v, w);
    ratio[i] = length[i] / Math.hypot(east[i], north[i], down[i]);
    radial[i] = -(u * x[i] + v * y[i] + w * z[i]) / Math.hypot(x[i], y[i], z[i]);
  }
  if (places.kind !== "surface") for (const i of own.buried ?? []) length[i] = ratio[i] = radial[i] = Number.NaN;
  return { length, ratio, radial };
}

function sizeOf(values: Float64Array, areas?: Float64Array): Size {
  const peak = values.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
  let [squares, area] = [0, 0];
  for (const [i, value] of values.entries()) {
    if (Number.isNaN(value)) continue;
    // A series that diverges can pass what may be squared.
    squares += (areas?.[i] ?? 1) * (value / (peak || 1)) ** 2;
    area += areas?.[i] ?? 1;
  }
  return area > 0 ? { rms: peak * Math.sqrt(squares / area), peak } : { rms: Number.NaN, peak: Number.NaN };
}

function departureOf({ length, ratio }: Omit<Differences, "radial">, areas: Float64Array): Departure {
  return { length: sizeOf(length, areas), ratio: sizeOf(ratio, areas) };
}

/** @param places - longitude and latitude in degrees, and the radius */
function cartesian({ x: longitudes, y: latitudes, z: radii }: Points): Points {
  const axis = (part: (lon: number, lat: number) => number): Float64Array =>
    Float64Array.from(radii, (r, i) => r * part(longitudes[i] * RADIANS_PER_DEGREE, latitudes[i] * RADIANS_PER_DEGREE));
  return {
    x: axis((lon, lat) => Math.cos(lat) * Math.cos(lon)),
    y: axis((lon, lat) => Math.cos(lat) * Math.sin(lon)),
    z: axis((_, lat) => Math.sin(lat)),
  };
}

export function spherePlaces(radius: number, step = STEPS.fine): Places & { nodes: GridNodes; areas: Float64Array } {
  const nodes = {
    west: step / 2 - 180,
    south: step / 2 - 90,
    stepX: step,
    stepY: step,
    columns: 360 / step,
    rows: 180 / step,
  };
  const angles = asPoints({ ...nodes, height: radius });
  const areas = Float64Array.from(angles.y, (latitude) => Math.cos(latitude * RADIANS_PER_DEGREE));
  return { kind: "sphere", key: [radius, step], points: cartesian(angles), nodes, areas };
}

export function surfaceDeparture(
  session: Session,
  { body, series }: ComparisonRequest,
  task: Task,
): Promise<SurfaceDeparture> {
  return session.withEngine(async (engine) => {
    const sums = await BodySums.of(session, engine, body, task);
    const places = await surfacePlaces(sums, body, task);
    const found = await differences(sums, series, places, task);
    const [length, ratio] = [found.length, found.ratio].map((values) => spread(places.thinning, values));
    return { ...departureOf({ length, ratio }, places.skin.areas), meshKey: places.meshKey, ratios: ratio };
  });
}

export function sphereDeparture(
  session: Session,
  { body, series, radius, mayBeCoarse = false }: ComparisonRequest & { radius: number; mayBeCoarse?: boolean },
  task: Task,
): Promise<SphereDeparture> {
  return session.withEngine(async (engine) => {
    const sums = await BodySums.of(session, engine, body, task);
    const fine = spherePlaces(radius);
    const isCoarse = mayBeCoarse && !sums.knows(fine);
    const places = isCoarse ? spherePlaces(radius, STEPS.coarse) : fine;
    const found = await differences(sums, series, places, task);
    const map = { ...places.nodes, values: found.radial };
    return { ...departureOf(found, places.areas), radius, map, radial: sizeOf(found.radial, places.areas), isCoarse };
  });
}

export function departureProfile(
  session: Session,
  { body, series }: ComparisonRequest,
  task: Task,
): Promise<DepartureProfile> {
  return session.withEngine(async (engine) => {
    const sums = await BodySums.of(session, engine, body, task);
    const radii = PROFILE_RADII.map((share) => share * sums.brillouinRadius);
    // A Fibonacci lattice gives each place the same area.
    const turns = radii.flatMap(() => range(PLACES_PER_SPHERE));
    const points = cartesian({
      x: turns.map((turn) => turn * GOLDEN_ANGLE),
      y: turns.map((turn) => Math.asin((2 * turn + 1) / PLACES_PER_SPHERE - 1) / RADIANS_PER_DEGREE),
      z: turns.map((_, index) => radii[Math.floor(index / PLACES_PER_SPHERE)]),
    });
    const { ratio } = await differences(sums, series, { kind: "profile", key: radii, points }, task);
    const ratios = radii.map((_, index) =>
      sizeOf(ratio.subarray(index * PLACES_PER_SPHERE, (index + 1) * PLACES_PER_SPHERE)),
    );
    return { radii, ratios };
  });
}
