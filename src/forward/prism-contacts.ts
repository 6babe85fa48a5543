/** Finds the stations that touch prisms, from the density in each of the eight octants around them. */
import type { Points } from "../data/stations.ts";
import type { PrismStack } from "../engine/jobs.ts";
import type { Contacts } from "./kernel.ts";

/** Densities that differ by less than this share are one. */
const SAME = 1e-9;

/** West, east, south, north, bottom and top of all that a prism reaches. */
export function prismBox({ bounds, shifts }: PrismStack, prism: number, box: Float64Array): Float64Array {
  for (let i = 0; i < 6; i++) box[i] = bounds[6 * prism + i];
  if (shifts) {
    box[0] += Math.min(0, shifts[2 * prism]);
    box[1] += Math.max(0, shifts[2 * prism + 1]);
  }
  return box;
}

function isInBox(box: Float64Array, x: number, y: number, z: number): boolean {
  return z >= box[4] && z <= box[5] && x >= box[0] && x <= box[1] && y >= box[2] && y <= box[3];
}

export function polynomialAt({ densities, densityTerms }: PrismStack, prism: number, relativeDepth: number): number {
  let density = 0;
  for (let k = densityTerms - 1; k >= 0; k--) density = density * relativeDepth + densities[prism * densityTerms + k];
  return density;
}

/** @param octants - by station; bit 0 of an index is east, bit 1 north and bit 2 above */
export function classifyContacts(octants: ReadonlyMap<number, ArrayLike<number>>): Contacts {
  const [buried, singular]: number[][] = [[], []];
  for (const station of [...octants.keys()].sort((a, b) => a - b)) {
    const around = Array.from(octants.get(station) ?? []);
    const noise = SAME * Math.max(...around.map(Math.abs));
    if (around.every((density) => Math.abs(density) > noise)) buried.push(station);
    if (around.some((density, octant) => Math.abs(density - around[octant & 4]) > noise)) singular.push(station);
  }
  return { buried, singular };
}

/** Stations in square buckets on the map, with each bucket's lowest and highest. */
class StationBuckets {
  readonly members: number[][] = [];
  readonly lowest: Float64Array;
  readonly highest: Float64Array;
  readonly side: number;
  readonly #axes: { first: number; perMetre: number }[];

  constructor({ x, y, z }: Points, chosen: readonly number[]) {
    this.side = Math.ceil(Math.sqrt(chosen.length / 4));
    this.#axes = [x, y].map((values) => {
      let [first, last] = [Infinity, -Infinity];
      for (const i of chosen) [first, last] = [Math.min(first, values[i]), Math.max(last, values[i])];
      return { first, perMetre: (this.side - 0.5) / (last - first || 1) };
    });
    this.lowest = new Float64Array(this.side ** 2).fill(Infinity);
    this.highest = new Float64Array(this.side ** 2).fill(-Infinity);
    for (const station of chosen) {
      const bucket = this.place(1, y[station]) * this.side + this.place(0, x[station]);
      this.members[bucket] ??= [];
      this.members[bucket].push(station);
      this.lowest[bucket] = Math.min(this.lowest[bucket], z[station]);
      this.highest[bucket] = Math.max(this.highest[bucket], z[station]);
    }
  }

  /** Not limited to the buckets that there are. */
  place(axis: number, coordinate: number): number {
    return Math.floor((coordinate - this.#axes[axis].first) * this.#axes[axis].perMetre);
  }
}

function addOctants(stack: PrismStack, prism: number, x: number, y: number, z: number, octants: Float64Array): void {
  const { bounds, shifts } = stack;
  const at = 6 * prism;
  const depth = (bounds[at + 5] - z) / (bounds[at + 5] - bounds[at + 4]);
  const west = bounds[at] + (shifts ? depth * shifts[2 * prism] : 0);
  const east = bounds[at + 1] + (shifts ? depth * shifts[2 * prism + 1] : 0);
  const density = polynomialAt(stack, prism, depth);
  const covers = (low: number, high: number, value: number, side: number): boolean =>
    side ? low <= value && value < high : low < value && value <= high;
  // The tip of a wedge has no width, but is an edge all the same.
  const isTip = x === west && x === east;
  for (let octant = 0; octant < 8; octant++) {
    const isAcross = isTip ? octant & 1 : covers(west, east, x, octant & 1);
    const isAlong = covers(bounds[at + 2], bounds[at + 3], y, octant & 2);
    if (isAcross && isAlong && covers(bounds[at + 4], bounds[at + 5], z, octant & 4)) octants[octant] += density;
  }
}

/** Those within the box round all prisms. */
function stationsAmid(stack: PrismStack, { x, y, z }: Points): number[] {
  const all = Float64Array.of(Infinity, -Infinity, Infinity, -Infinity, Infinity, -Infinity);
  const box = new Float64Array(6);
  for (let prism = 0; 6 * prism < stack.bounds.length; prism++) {
    prismBox(stack, prism, box);
    for (let side = 0; side < 6; side++)
      if (side % 2 ? box[side] > all[side] : box[side] < all[side]) all[side] = box[side];
  }
  const found = [];
  for (let i = 0; i < x.length; i++) if (isInBox(all, x[i], y[i], z[i])) found.push(i);
  return found;
}

/** For the stations that lie in some prism's box. */
export function octantDensities(stack: PrismStack, stations: Points): Map<number, Float64Array> {
  const { x, y, z } = stations;
  const octants = new Map<number, Float64Array>();
  const candidates = stationsAmid(stack, stations);
  if (candidates.length === 0) return octants;
  const buckets = new StationBuckets(stations, candidates);
  const box = new Float64Array(6);
  const last = buckets.side - 1;
  for (let prism = 0; 6 * prism < stack.bounds.length; prism++) {
    prismBox(stack, prism, box);
    const [firstColumn, lastColumn] = [Math.max(0, buckets.place(0, box[0])), Math.min(last, buckets.place(0, box[1]))];
    const lastRow = Math.min(last, buckets.place(1, box[3]));
    for (let row = Math.max(0, buckets.place(1, box[2])); row <= lastRow; row++) {
      for (let bucket = row * buckets.side + firstColumn; bucket <= row * buckets.side + lastColumn; bucket++) {
        if (buckets.lowest[bucket] > box[5] || buckets.highest[bucket] < box[4]) continue;
        for (const station of buckets.members[bucket]) {
          if (!isInBox(box, x[station], y[station], z[station])) continue;
          const around = octants.get(station) ?? new Float64Array(8);
          octants.set(station, around);
          addOctants(stack, prism, x[station], y[station], z[station], around);
        }
      }
    }
  }
  return octants;
}

export function prismContacts(stack: PrismStack, stations: Points): Contacts {
  return classifyContacts(octantDensities(stack, stations));
}
