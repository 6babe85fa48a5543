/** Stations clear of a body, in groups that each share a lattice and a few levels. */
import type { GridNodes } from "../../../data/grid.ts";
import type { LevelGrid, Points } from "../../../data/stations.ts";
import type { SampledProperty } from "../mass.ts";
import { type ClearStations, clearLattice, fitsLimits, nodesToInterpolate } from "./choose-lattice.ts";
import type { Lattice } from "./lattice.ts";

export interface Zone {
  readonly members: readonly number[];
  /** None of them is nearer to the body. */
  readonly clearance: number;
}

export interface Band extends Zone, ClearStations {
  readonly lattice: Lattice;
  readonly accuracy: number;
  readonly heights: readonly number[];
  /** The nodes along each axis of the grid from which a station is interpolated. */
  readonly stencil: number;
}

/** Within a zone, distances from the body differ by at most this factor. */
const ZONE_RATIO = 3;
/** In clearances: the range of a zone's heights, and the step of its grid, which may reach into a body beside it. */
const THICKNESS = 1 / 2;
const STEP = { above: 1 / 4, beside: 1 / 8 };

function rangeOf(values: ArrayLike<number>, members: Iterable<number>): [low: number, high: number] {
  let [low, high] = [Infinity, -Infinity];
  for (const i of members) {
    low = Math.min(low, values[i]);
    high = Math.max(high, values[i]);
  }
  return [low, high];
}

/** Groups the stations that are at least `nearest` from the body by distance and by height. */
export function findZones({ z }: Points, distances: Float64Array, nearest: number): Zone[] {
  const [lowest] = rangeOf(z, distances.keys());
  const zones = new Map<number, number[]>();
  for (let i = 0; i < distances.length; i++) {
    if (distances[i] < nearest) continue;
    const ring = Math.floor(Math.log(distances[i] / nearest) / Math.log(ZONE_RATIO));
    const key = ring + 1024 * Math.floor((z[i] - lowest) / (THICKNESS * nearest * ZONE_RATIO ** ring));
    const members = zones.get(key);
    if (members) members.push(i);
    else zones.set(key, [i]);
  }
  return [...zones.values()].map((members) => ({ members, clearance: rangeOf(distances, members)[0] }));
}

function withLattice(body: SampledProperty, band: Omit<Band, "lattice">): Band | undefined {
  const lattice = clearLattice(body, band, band.accuracy);
  return lattice && fitsLimits(lattice, band.heights.length) ? { ...band, lattice } : undefined;
}

/** For stations on the nodes of a level grid. Undefined if that is beyond the limits of memory and work. */
export function gridBand(body: SampledProperty, zone: Zone, grid: LevelGrid, accuracy: number): Band | undefined {
  const { height } = grid;
  return withLattice(body, { ...zone, grid, lowest: height, highest: height, accuracy, heights: [height], stencil: 1 });
}

/** For scattered stations: Chebyshev levels through their heights, and a grid on which the field is smooth. */
export function scatteredBand(body: SampledProperty, zone: Zone, points: Points, accuracy: number): Band | undefined {
  const [[west, east], [south, north], [lowest, highest]] = [points.x, points.y, points.z].map((values) =>
    rangeOf(values, zone.members),
  );
  const vertical = Math.max(body.bounds.bottom - highest, lowest - body.bounds.top);
  const clearance = Math.max(vertical, zone.clearance - (highest - lowest));
  const levels = nodesToInterpolate(highest - lowest, clearance, accuracy / 4);
  const heights = Array.from(
    { length: levels },
    (_, i) => (lowest + highest + (highest - lowest) * Math.cos((Math.PI * (i + 0.5)) / levels)) / 2,
  );
  // Interpolation through n even nodes leaves at most n!·(step/2·clearance)ⁿ, and a finer step serves a high accuracy.
  const share = Math.min(vertical >= clearance / 2 ? STEP.above : STEP.beside, accuracy ** 0.1 / 2);
  let stencil = 2;
  for (let error = share * share; error > 10 * accuracy && stencil < 14; stencil += 2) {
    error *= ((stencil + 2) * (stencil + 3) * share * share) / 4;
  }
  const step = share * clearance;
  const margin = (step * stencil) / 2;
  const count = (span: number): number => Math.ceil(span / step) + stencil + 1;
  const grid: GridNodes = {
    west: west - margin,
    south: south - margin,
    stepX: step,
    stepY: step,
    columns: count(east - west),
    rows: count(north - south),
  };
  return withLattice(body, { members: zone.members, clearance, grid, lowest, highest, accuracy, heights, stencil });
}

/** The first of evenly spaced places that include all the values, their step and their count. */
function evenPlaces(values: ArrayLike<number>): [first: number, step: number, count: number] | undefined {
  const sorted = Float64Array.from(values).sort();
  const [first, span] = [sorted[0], sorted[sorted.length - 1] - sorted[0]];
  const rounding = 1e-13 * (Math.abs(first) + span);
  if (span <= rounding) return [first, 0, 1];
  const gaps = sorted.map((value, i) => value - sorted[i - 1]).filter((gap) => gap > rounding);
  const steps = Math.round(span / gaps.reduce((least, gap) => Math.min(least, gap)));
  const step = span / steps;
  const isEven = sorted.every(
    (value) => Math.abs(value - first - step * Math.round((value - first) / step)) <= rounding,
  );
  return isEven ? [first, step, steps + 1] : undefined;
}

/** The level grid on whose nodes all the points lie, as those of an even profile do, if they fill a fair part of one. */
export function gridThrough({ x, y, z }: Points): LevelGrid | undefined {
  const [alongX, alongY, alongZ] = [x, y, z].map(evenPlaces);
  if (!alongX || !alongY || alongZ?.[2] !== 1) return undefined;
  const [[west, stepX, columns], [south, stepY, rows]] = [alongX, alongY];
  if (columns * rows === 1 || columns * rows > 4 * x.length) return undefined;
  return { west, south, stepX: stepX || stepY, stepY: stepY || stepX, columns, rows, height: alongZ[0] };
}
