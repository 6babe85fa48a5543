/** What stays the same through a run. The unknown is the relief: the surface less its reference. */
import { sum } from "d3";
import { cellValue } from "../../data/layer.ts";
import { FORWARD_FIELDS, type ForwardField } from "../../forward/fields.ts";
import { entryByName } from "../../numerics/by-name.ts";
import { dot } from "../../numerics/vectors.ts";
import { betweenNeighbours, type Limits, limitsOf, within } from "./limits.ts";
import type { InterfaceProblem, InterfaceSettings } from "./problem.ts";
import { Sampling } from "./sampling.ts";

export interface Setup extends Limits {
  readonly problem: InterfaceProblem;
  readonly settings: InterfaceSettings;
  readonly field: ForwardField;
  readonly sampling: Sampling;
  /** Of the stations that have a value. */
  readonly count: number;
  readonly hasErrors: boolean;
  /** 1/error², or 1 where that is not known, times the station's share of area; 0 in gaps. */
  readonly weights: Float64Array;
  readonly totalWeight: number;
  /** The height of the stations near each cell, m. */
  readonly stationHeights: Float64Array;
  /** 0 in gaps, as is `start`. `lower` and `upper` count from it. */
  readonly reference: Float64Array;
  /** The relief to start from, within the limits. */
  readonly start: Float64Array;
  /** Each cell's share in the level, which is the mean relief under the stations. */
  readonly coverage: Float64Array;
  /** The level before any limit was applied. Absent where the data fix the level. */
  readonly startLevel?: number;
}

/** one + factor·other */
export function plus(one: Float64Array, factor: number, other: Float64Array): Float64Array {
  const result = new Float64Array(one.length);
  for (let i = 0; i < one.length; i++) result[i] = one[i] + factor * other[i];
  return result;
}

/** Raising a whole surface adds a slab, which only g_z feels, and only with its longest waves and a known offset. */
export function dataFixLevel({ field, offset, lacksMean }: InterfaceProblem): boolean {
  return field === "g_z" && offset !== undefined && !lacksMean;
}

export function setUp(problem: InterfaceProblem, settings: InterfaceSettings): Setup {
  const { cells, stations, observed, errors, areas } = problem;
  const limits = limitsOf(problem, settings);
  const sampling = new Sampling(cells, stations);
  const shares = observed.map((value, station) => (Number.isNaN(value) ? 0 : (areas?.[station] ?? 1)));
  const [count, area] = [sum(observed, (value) => Number(!Number.isNaN(value))), sum(shares)];
  const weights = shares.map((share, station) => share && (share * count) / area / (errors?.[station] ?? 1) ** 2);
  const isGap = (cell: number): boolean => Number.isNaN(cellValue(problem.start, cell));
  const reference = limits.lower.map((_, cell) => (isGap(cell) ? 0 : cellValue(problem.reference, cell)));
  const relief = reference.map((height, cell) => (isGap(cell) ? 0 : cellValue(problem.start, cell) - height));
  const lower = limits.lower.map((height, cell) => (isGap(cell) ? -Infinity : height - reference[cell]));
  const upper = limits.upper.map((height, cell) => (isGap(cell) ? Infinity : height - reference[cell]));
  const covered = sampling.ontoCells(shares).map((share, cell) => (isGap(cell) ? 0 : share));
  const coveredArea = sum(covered) || 1;
  const coverage = covered.map((share) => share / coveredArea);
  return {
    ...{ ...limits, problem, settings, sampling, count, weights, reference, lower, upper, coverage },
    field: entryByName(FORWARD_FIELDS, problem.field, "field"),
    hasErrors: !!errors,
    totalWeight: sum(weights),
    stationHeights: sampling.nearby(stations.z, shares),
    start: relief.map((height, cell) => within(height, lower[cell], upper[cell])),
    startLevel: dataFixLevel(problem) ? undefined : dot(coverage, relief),
  };
}

export function surfaceOf({ problem, reference }: Setup, relief: Float64Array): Float64Array {
  return relief.map((height, cell) => {
    const surface = Number.isNaN(cellValue(problem.start, cell)) ? Number.NaN : reference[cell] + height;
    // Rounding must not take it past the surface that it meets.
    return betweenNeighbours(problem, surface, cell);
  });
}

export function withinLimits({ lower, upper }: Setup, relief: Float64Array): Float64Array {
  return relief.map((height, cell) => within(height, lower[cell], upper[cell]));
}

/** The weighted mean of values at the stations, which a free offset takes up; 0 where the offset is given. */
export function takenByOffset({ problem, weights, totalWeight }: Setup, values: Float64Array): number {
  return problem.offset === undefined ? dot(weights, values) / totalWeight : 0;
}

export function weightedSquares({ weights }: Setup, values: Float64Array): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += weights[i] * values[i] * values[i];
  return total;
}
