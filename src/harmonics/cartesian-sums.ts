/** The first, second or third derivatives of a potential along the Earth-fixed axes, in SI units. */
import { columnX } from "../data/grid.ts";
import { type Coefficients, coefficientCount, coefficientIndex } from "../data/harmonic-model.ts";
import { isLevelGrid, type Stations } from "../data/stations.ts";
import { HOST_ZONAL_DEGREE } from "../engine/jobs.ts";
import type { Ellipsoid, Geocentric } from "../geodesy/ellipsoid.ts";
import { multipleOfAngle } from "../numerics/angles.ts";
import { legendreColumn } from "../numerics/legendre.ts";
import { subtask } from "../numerics/task.ts";
import { derivativeSeries } from "./derivative-series.ts";
import { type Axis, differentiate } from "./ladder.ts";
import type { Part, Potential } from "./potential.ts";
import type { Summation } from "./radial-sums.ts";
import { arrangeStations } from "./station-rings.ts";
import { lastUsefulDegree } from "./useful-degree.ts";

export type Rank = 1 | 2 | 3;

/** The distinct components of a symmetric tensor, in the order in which they are held. */
export const COMPONENTS: Readonly<Record<Rank, readonly string[]>> = {
  1: ["x", "y", "z"],
  2: ["xx", "xy", "xz", "yy", "yz", "zz"],
  3: ["xxx", "xxy", "xxz", "xyy", "xyz", "xzz", "yyy", "yyz", "yzz", "zzz"],
};

export function componentIndex(axes: string): number {
  return COMPONENTS[axes.length as Rank].indexOf([...axes].sort().join(""));
}

/** cos λ and sin λ, for each column of a grid or each point. */
export function longitudeTable(stations: Stations): { cos: Float64Array; sin: Float64Array } {
  const angles = isLevelGrid(stations)
    ? Float64Array.from({ length: stations.columns }, (_, column) => multipleOfAngle(1, columnX(stations, column)))
    : Float64Array.from(stations.x, (longitude) => multipleOfAngle(1, longitude));
  return { cos: angles.map(Math.cos), sin: angles.map(Math.sin) };
}

/** What the engine leaves out of a derivative: that of the potential's low zonal terms, and its own low zonal terms. */
function hostSeries(
  potential: Potential,
  part: Part,
  axes: string,
  derivative: Coefficients,
  weights: Float64Array,
): Coefficients {
  const [c, s] = [0, 1].map(() => new Float64Array(coefficientCount(HOST_ZONAL_DEGREE)));
  for (const [degree, term] of potential.zonals[part].entries()) c[coefficientIndex(degree, 0)] = term;
  const host = [...axes].reduce<Coefficients>((series, axis) => differentiate(series, axis as Axis), {
    maxDegree: HOST_ZONAL_DEGREE,
    c,
    s,
  });
  for (let degree = 0; degree <= Math.min(HOST_ZONAL_DEGREE, weights.length - 1); degree++) {
    host.c[coefficientIndex(degree, 0)] += weights[degree] * derivative.c[coefficientIndex(degree, 0)];
  }
  return host;
}

const legendre = new Float64Array(HOST_ZONAL_DEGREE + 4);

/** A and B of orders 0 to 3 on one parallel. */
function lumpLowOrders({ maxDegree, c, s }: Coefficients, rank: number, place: Geocentric, ratio: number): number[] {
  const lumped = new Array<number>(8).fill(0);
  for (let order = 0; order <= rank; order++) {
    legendreColumn(order, maxDegree, place.sinLatitude, place.cosLatitude, legendre);
    for (let degree = order, power = ratio ** order; degree <= maxDegree; degree++, power *= ratio) {
      lumped[2 * order] += power * legendre[degree] * c[coefficientIndex(degree, order)];
      lumped[2 * order + 1] += power * legendre[degree] * s[coefficientIndex(degree, order)];
    }
  }
  return lumped;
}

/** The derivative of axial·z² + planar·(x² + y²): a constant, and the factors of cos λ and sin λ. */
function quadraticDerivative(axes: string, axial: number, planar: number, place: Geocentric): [number, number, number] {
  const fromAxis = 2 * planar * place.radius * place.cosLatitude;
  const constants: Record<string, number> = {
    z: 2 * axial * place.radius * place.sinLatitude,
    xx: 2 * planar,
    yy: 2 * planar,
    zz: 2 * axial,
  };
  return [constants[axes] ?? 0, axes === "x" ? fromAxis : 0, axes === "y" ? fromAxis : 0];
}

export interface CartesianSum {
  readonly rank: Rank;
  readonly part: Part;
  /** Adds the centrifugal potential of the ellipsoid's rotation. */
  readonly rotates: boolean;
}

/** @returns one array for each of `COMPONENTS[rank]` */
export async function sumDerivatives(
  { engine, potential, task }: Summation,
  stations: Stations,
  ellipsoid: Ellipsoid,
  { rank, part, rotates }: CartesianSum,
): Promise<Float64Array[]> {
  const { places, columns, longitudes, ringsFor } = arrangeStations(stations, ellipsoid);
  const results = COMPONENTS[rank].map(() => new Float64Array(places.length * columns));
  if (places.length === 0) return results;
  const { gm, radius } = potential;
  const rings = ringsFor(radius);
  const maxDegree = lastUsefulDegree(potential, rings) + rank;
  const weights = Float64Array.from({ length: maxDegree + 1 }, (_, degree) => potential.weights[degree - rank] ?? 0);
  const { cos, sin } = longitudeTable(stations);
  const firstLongitude = (row: number): number => (isLevelGrid(stations) ? 0 : row);
  const axial = (Math.sqrt(5) * gm * potential.directTide) / radius ** 3;
  const spin = rotates ? ellipsoid.angularVelocity ** 2 / 2 : 0;

  // Laplace's equation gives the components with two z from the others.
  const summed = COMPONENTS[rank].filter((axes) => !axes.endsWith("zz"));
  for (const [pass, axes] of summed.entries()) {
    const series = derivativeSeries(engine, potential.series, axes);
    const host = hostSeries(potential, part, axes, series, weights);
    const result = results[componentIndex(axes)];
    const onRow = (_sum: number, row: number, values: ArrayLike<number>, offset: number): void => {
      const place = places[row];
      const [a0, , a1, b1, a2, b2, a3, b3] = lumpLowOrders(host, rank, place, radius / place.radius);
      const [constant, byCos, bySin] = quadraticDerivative(axes, axial, spin - axial / 2, place);
      const scale = gm / (place.radius * radius ** rank);
      for (let column = 0, at = firstLongitude(row); column < columns; column++, at++) {
        const [c1, s1] = [cos[at], sin[at]];
        const [c2, s2] = [c1 * c1 - s1 * s1, 2 * c1 * s1];
        const low = a0 + a1 * c1 + b1 * s1 + a2 * c2 + b2 * s2 + a3 * (c2 * c1 - s2 * s1) + b3 * (s2 * c1 + c2 * s1);
        result[row * columns + column] = scale * (values[offset + column] + low) + constant + byCos * c1 + bySin * s1;
      }
    };
    const job = { series, maxDegree, degreeWeights: [weights], rings, longitudes, onRow };
    await engine.sumHarmonics(job, subtask(task, pass, summed.length));
  }

  const trace = rank === 2 ? 4 * spin : 0;
  for (const axes of COMPONENTS[rank].filter((name) => name.endsWith("zz"))) {
    const [xx, yy, zz] = ["xx", "yy", "zz"].map((pair) => results[componentIndex(axes.slice(0, -2) + pair)]);
    for (let i = 0; i < zz.length; i++) zz[i] = trace - xx[i] - yy[i];
  }
  return results;
}
