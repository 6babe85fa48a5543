/** A body by Conv-Gauss-FFT and by quadrature, checked at a few stations against a far more accurate sum. */
import { asPoints, pickStations } from "../../data/stations.ts";
import type { Engine } from "../../engine/engine.ts";
import { subtask, type Task } from "../../numerics/task.ts";
import { type KernelRequest, type KernelSums, usesTensor } from "../kernel.ts";
import { type ExactBody, exactSums } from "./exact/exact-sums.ts";
import type { Mass } from "./mass.ts";
import { Pace } from "./pace.ts";
import { ordersOf } from "./point-field.ts";
import { BodyQuadrature } from "./quadrature/body-quadrature.ts";
import { quadratureSums } from "./quadrature/quadrature-sums.ts";
import { findSmoothPieces } from "./quadrature/smooth-pieces.ts";
import { fftRoutes, type Route } from "./routes.ts";

/** What a tolerance of 0 means to a numerical method, and the least that rounding lets it reach. */
const DEFAULT_TOLERANCE = 1e-6;
const FINEST = { cpu: 1e-12, gpu: 1e-5 };

/** The errors of many pieces add up, so each aims at this share of the tolerance. The check aims lower still. */
const AIM = 0.1;
const CHECK_AIM = 0.003;
/** Each route is checked at so many of its stations nearest the surface, and as many others. */
const PROBES = 6;
/** A field that vanishes by symmetry is measured against this share of the size that it could have. */
const FAINTEST = 1e-3;

function pickProbes(members: readonly number[], distances: Float64Array): number[] {
  let nearest: number[] = [];
  for (const i of members) {
    if (nearest.length === PROBES && Math.abs(distances[i]) >= Math.abs(distances[nearest[PROBES - 1]])) continue;
    nearest = [...nearest, i].sort((a, b) => Math.abs(distances[a]) - Math.abs(distances[b])).slice(0, PROBES);
  }
  const close = members.filter((i) => distances[i] <= 2 * Math.abs(distances[nearest[0]]));
  // Golden steps do not fall into line with the rows of a grid.
  const spread = [close, members].flatMap((among) =>
    nearest.map((_, n) => among[Math.floor((((n + 1) * 0.618034) % 1) * among.length)]),
  );
  return [...new Set([...nearest, ...spread])];
}

/**
 * @param exact - the same body, if it has an exact way
 * @param singular - stations whose tensor does not count
 */
export async function numericalSums(
  engine: Engine,
  mass: Mass,
  exact: ExactBody | undefined,
  request: KernelRequest,
  singular: ReadonlySet<number>,
  task: Task,
): Promise<Pick<KernelSums, "values" | "method" | "warnings">> {
  const { kernels } = request;
  const tolerance = Math.max(request.tolerance || DEFAULT_TOLERANCE, FINEST.cpu);
  const stations = asPoints(request.stations);
  const points = mass.fromMap(stations);
  const distances = mass.distances(points);
  const smooth = await findSmoothPieces(mass, CHECK_AIM * tolerance, new Pace(task));
  const clearance = distances.reduce((least, distance) => Math.min(least, distance));
  const quadrature = new BodyQuadrature(mass, smooth, ordersOf(kernels), clearance);
  const directly = (on: Engine, members: readonly number[], accuracy: number, step: Task): Promise<Float64Array[]> => {
    const some = pickStations(stations, members);
    if (exact) return exactSums(on, exact, { stations: some, kernels, tolerance: 0 }, step);
    return quadratureSums(on, quadrature, some, kernels, accuracy, step);
  };

  const routes: Route[] =
    request.method === "direct" ? [] : fftRoutes(quadrature, request, points, distances, AIM * tolerance);
  const isTaken = new Uint8Array(distances.length);
  for (const { members } of routes) for (const station of members) isTaken[station] = 1;
  const rest = [...isTaken.keys()].filter((station) => !isTaken[station]);
  if (rest.length > 0) {
    const method = exact?.method ?? "adaptive quadrature of a body";
    routes.push({ members: rest, method, sum: (on, step) => directly(on, rest, AIM * tolerance, step) });
  }
  const values = kernels.map(() => new Float64Array(distances.length));
  for (const [index, { members, sum }] of routes.entries()) {
    const sums = await sum(engine, subtask(task, index, routes.length));
    for (const [k, own] of sums.entries()) for (let i = 0; i < own.length; i++) values[k][members[i]] = own[i];
  }

  const probes = routes.flatMap(({ members }) => pickProbes(members, distances));
  const expected = await directly(engine.exact, probes, CHECK_AIM * tolerance, { signal: task.signal });
  const error = Math.max(
    ...kernels.map((kernel, k) => {
      const skipped = usesTensor(kernel) ? singular : new Set();
      const peak = values[k].reduce((most, value, i) => (skipped.has(i) ? most : Math.max(most, Math.abs(value))), 0);
      const misses = probes.map((station, i) =>
        skipped.has(station) ? 0 : Math.abs(values[k][station] - expected[k][i]),
      );
      return Math.max(...misses) / Math.max(peak, FAINTEST * quadrature.likelySize(kernel), Number.MIN_VALUE);
    }),
  );
  const method = [...new Set(routes.map((route) => route.method))].join(", and ");
  if (error <= (request.tolerance ? tolerance : Math.max(tolerance, FINEST[engine.backend]))) return { values, method };
  const remedy =
    routes[0].remedy ??
    (tolerance < FINEST[engine.backend]
      ? "The GPU's single precision allows no more: use the CPU."
      : "Its formula changes too abruptly: model each side of a jump as a body of its own.");
  const warning = `A body's field is off by about ${error.toExponential(0)} of its peak, more than the tolerance of ${tolerance.toExponential(0)}. ${remedy}`;
  return { values, method, warnings: [warning] };
}
