import { geoDistance, geoInterpolate } from "d3";
import { InputError } from "../../numerics/errors.ts";
import type { Place } from "../geography.ts";

/** The shorter way between two places, with their latitudes taken as those of a sphere. */
export interface Arc {
  readonly start: Place;
  readonly end: Place;
}

/** Radians. */
export function arcLength({ start, end }: Arc): number {
  return geoDistance([start.lon, start.lat], [end.lon, end.lat]);
}

export function checkArc(arc: Arc): Arc {
  if (arcLength(arc) < 1e-9) throw new InputError("A and B are the same place. Move one of them.");
  if (arcLength(arc) > Math.PI - 1e-6) {
    throw new InputError("A and B lie opposite each other, so every great circle joins them. Move one a little.");
  }
  return arc;
}

/** Evenly spaced, from the very start to the very end. */
export function placesAlong({ start, end }: Arc, count: number): Place[] {
  const at = geoInterpolate([start.lon, start.lat], [end.lon, end.lat]);
  const between = Array.from({ length: count - 2 }, (_, index) => at((index + 1) / (count - 1)));
  return [start, ...between.map(([lon, lat]) => ({ lon, lat })), end];
}
