/** Where bodies are sought unless the user says. */
import { extent } from "d3";
import type { Points } from "../../data/stations.ts";
import { alongAxes, type Bounds, boundsBetween, centreOf, sidesOf } from "./problem.ts";

/** A station's offset from a box's centre along each axis, in half sides: all three are under 1 inside it. */
export function offsetsIn(box: Bounds, { x, y, z }: Points, station: number): number[] {
  const [centre, sides] = [centreOf(box), sidesOf(box)];
  return [x, y, z].map((places, axis) => (2 * (places[station] - centre[axis])) / sides[axis]);
}

export const reachOf = (offsets: readonly number[]): number => Math.max(...offsets.map(Math.abs));

export function isOneSided({ z }: Points, box: Bounds): boolean {
  const [, , middle] = centreOf(box);
  return Array.from(z).every((height) => height > middle);
}

/**
 * The hollow within stations that lie all round it, or else the ground under a survey, half as deep as that is wide.
 *
 * @param ground - its height, where it is known to lie below the stations; m
 */
export function usualBox(stations: Points, ground = Infinity): Bounds {
  const limits = [stations.x, stations.y, stations.z].map((places) => extent(Array.from(places)) as [number, number]);
  const hull = boundsBetween(
    alongAxes((axis) => limits[axis][0]),
    alongAxes((axis) => limits[axis][1]),
  );
  const [centre, sides] = [centreOf(hull), sidesOf(hull)];
  const offsets = Array.from(stations.x, (_, station) => offsetsIn(hull, stations, station));
  const hollow = offsets.reduce((least, offset) => Math.min(least, reachOf(offset)), 1);
  const hasStationOn = (side: number): boolean => offsets.some(([x, y, z]) => reachOf([x, y]) < 0.5 && side * z > 0);
  const isSurrounded = hollow >= 0.5 && hasStationOn(1) && hasStationOn(-1);
  // A profile has no width of its own.
  const longest = Math.max(sides[0], sides[1]);
  const halves = sides.map((side) => (isSurrounded ? hollow * side : Math.max(side, longest / 2)) / 2);
  const box = boundsBetween(
    alongAxes((axis) => centre[axis] - halves[axis]),
    alongAxes((axis) => centre[axis] + halves[axis]),
  );
  const top = Math.min(hull.bottom, ground);
  return isSurrounded ? box : { ...box, top, bottom: top - longest / 2 };
}
