/** What the engines' direct sums share. */
import type { PrismStack, Zones } from "./jobs.ts";

/** Every station meets every source. */
export function oneZone(stationCount: number, sourceCount: number, groupSize: number): Zones {
  const groups = Math.ceil(stationCount / groupSize);
  return {
    stationStarts: new Int32Array(groups + 1).map((_, group) => Math.min(stationCount, group * groupSize)),
    runStarts: new Int32Array(groups + 1).map((_, group) => group),
    runs: new Int32Array(2 * groups).map((_, i) => (i % 2) * sourceCount),
  };
}

/** The groups from `first` up to `end`, with their stations and runs counted from 0. */
export function sliceZones({ stationStarts, runStarts, runs }: Zones, first: number, end: number): Zones {
  const rebased = (starts: Int32Array): Int32Array => starts.slice(first, end + 1).map((at) => at - starts[first]);
  return {
    stationStarts: rebased(stationStarts),
    runStarts: rebased(runStarts),
    runs: runs.slice(2 * runStarts[first], 2 * runStarts[end]),
  };
}

/** How many sources each group meets. */
export function sourcesMet({ runStarts, runs }: Zones): Float64Array {
  return new Float64Array(runStarts.length - 1).map((_, group) => {
    let count = 0;
    for (let run = runStarts[group]; run < runStarts[group + 1]; run++) count += runs[2 * run + 1] - runs[2 * run];
    return count;
  });
}

/** Splits items into runs that cost about `budget` or less: their starts, then the count. */
export function splitByCost(costs: Float64Array, budget: number): number[] {
  const starts = [0];
  let spent = 0;
  for (const [index, cost] of costs.entries()) {
    if (spent > 0 && spent + cost > budget) {
      starts.push(index);
      spent = 0;
    }
    spent += cost;
  }
  return costs.length > 0 ? [...starts, costs.length] : starts;
}

/**
 * Sets the length of the panel that touches a station. It is one for all prisms, so that on an edge between like
 * neighbours their infinite terms are cut off alike, and cancel.
 */
export function shortestSide({ bounds }: PrismStack): number {
  let shortest = Infinity;
  for (let at = 0; at < bounds.length; at += 2) {
    const side = bounds[at + 1] - bounds[at];
    if (side > 0 && side < shortest) shortest = side;
  }
  return shortest;
}
