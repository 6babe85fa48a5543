import type { Points } from "../../data/stations.ts";
import { longitudeNear } from "../../project/geography.ts";
import { isOnScreen, type Lens } from "./lens.ts";
import { MAP_HALO, MAP_INK, type Pen } from "./trace.ts";

/** Longitudes and latitudes, in degrees. */
export type StationPlaces = Pick<Points, "x" | "y">;

/** More would make a moving view stutter, so of a longer list an even share is drawn. */
const MAX_DOTS = 100_000;

export function drawStations(pen: Pen, lens: Lens, stations: StationPlaces): void {
  const count = stations.x.length;
  const radius = count > 2000 ? 1.2 : 2.5;
  const taken = new Set<number>();
  pen.beginPath();
  for (let index = 0; index < count; index += Math.ceil(count / MAX_DOTS)) {
    const point = lens.project(longitudeNear(stations.x[index], lens.centre.lon), stations.y[index]);
    const cell = Math.round(point[0] / 3) * 65_536 + Math.round(point[1] / 3);
    if (!isOnScreen(lens, point) || taken.has(cell)) continue;
    taken.add(cell);
    pen.moveTo(point[0] + radius, point[1]);
    pen.arc(point[0], point[1], radius, 0, 2 * Math.PI);
  }
  Object.assign(pen, { strokeStyle: MAP_HALO, lineWidth: 0.6 * radius, fillStyle: MAP_INK }).stroke();
  pen.fill();
}
