/** Decides, for a body without an exact way or on demand, which stations go by Conv-Gauss-FFT. */
import { isLevelGrid, type Points } from "../../data/stations.ts";
import type { Engine } from "../../engine/engine.ts";
import type { Task } from "../../numerics/task.ts";
import type { KernelRequest } from "../kernel.ts";
import { BAND_OVERHEAD, bandSums, bandWork, interpolate } from "./fft/band-sums.ts";
import { type Band, findZones, gridBand, gridThrough, scatteredBand, type Zone } from "./fft/bands.ts";
import { samplingLattice } from "./fft/choose-lattice.ts";
import { sampledSums } from "./fft/sampled-sums.ts";
import type { BodyQuadrature } from "./quadrature/body-quadrature.ts";
import { quadratureWork } from "./quadrature/quadrature-sums.ts";
import { turnKernel } from "./turn-kernel.ts";

/** Some of the stations, and how they are computed. */
export interface Route {
  readonly members: readonly number[];
  /** For people to read: its name, and what to do if it misses the tolerance. */
  readonly method: string;
  readonly remedy?: string;
  /** For each kernel, one value a member. */
  sum(engine: Engine, task: Task): Promise<Float64Array[]>;
}

/** Scattered stations nearer than this share of the body's radius would need too fine a grid. */
const NEAREST = 0.02;
/** Even on demand, a band of scattered stations takes no more work than this: a few seconds. */
const MAX_BAND_WORK = 1e9;
/** No zone is computed more coarsely than this share of its own field, however faint that is. */
const COARSEST = 1e-3;
/** By the order of the derivative: how much more than the potential's Chebyshev terms a lattice leaves, as measured. */
const EXCESS = [0.5, 1, 8];

/**
 * @param points - the stations on the axes of the mass
 * @param distances - theirs from the body
 */
export function fftRoutes(
  quadrature: BodyQuadrature,
  request: KernelRequest,
  points: Points,
  distances: Float64Array,
  accuracy: number,
): Route[] {
  const { mass } = quadrature;
  const excess = EXCESS[quadrature.orders[1]];
  const isForced = request.method === "fft";
  const kernels = request.kernels.map((kernel) => turnKernel(kernel, mass.frame));
  const directWork = ({ members }: Zone): number => {
    const some = [1, 3, 5, 7].map((eighth) => members[Math.floor((eighth * members.length) / 8)]);
    return (
      members.length * some.reduce((sum, i) => sum + quadratureWork(quadrature, points, i, accuracy) / some.length, 0)
    );
  };
  const toRoute = (band: Band, method: string): Route => ({
    members: band.members,
    method,
    sum: (engine, task) => bandSums(engine, quadrature, band, points, kernels, task),
  });

  const all = { members: [...distances.keys()], clearance: distances.reduce((least, d) => Math.min(least, d)) };
  const isOwnGrid = mass.dimensions === 3 && isLevelGrid(request.stations);
  const grid = isOwnGrid ? request.stations : isForced ? gridThrough(points) : undefined;
  const whole = grid && all.clearance > 0 ? gridBand(mass, all, grid, accuracy / excess) : undefined;
  if (whole && isForced) return [toRoute(whole, "Conv-Gauss-FFT")];
  if (grid && isForced) {
    const lattice = samplingLattice(mass, grid, grid.height, accuracy);
    const sum: Route["sum"] = async (engine, task) => {
      const fields = await sampledSums(engine, mass, lattice, grid.height, kernels, task);
      const nodes = { grid, heights: [grid.height], stencil: 1, members: all.members };
      return fields.map((field) => interpolate([field], nodes, points));
    };
    const remedy = "The FFT is coarse where stations touch or nearly touch the body: leave the method open.";
    return [{ members: all.members, method: "Conv-Gauss-FFT", remedy, sum }];
  }

  let zonedWork = 0;
  const routes = findZones(points, distances, NEAREST * mass.radius).flatMap((zone) => {
    const rival = isForced ? MAX_BAND_WORK : directWork(zone);
    const own = Math.min(Math.max(accuracy, COARSEST), accuracy / quadrature.faintness(zone.clearance));
    const band = rival > BAND_OVERHEAD ? scatteredBand(mass, zone, points, own / excess) : undefined;
    const work = band ? bandWork(band, isForced ? 1 : kernels.length) : Infinity;
    zonedWork += Math.min(work, rival);
    return band && work < rival ? [toRoute(band, "Conv-Gauss-FFT on several levels")] : [];
  });
  return whole && bandWork(whole, kernels.length) < zonedWork ? [toRoute(whole, "Conv-Gauss-FFT")] : routes;
}
