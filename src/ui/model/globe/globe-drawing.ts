/** Draws a globe or a world map of the study, on the screen and on paper. */
import { geoCircle, pairs } from "d3";
import { footprint } from "../../../forward/bodies/shapes.ts";
import { RADIANS_PER_DEGREE } from "../../../geodesy/units.ts";
import type { Position } from "../../../project/study/frame.ts";
import { svg } from "../../figure/svg.ts";
import { SvgPen } from "../../figure/svg-pen.ts";
import { type Coastlines, drawCoastlines } from "../../map/coastlines.ts";
import { colourDots } from "../../map/colour-dots.ts";
import { drawGraticule, graticuleOf, strokeGraticule } from "../../map/graticule.ts";
import { visibleRegion, type WorldLens } from "../../map/lens.ts";
import { drawStations } from "../../map/station-dots.ts";
import { densify, MAP_INK, type Pen, type Polyline, traceLine } from "../../map/trace.ts";
import { endLetters, flagSigns, haloed, mapScaleBar } from "../maps/map-lines.ts";
import type { MapPicture } from "../maps/map-picture.ts";
import type { Point } from "../maps/scene.ts";
import type { MapMarks } from "../maps/study-scene.ts";
import type { GlobeLens } from "./globe-lens.ts";

/** Pixels a degree from which the graticule's labels leave enough of the field to be seen. */
const ROOM_FOR_LABELS = 2.4;
/** Degrees of a piece of a line that is straight in the plane, and so curved here. */
const PIECE = 2;

/** Of the disc; nothing for a flat map. */
function discRadius(world: WorldLens): number | undefined {
  return world.rim ? undefined : 1 / (world.pixelSize * RADIANS_PER_DEGREE);
}

/** @param density - dots in a pixel */
export function paintGlobe(
  context: CanvasRenderingContext2D,
  lens: GlobeLens,
  picture: MapPicture,
  density: number,
): void {
  const [{ sheet, scale, stations }, { world }, places] = [picture, lens, lens.places(density)];
  const { width, height } = world.size;
  const dots = colourDots(places, lens.nodesInDegrees(sheet.nodes), sheet.values, scale);
  const image = new OffscreenCanvas(places.width, places.height);
  image.getContext("2d")?.putImageData(new ImageData(dots, places.width), 0, 0);
  context.drawImage(image, 0, 0, width, height);
  if (stations) {
    const { x, y } = stations.places;
    const degrees = Array.from(x, (easting, index) => lens.degrees.to([easting, y[index]]));
    const [lon, lat] = [0, 1].map((axis) => Float64Array.from(degrees, (place) => place[axis]));
    drawStations(context, world, { x: lon, y: lat });
  }
  const radius = discRadius(world);
  if (!radius) return;
  // Only the limb is shaded, so that nearly all of the disc has the colour bar's own colours.
  const shade = context.createRadialGradient(width / 2, height / 2, 0.72 * radius, width / 2, height / 2, radius);
  for (const share of [0, 0.4, 0.7, 0.9, 1]) shade.addColorStop(share, `rgb(20 24 31 / ${0.3 * share ** 3})`);
  Object.assign(context, { fillStyle: shade, globalCompositeOperation: "source-atop" }).fillRect(0, 0, width, height);
}

/** Where the region ends, which is not at a pole, nor at its meridians if it goes all the way round. */
function regionEdges({ plane: { region }, degrees }: GlobeLens): Polyline[] {
  const [[west, south], [east, north]] = [
    degrees.to([region.west, region.south]),
    degrees.to([region.east, region.north]),
  ];
  const parallels = [south, north].filter((lat) => Math.abs(lat) < 89.999);
  const meridians = east - west < 359.999 ? [west, east] : [];
  return [
    ...parallels.map((lat) => densify({ lon: west, lat }, { lon: east, lat }, 360)),
    ...meridians.map((lon) => densify({ lon, lat: south }, { lon, lat: north })),
  ];
}

/** The coasts' `fineness`, and the least pixels between their points. */
const QUALITIES = { turning: [1, 5], screen: [1, 1.5], paper: [0.4, 0.8] } as const;
export type LineQuality = keyof typeof QUALITIES;

/** Coasts, graticule, rim and the region's edge. */
export function drawGlobeLines(pen: Pen, lens: GlobeLens, coasts: Coastlines, quality: LineQuality): void {
  const [fineness, step] = QUALITIES[quality];
  const { world } = lens;
  const view = visibleRegion(world);
  const isSmall = 1 / world.pixelSize < ROOM_FOR_LABELS;
  drawCoastlines(pen, world, view, coasts, isSmall ? Math.min(fineness, 0.5) : fineness, step);
  if (isSmall) strokeGraticule(pen, world, graticuleOf(world, view), 0.6);
  else drawGraticule(pen, world, view);
  const [radius, { width, height }] = [discRadius(world), world.size];
  pen.beginPath();
  for (const edge of regionEdges(lens)) traceLine(pen, world, edge);
  if (radius) {
    pen.moveTo(width / 2 + radius, height / 2);
    pen.arc(width / 2, height / 2, radius, 0, 2 * Math.PI);
  } else traceLine(pen, world, world.rim?.() ?? []);
  Object.assign(pen, { strokeStyle: `${MAP_INK}c0`, lineWidth: 1.1 }).stroke();
}

/** Path data for what can be seen of some lines. */
function pathOf(world: WorldLens, lines: readonly Polyline[]): string {
  const pen = new SvgPen();
  for (const line of lines) traceLine(pen, world, line);
  return pen.path;
}

/** A circle on the sphere, with its radius in degrees. */
export function ringOnGlobe({ world }: GlobeLens, { x, y }: Position, radius: number): SVGElement {
  const [ring] = geoCircle().center([x, y]).radius(Math.min(radius, 179)).precision(3)().coordinates;
  return haloed(pathOf(world, [ring.flat()]), 1);
}

export function globeMarks(
  lens: GlobeLens,
  { track, bodies, outlines, flags }: MapMarks,
  selected?: number,
): SVGElement {
  const { world, degrees } = lens;
  const curved = (from: Point, to: Point): Polyline => {
    const [start, end] = [from, to].map(degrees.to).map(([lon, lat]) => ({ lon, lat }));
    return densify(start, end, Math.ceil(Math.hypot(end.lon - start.lon, end.lat - start.lat) / PIECE) || 1);
  };
  const edged = [
    ...outlines.map(({ edges, ...source }) => ({
      ...source,
      lines: edges.map(({ start, end }) => curved(start, end)),
    })),
    ...bodies.map(({ shape, ...source }) => {
      const corners = footprint(shape);
      return { ...source, lines: pairs([...corners, corners[0]], curved) };
    }),
  ];
  const course = track && pathOf(world, [track.path().flatMap(degrees.to)]);
  return svg(
    "g",
    {},
    ...flags.map(({ name, points }) => flagSigns(lens, name, points)),
    ...edged.map(({ id, colour, lines }) =>
      svg("g", { class: "outline" }, haloed(pathOf(world, lines), id === selected ? 2 : 1.2, colour)),
    ),
    track && svg("g", { class: "course" }, haloed(course ?? "", 1.3), ...endLetters(lens, world.size, track)),
  );
}

/** At the top, clear of the meridians' labels. A whole hemisphere has no one scale. */
export function globeScaleBar({ world, camera }: GlobeLens, metresPerDegree: number): SVGElement | undefined {
  return camera.zoom > 1.4
    ? mapScaleBar({ size: { ...world.size, height: 28 }, metresPerPixel: world.pixelSize * metresPerDegree })
    : undefined;
}
