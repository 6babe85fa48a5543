/** Measures the error of a numerical method at a few stations. */

/** So many stations are taken nearest the surface, so many close to it, and so many anywhere. */
const PROBES = 6;

/** @param distances - of all stations from the surface; negative inside */
export function pickProbes(members: readonly number[], distances: Float64Array): number[] {
  const from = (station: number): number => Math.abs(distances[station]);
  let nearest: number[] = [];
  for (const station of members) {
    if (nearest.length === PROBES && from(station) >= from(nearest[PROBES - 1])) continue;
    nearest = [...nearest, station].sort((a, b) => from(a) - from(b)).slice(0, PROBES);
  }
  const close = members.filter((station) => distances[station] <= 2 * from(nearest[0]));
  // Golden steps do not fall into line with the rows of a grid.
  const spread = (among: readonly number[]): number[] =>
    nearest.map((_, n) => among[Math.floor((((n + 1) * 0.618034) % 1) * among.length)]);
  return [...new Set([...nearest, ...spread(close), ...spread(members)])];
}

/**
 * The largest miss at the probes, as a share of the peak.
 *
 * @param skipped - stations that do not count
 * @param leastPeak - stands in for the peak of a field that vanishes by symmetry
 */
export function errorAtProbes(
  values: Float64Array,
  probes: readonly number[],
  expected: Float64Array,
  skipped: readonly number[],
  leastPeak: number,
): number {
  const counted = values.slice();
  for (const station of skipped) counted[station] = 0;
  const peak = counted.reduce((most, value) => Math.max(most, Math.abs(value)), Math.max(leastPeak, Number.MIN_VALUE));
  const miss = (station: number, i: number): number =>
    skipped.includes(station) ? 0 : Math.abs(values[station] - expected[i]);
  return probes.reduce((most, station, i) => Math.max(most, miss(station, i)), 0) / peak;
}
