/** Quantities that only weight the degrees of a potential. Any number of them share one pass of the recurrence. */
import type { Engine } from "../engine/engine.ts";
import { HOST_ZONAL_DEGREE } from "../engine/jobs.ts";
import type { Geocentric } from "../geodesy/ellipsoid.ts";
import { legendreColumn } from "../numerics/legendre.ts";
import { subtask, type Task } from "../numerics/task.ts";
import type { Part, Potential } from "./potential.ts";
import type { StationRings } from "./station-rings.ts";
import { lastUsefulDegree } from "./useful-degree.ts";

/** scale(place) × Σn degreeFactor(n) × the potential's degree n. */
export interface RadialSum {
  /** Sums with the same function here are computed once. */
  readonly degreeFactor: (degree: number) => number;
  readonly scale: (place: Geocentric) => number;
  readonly part: Part;
  /** Sums the bare coefficients, without GM/r and the powers of q. */
  readonly onSphere?: boolean;
}

/** What sums are computed of, and with. */
export interface Summation {
  readonly engine: Engine;
  readonly potential: Potential;
  readonly task: Task;
}

/** A potential that grows with r² has the radial derivatives of an outer harmonic of this degree. */
const DEGREE_OF_DIRECT_TIDE = -3;

/** q, and the factor from the bare sum to the quantity. */
export function radialScales(
  { gm, radius }: Potential,
  sum: RadialSum,
  place: Geocentric,
): [ratio: number, scale: number] {
  return sum.onSphere ? [1, sum.scale(place)] : [radius / place.radius, (sum.scale(place) * gm) / place.radius];
}

/** What the direct tide adds to the bare sum's C̄20. It is no mass of the body's, so it has no part in a surface sum. */
export function directTideTerm({ directTide }: Potential, sum: RadialSum, ratio: number): number {
  return sum.onSphere ? 0 : (directTide * sum.degreeFactor(DEGREE_OF_DIRECT_TIDE)) / ratio ** 3;
}

const legendre = new Float64Array(HOST_ZONAL_DEGREE + 1);

function rowFinisher(potential: Potential, sum: RadialSum): (place: Geocentric) => [zonal: number, scale: number] {
  const terms = potential.zonals[sum.part].map((term, degree) => term * sum.degreeFactor(degree));
  return (place) => {
    const [ratio, scale] = radialScales(potential, sum, place);
    legendreColumn(0, HOST_ZONAL_DEGREE, place.sinLatitude, place.cosLatitude, legendre);
    let zonal = 0;
    for (let degree = HOST_ZONAL_DEGREE; degree >= 0; degree--)
      zonal = zonal * ratio + terms[degree] * legendre[degree];
    return [zonal + directTideTerm(potential, sum, ratio) * legendre[2], scale];
  };
}

function scaleRow(from: ArrayLike<number>, offset: number, zonal: number, scale: number, to: Float64Array): void {
  for (let column = 0; column < to.length; column++) to[column] = (from[offset + column] + zonal) * scale;
}

async function sumInOnePass(
  { engine, potential, task }: Summation,
  layout: StationRings,
  sums: readonly RadialSum[],
): Promise<Float64Array[]> {
  const { places, columns, longitudes } = layout;
  const results = sums.map(() => new Float64Array(places.length * columns));
  if (places.length === 0) return results;
  const rings = layout.ringsFor(sums[0].onSphere ? undefined : potential.radius);
  const maxDegree = lastUsefulDegree(potential, rings);
  const factors = [...new Set(sums.map(({ degreeFactor }) => degreeFactor))];
  const band = potential.weights.subarray(0, maxDegree + 1);
  const degreeWeights = factors.map((factor) => band.map((weight, degree) => weight * factor(degree)));
  const finishers = sums.map((sum) => rowFinisher(potential, sum));

  const onRow = (pass: number, row: number, values: ArrayLike<number>, offset: number): void => {
    for (const [index, { degreeFactor }] of sums.entries()) {
      if (degreeFactor !== factors[pass]) continue;
      const [zonal, scale] = finishers[index](places[row]);
      scaleRow(values, offset, zonal, scale, results[index].subarray(row * columns, (row + 1) * columns));
    }
  };
  await engine.sumHarmonics({ series: potential.series, maxDegree, degreeWeights, rings, longitudes, onRow }, task);
  return results;
}

export async function sumRadially(
  summation: Summation,
  layout: StationRings,
  sums: readonly RadialSum[],
): Promise<Float64Array[]> {
  const groups = [sums.filter((sum) => !sum.onSphere), sums.filter((sum) => sum.onSphere)].filter(
    (group) => group.length,
  );
  const results: Float64Array[] = [];
  for (const [index, group] of groups.entries()) {
    results.push(
      ...(await sumInOnePass({ ...summation, task: subtask(summation.task, index, groups.length) }, layout, group)),
    );
  }
  return sums.map((sum) => results[groups.flat().indexOf(sum)]);
}
