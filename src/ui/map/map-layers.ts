import type { Region } from "../../data/grid.ts";
import { longitudeNear, type Place } from "../../project/geography.ts";
import type { ColourScale } from "../colour/colour-scale.ts";
import { type Coastlines, drawCoastlines } from "./coastlines.ts";
import { drawContourLabels, drawContours } from "./contour-drawing.ts";
import type { LabelledContours } from "./contours.ts";
import { drawGraticule } from "./graticule.ts";
import type { Lens, Vector } from "./lens.ts";
import { drawStations, type StationPlaces } from "./station-dots.ts";
import { labelWithHalo, outline, type Pen, strokeWithHalo, traceLine } from "./trace.ts";

/** All that is drawn over a field. */
export interface MapLayers {
  readonly contours?: LabelledContours;
  /** Those under the contours. */
  readonly colours?: ColourScale;
  /** 1 for the screen, which is the default; less gives thinner lines with more detail. */
  readonly fineness?: number;
  readonly coasts: Coastlines;
  readonly showsGraticule: boolean;
  readonly stations?: StationPlaces;
  readonly region?: Region;
  readonly place?: Place;
  /** A profile's course, from A to B. */
  readonly track?: readonly Place[];
  /** Where on the track its chart is being read. */
  readonly trackCursor?: Place;
}

function drawMarks(pen: Pen, lens: Lens, { region, place, track = [], trackCursor }: MapLayers): void {
  const ring = (at: Place | undefined, radius: number): Vector | undefined => {
    const point = at && lens.project(longitudeNear(at.lon, lens.centre.lon), at.lat);
    if (!point || point[2] < 0) return undefined;
    pen.moveTo(point[0] + radius, point[1]);
    pen.arc(point[0], point[1], radius, 0, 2 * Math.PI);
    return point;
  };
  pen.beginPath();
  if (region) traceLine(pen, lens, outline(region));
  traceLine(
    pen,
    lens,
    track.flatMap(({ lon, lat }) => [lon, lat]),
  );
  ring(place, 5);
  ring(trackCursor, 4);
  const ends = [ring(track[0], 1.5), ring(track.at(-1), 1.5)];
  strokeWithHalo(pen, 1.5);
  Object.assign(pen, { textAlign: "center", textBaseline: "middle" });
  for (const [index, end] of ends.entries()) if (end) labelWithHalo(pen, "AB"[index], end[0], end[1] - 12);
}

/** @param graticule - draws it, and returns where its labels are */
export function drawMapLayers(
  pen: Pen,
  lens: Lens,
  view: Region,
  layers: MapLayers,
  graticule = (): Vector[] => drawGraticule(pen, lens, view),
): void {
  const { contours, colours, stations, fineness = 1 } = layers;
  if (contours && colours) drawContours(pen, lens, contours, colours, fineness);
  drawCoastlines(pen, lens, view, layers.coasts, fineness);
  const taken = layers.showsGraticule ? graticule() : [];
  if (contours) drawContourLabels(pen, lens, contours.labels, taken);
  if (stations) drawStations(pen, lens, stations);
  drawMarks(pen, lens, layers);
}
