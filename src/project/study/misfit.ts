export const COMPARED_FIELDS = ["observed", "computed", "residual"] as const;
export type ComparedField = (typeof COMPARED_FIELDS)[number];

/** In exports. */
export const CURVATURE_FIELD = "spherical_minus_flat";

/** The three fields at the stations, with NaN where one has no value. */
export interface Misfit {
  readonly observed: Float64Array;
  /** The sources' field plus the offset. */
  readonly computed: Float64Array;
  /** Observed minus computed. */
  readonly residual: Float64Array;
  readonly offset: number;
  /** Of the stations that have a residual. */
  readonly count: number;
  /** Of the residual, with every station counting alike, or by its area; NaN without any. */
  readonly rms: number;
  /** The RMS of residual over error, which is 1 for a fit within the errors. Absent where they are not known. */
  readonly chi?: number;
}

/**
 * @param statedOffset - without it, the offset that leaves the residual a weighted mean of zero
 * @param areas - that the stations stand for, in any unit, where they differ
 */
export function compareFields(
  observed: Float64Array,
  ofSources: Float64Array,
  statedOffset?: number,
  errors?: Float64Array,
  areas?: Float64Array,
): Misfit {
  const areaAt = (station: number): number => (areas ? areas[station] : 1);
  const weightAt = (station: number): number => areaAt(station) * (errors ? errors[station] ** -2 : 1);
  let [difference, weights, area, count] = [0, 0, 0, 0];
  for (let station = 0; station < observed.length; station++) {
    const gap = observed[station] - ofSources[station];
    if (Number.isNaN(gap)) continue;
    difference += weightAt(station) * gap;
    weights += weightAt(station);
    area += areaAt(station);
    count++;
  }
  const offset = statedOffset ?? (count ? difference / weights : 0);
  const computed = ofSources.map((value) => value + offset);
  const residual = observed.map((value, station) => value - computed[station]);
  let [squares, weighted] = [0, 0];
  for (let station = 0; station < observed.length; station++) {
    if (Number.isNaN(residual[station])) continue;
    squares += areaAt(station) * residual[station] ** 2;
    weighted += weightAt(station) * residual[station] ** 2;
  }
  const [rms, chi] = [Math.sqrt(squares / area), errors && Math.sqrt(weighted / area)];
  return { observed, computed, residual, offset, count, rms, chi };
}
