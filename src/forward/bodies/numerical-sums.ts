/** A body by Conv-Gauss-FFT and by quadrature, checked at a few stations against a far more accurate sum. */
import { asPoints, pickStations } from "../../data/stations.ts";
import type { Engine } from "../../engine/engine.ts";
import { subtask, type Task } from "../../numerics/task.ts";
import { type KernelRequest, type KernelSums, usesTensor } from "../kernel.ts";
import { type ExactBody, exactSums } from "./exact/exact-sums.ts";
import type { Mass } from "./mass.ts";
import { Pace } from "./pace.ts";
import { ordersOf } from "./point-field.ts";
import { errorAtProbes, pickProbes } from "./probes.ts";
import { BodyQuadrature } from "./quadrature/body-quadrature.ts";
import { quadratureSums } from "./quadrature/quadrature-sums.ts";
import { findSmoothPieces } from "./quadrature/smooth-pieces.ts";
import { fftRoutes, type Route } from "./routes.ts";

/** What a tolerance of 0 means to a numerical method, and the least that rounding lets it reach. */
const DEFAULT_TOLERANCE = 1e-6;
const FINEST = { cpu: 1e-12, gpu: 1e-5 };
/** The errors of many pieces add up, so each aims at a share of the tolerance: at first, after a miss, and to check. */
const AIM = { first: 0.3, again: 0.03, check: 0.01 };
/** A field that vanishes by symmetry is measured against this share of the size that it could have. */
const FAINTEST = 0.02;

function stationsLeftBy(routes: readonly Route[], count: number): number[] {
  const isTaken = new Uint8Array(count);
  for (const { members } of routes) for (const station of members) isTaken[station] = 1;
  const rest: number[] = [];
  for (let station = 0; station < count; station++) if (!isTaken[station]) rest.push(station);
  return rest;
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
  singular: readonly number[],
  task: Task,
): Promise<Pick<KernelSums, "values" | "method" | "warnings">> {
  const { kernels } = request;
  const tolerance = Math.max(request.tolerance || DEFAULT_TOLERANCE, FINEST.cpu);
  const stations = asPoints(request.stations);
  const points = mass.fromMap(stations);
  const distances = mass.distances(points);
  const smooth = await findSmoothPieces(mass, AIM.check * tolerance, new Pace(task));
  const clearance = distances.reduce((least, distance) => Math.min(least, distance));
  const quadrature = new BodyQuadrature(mass, smooth, ordersOf(kernels), clearance);
  const values = kernels.map(() => new Float64Array(distances.length));

  const directly = (members: readonly number[], accuracy: number): Route => ({
    members,
    method: exact?.method ?? "adaptive quadrature of a body",
    sum: (on, step) => {
      const some = pickStations(stations, members);
      if (exact) return exactSums(on, exact, { stations: some, kernels, tolerance: 0 }, step);
      return quadratureSums(on, quadrature, some, kernels, accuracy, step);
    },
  });

  const attempt = async (accuracy: number, step: Task): Promise<{ routes: Route[]; error: number }> => {
    const routes = request.method === "direct" ? [] : fftRoutes(quadrature, request, points, distances, accuracy);
    const rest = stationsLeftBy(routes, distances.length);
    if (rest.length > 0) routes.push(directly(rest, accuracy));
    for (const [index, { members, sum }] of routes.entries()) {
      const sums = await sum(engine, subtask(step, index, routes.length));
      for (const [k, own] of sums.entries()) for (let i = 0; i < own.length; i++) values[k][members[i]] = own[i];
    }
    const probes = routes.flatMap(({ members }) => pickProbes(members, distances));
    const expected = await directly(probes, AIM.check * tolerance).sum(engine.exact, { signal: task.signal });
    const errors = kernels.map((kernel, k) =>
      errorAtProbes(
        values[k],
        probes,
        expected[k],
        usesTensor(kernel) ? singular : [],
        FAINTEST * quadrature.likelySize(kernel),
      ),
    );
    return { routes, error: Math.max(...errors) };
  };

  let { routes, error } = await attempt(AIM.first * tolerance, task);
  const allowed = request.tolerance ? tolerance : Math.max(tolerance, FINEST[engine.backend]);
  const remedies = [
    routes[0].remedy,
    !smooth.isResolved && "Its formula changes abruptly: model each side of a jump as a body of its own.",
    allowed < FINEST[engine.backend] && "Use the CPU for more than single precision.",
  ].filter(Boolean);
  if (error > allowed && remedies.length === 0) {
    ({ routes, error } = await attempt(AIM.again * tolerance, { signal: task.signal }));
  }
  const method = [...new Set(routes.map((route) => route.method))].join(", and ");
  if (error <= allowed) return { values, method };
  const miss = `A body's field is off by about ${error.toExponential(0)} of its peak, more than the tolerance of ${allowed.toExponential(0)}.`;
  return { values, method, warnings: [[miss, ...remedies].join(" ")] };
}
