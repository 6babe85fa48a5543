import type { Region } from "../../data/grid.ts";
import { longitudeNear, type Place } from "../../project/geography.ts";
import type { Lens } from "./lens.ts";

/** What lines and labels are drawn with: a canvas on the screen, or the SVG of a figure. */
export interface Pen
  extends Pick<CanvasRenderingContext2D, "beginPath" | "moveTo" | "lineTo" | "arc" | "strokeText" | "fillText">,
    Pick<CanvasRenderingContext2D, "font" | "translate" | "rotate" | "save" | "restore"> {
  stroke(): void;
  fill(): void;
}

/** Longitudes and latitudes in turn, in degrees. */
export type Polyline = ArrayLike<number>;

/** Adds a line to the path, lifting the pen where it is hidden or cut, and skipping points under `minStep` degrees apart. */
export function traceLine(pen: Pen, lens: Pick<Lens, "centre" | "project">, line: Polyline, minStep = 0): void {
  let [lastLon, lastLat, lastX, lastY, isPenDown] = [Infinity, Infinity, 0, 0, false];
  for (let index = 0; index < line.length; index += 2) {
    // The margin keeps a point on the cut itself on the side it was given.
    const lon =
      Math.abs(line[index] - lens.centre.lon) < 180.000001 ? line[index] : longitudeNear(line[index], lens.centre.lon);
    const lat = line[index + 1];
    if (Math.abs(lon - lastLon) + Math.abs(lat - lastLat) < minStep && index < line.length - 2) continue;
    const [x, y, depth] = lens.project(lon, lat);
    // About a pole, the two sides of the cut lie side by side.
    const isJoined = Math.abs(lon - lastLon) < 180 || Math.hypot(x - lastX, y - lastY) < 20;
    if (depth >= 0 && isPenDown && isJoined) pen.lineTo(x, y);
    else if (depth >= 0) pen.moveTo(x, y);
    isPenDown = depth >= 0;
    lastLon = lon;
    lastLat = lat;
    lastX = x;
    lastY = y;
  }
}

/** Points along a line that is straight in longitude and latitude. */
export function densify(from: Place, to: Place, pieces = 120): number[] {
  return Array.from({ length: pieces + 1 }, (_, index) => [
    from.lon + ((to.lon - from.lon) * index) / pieces,
    from.lat + ((to.lat - from.lat) * index) / pieces,
  ]).flat();
}

export function outline({ west, east, south, north }: Region, piecesASide = 30): number[] {
  const corners = [
    { lon: west, lat: south },
    { lon: east, lat: south },
    { lon: east, lat: north },
    { lon: west, lat: north },
  ];
  return corners.flatMap((corner, index) => densify(corner, corners[(index + 1) % 4], piecesASide));
}

/** Lines on a map keep these colours in both themes, as the data under them do. */
export const MAP_INK = "#14181f";
export const MAP_HALO = "#ffffffcc";

/** Strokes the path so that it shows on any colour. */
export function strokeWithHalo(pen: Pen, width: number): void {
  Object.assign(pen, { strokeStyle: MAP_HALO, lineWidth: width + 2 }).stroke();
  Object.assign(pen, { strokeStyle: MAP_INK, lineWidth: width }).stroke();
}

export function labelWithHalo(pen: Pen, text: string, x: number, y: number): void {
  Object.assign(pen, { strokeStyle: MAP_HALO, fillStyle: MAP_INK, lineWidth: 2.5, lineJoin: "round" });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}
