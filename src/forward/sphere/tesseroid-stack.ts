/** Sources on a sphere as tesseroids in the engines' coordinates. */
import type { GridNodes } from "../../data/grid.ts";
import type { SphericalSource, Tesseroids } from "../../data/spherical-sources.ts";
import type { Points } from "../../data/stations.ts";
import type { PrismStack } from "../../engine/jobs.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { InputError } from "../../numerics/errors.ts";
import { checkValues } from "../check-sources.ts";
import { PrismList } from "../depth-law.ts";
import type { Contacts } from "../kernel.ts";
import { inspectStack } from "../layer-columns.ts";
import { layerPrisms } from "../layer-sums.ts";
import { classifyContacts, octantDensities } from "../prism-contacts.ts";

/** Degrees by which rounding may take cells past a whole turn. */
export const TURN_SLACK = 1e-6;

export function eastOf(bounds: Float64Array, at: number): number {
  return bounds[at + 1] < bounds[at] ? bounds[at + 1] + 360 : bounds[at + 1];
}

function checkTesseroids({ bounds, density, depthTerms = [] }: Tesseroids, radius: number): void {
  const count = Math.ceil(bounds.length / 6);
  checkValues(bounds, 6 * count, "The tesseroids' list of bounds");
  for (const values of [density, ...depthTerms]) checkValues(values, count, "The tesseroids' density");
  for (let at = 0; at < bounds.length; at += 6) {
    const width = eastOf(bounds, at) - bounds[at];
    const fault =
      (!(width >= 0 && width <= 360 + TURN_SLACK) &&
        `spans more than 360° from ${bounds[at]}° to ${bounds[at + 1]}°`) ||
      (!(bounds[at + 2] >= -90 && bounds[at + 2] <= bounds[at + 3] && bounds[at + 3] <= 90) &&
        `needs latitudes from south to north within ±90°, not ${bounds[at + 2]}° and ${bounds[at + 3]}°`) ||
      (bounds[at + 4] > bounds[at + 5] &&
        `has its bottom (${bounds[at + 4]} m) above its top (${bounds[at + 5]} m). Heights are positive up`) ||
      (bounds[at + 4] < -radius && `has its bottom (${bounds[at + 4]} m) beyond the centre of the sphere`);
    if (fault) throw new InputError(`Tesseroid ${at / 6 + 1} ${fault}.`);
  }
}

export function checkSphericalCells({ south, stepX, stepY, columns, rows }: GridNodes): void {
  if (south < -90 - TURN_SLACK || south + (rows - 1) * stepY > 90 + TURN_SLACK) {
    throw new InputError("On a sphere, a layer's cells are in degrees, and their latitudes lie within ±90°.");
  }
  if (columns * stepX > 360 + TURN_SLACK) {
    throw new InputError(
      `${columns} columns of ${stepX}° go round more than once. Leave out the column that repeats the first.`,
    );
  }
}

export function checkSphericalSource(source: SphericalSource, radius: number): void {
  if (source.kind === "tesseroids") {
    checkTesseroids(source, radius);
    return;
  }
  if (source.kind !== "layers") throw new InputError("A source on a sphere is tesseroids or layers.");
  const lowest = inspectStack(source)?.lowest ?? 0;
  checkSphericalCells(source.cells);
  if (lowest < -radius) throw new InputError(`A layer reaches down to ${lowest} m, beyond the centre of the sphere.`);
}

function listedTesseroids({ bounds, density, depthTerms }: Tesseroids): PrismStack {
  const list = new PrismList();
  for (let index = 0, at = 0; at < bounds.length; index++, at += 6) {
    const law = {
      density: density[index],
      depthTerms: depthTerms?.map((terms) => terms[index]),
      datum: bounds[at + 5],
    };
    const own = [bounds[at], eastOf(bounds, at), bounds[at + 2], bounds[at + 3], bounds[at + 4], bounds[at + 5]];
    if (law.density || law.depthTerms?.some(Boolean)) list.add(own, law);
  }
  return list.stack();
}

/** Degrees to lengths of arc, after dropping the rounding that would part an edge from a station on it. */
function toArc(degrees: number, radius: number): number {
  return (Math.round(degrees * 2 ** 36) / 2 ** 36) * RADIANS_PER_DEGREE * radius;
}

export function tesseroidStack(source: SphericalSource, radius: number, tolerance: number): PrismStack {
  const stack = source.kind === "layers" ? layerPrisms(source, tolerance) : listedTesseroids(source);
  const { bounds } = stack;
  for (let at = 0; at < bounds.length; at += 6) {
    for (const side of [0, 1]) {
      bounds[at + side] = toArc(bounds[at + side], radius);
      bounds[at + 2 + side] = toArc(Math.max(-90, Math.min(90, bounds[at + 2 + side])), radius);
    }
  }
  return stack;
}

export function arcStations({ x, y, z }: Points, radius: number, turns = 0): Points {
  const arcs = (values: ArrayLike<number>, shift: number): Float64Array =>
    new Float64Array(values).map((degrees) => toArc(degrees + shift, radius));
  return { x: arcs(x, 360 * turns), y: arcs(y, 0), z };
}

/** @param stations - in degrees */
export function sphereContacts(stack: PrismStack, stations: Points, radius: number): Contacts {
  const octants = new Map<number, Float64Array>();
  const x = new Float64Array(stations.x).map((lon) => lon - 360 * Math.floor(lon / 360));
  for (const turns of [-2, -1, 0, 1]) {
    for (const [station, around] of octantDensities(stack, arcStations({ ...stations, x }, radius, turns))) {
      const known = octants.get(station);
      octants.set(station, known ? known.map((density, octant) => density + around[octant]) : around);
    }
  }
  // Nothing lies beyond a pole, so the side that faces it counts as the other does.
  for (const [station, around] of octants) {
    const side = stations.y[station] > 0 ? 0 : 2;
    if (Math.abs(stations.y[station]) === 90)
      octants.set(
        station,
        around.map((_, octant) => around[(octant & 5) | side]),
      );
  }
  return classifyContacts(octants);
}
