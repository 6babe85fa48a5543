/** Lays a map out on paper: the surface as a picture, and all else as paths and text. */
import { extent } from "d3";
import type { Region } from "../../data/grid.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { clamp, longitudeNear, nodeExtent, regionCentre } from "../../project/geography.ts";
import { distance } from "../format.ts";
import { labelledContours } from "../map/contours.ts";
import { type GraticuleLabel, graticuleOf, offRim, strokeGraticule, WORLD_SPACING } from "../map/graticule.ts";
import { inSlices } from "../map/in-slices.ts";
import { isOnScreen, type Vector, type WorldLens } from "../map/lens.ts";
import type { MapContent } from "../map/map-content.ts";
import { drawMapLayers, type MapLayers } from "../map/map-layers.ts";
import { roundLength } from "../map/scale-bar.ts";
import type { SurfaceLook } from "../map/surface-material.ts";
import { labelWithHalo, traceLine } from "../map/trace.ts";
import type { WorldView } from "../map/world-view.ts";
import { COLOUR_KEY_HEIGHT, colourKey } from "./colour-key.ts";
import { type Drawing, PRINT_INK } from "./figure.ts";
import { svg, svgImage } from "./svg.ts";
import { SvgPen } from "./svg-pen.ts";

/** Of lines on paper, where those on the screen have 1. */
const FINENESS = 0.4;
/** Dots a side of the coloured surface: what every device can draw. Lines and text are not limited. */
const MAX_PICTURE = 4096;
/** Pixels for labels beside and below the map. */
const ROOM = { side: 42, above: 10, below: 24 };
/** Height over width. */
const TALLEST = 0.8;

/** The screen at one moment. */
export interface MapScene {
  readonly lens: WorldLens;
  readonly region: Region;
  readonly look: SurfaceLook;
  readonly layers: MapLayers;
}

interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  /** Whether the view's edge cuts through the world. */
  readonly isCut: boolean;
}

/** The part of the view that a region fills, with a margin in pixels. */
function filledBox(lens: WorldLens, { west, east, south, north }: Region, margin = 1): Box {
  const points: Vector[] = [];
  for (let row = 0; row <= 60; row++) {
    for (let column = 0; column <= 120; column++) {
      points.push(lens.project(west + ((east - west) * column) / 120, south + ((north - south) * row) / 60));
    }
  }
  const [left = 0, right = 0, top = 0, bottom = 0] = [0, 1].flatMap((axis) => extent(points, (point) => point[axis]));
  const { width, height } = lens.size;
  const [x, y] = [clamp(Math.floor(left - margin), 0, width), clamp(Math.floor(top - margin), 0, height)];
  const isCut = left < 0 || top < 0 || right > width || bottom > height;
  return {
    left: x,
    top: y,
    width: Math.min(Math.ceil(right + margin), width) - x,
    height: Math.min(Math.ceil(bottom + margin), height) - y,
    isCut,
  };
}

/** What is worth printing: the world, or a regional grid while its middle is in view. */
function subjectBox({ lens, region, look }: MapScene): Box {
  const reach = nodeExtent(look.whole.nodes);
  const { lon, lat } = regionCentre(reach);
  const turns = longitudeNear(lon, lens.centre.lon) - lon;
  const isRegional = reach.east - reach.west < 90 && reach.north - reach.south < 90;
  if (!isRegional || !isOnScreen(lens, lens.project(lon + turns, lat))) return filledBox(lens, region);
  return { ...filledBox(lens, { ...reach, west: reach.west + turns, east: reach.east + turns }, 14), isCut: true };
}

function cropped(lens: WorldLens, box: Box, scale: number): WorldLens {
  return {
    ...lens,
    size: { width: scale * box.width, height: scale * box.height },
    pixelSize: lens.pixelSize / scale,
    project(lon, lat): Vector {
      const [x, y, depth] = lens.project(lon, lat);
      return [scale * (x - box.left), scale * (y - box.top), depth];
    },
    invert: ([x, y]) => lens.invert([x / scale + box.left, y / scale + box.top]),
  };
}

/** Outside the map where a line reaches its edge, and else on the line. */
function drawEdgeLabel(pen: SvgPen, lens: WorldLens, label: GraticuleLabel): void {
  const { text, position, isParallel } = label;
  const [[x, y], { width, height }, moved] = [position, lens.size, offRim(lens, label, 1)];
  Object.assign(pen, { textAlign: "center", textBaseline: "middle", fillStyle: PRINT_INK });
  if (y > height - 2.5 && !isParallel) pen.fillText(text, x, height + 9);
  else if (x < 2.5) Object.assign(pen, { textAlign: "right" }).fillText(text, -4, y);
  else if (x > width - 2.5) Object.assign(pen, { textAlign: "left" }).fillText(text, width + 4, y);
  else if (y < 2.5 && !isParallel) pen.fillText(text, x, -7);
  else if (moved !== position) pen.fillText(text, moved[0], moved[1]);
  else labelWithHalo(pen, text, x, clamp(y, 8, height - 8));
}

function scaleKey(metresPerPixel: number): SVGElement {
  const metres = roundLength(80 * metresPerPixel);
  return svg(
    "g",
    {},
    svg("path", {
      d: `M0 4v5h${(metres / metresPerPixel).toFixed(2)}v-5`,
      fill: "none",
      stroke: PRINT_INK,
      "stroke-width": 0.8,
    }),
    svg("text", { y: 23 }, distance(metres)),
    svg("text", { y: 35, "font-size": 9.5 }, "at the centre"),
  );
}

/** For one pixel of the screen, `scale` is the pixels of the figure, and `dots` those of its picture. */
export function layOut(scene: MapScene, width: number, density: number): { box: Box; scale: number; dots: number } {
  const box = subjectBox(scene);
  const scale = Math.min((width - 2 * ROOM.side) / box.width, (TALLEST * width) / box.height);
  return { box, scale, dots: Math.min(density * scale, MAX_PICTURE / Math.max(box.width, box.height)) };
}

/** @param content - the scene's field, which may be finer than on the screen */
export async function drawMap(
  world: WorldView,
  scene: MapScene,
  content: MapContent,
  width: number,
  density: number,
): Promise<Drawing> {
  const { region, look, layers } = scene;
  const { box, scale, dots } = layOut(scene, width, density);
  const lens = cropped(scene.lens, box, scale);
  const image = content.detail ?? content.whole;
  // Shading fades with the pixels that a node has, so a finer field is drawn as if on a larger screen.
  const finer = (look.detail ?? look.whole).nodes.stepY / image.nodes.stepY;
  const picture = world.photograph(
    cropped(scene.lens, box, finer),
    region,
    { ...look, detail: content.detail },
    dots / finer,
  );
  const surface = svgImage(picture, { ...lens.size });
  const interval = layers.contours?.interval;
  const graticule = graticuleOf(lens, region, clamp(WORLD_SPACING * scale, 48, 90));
  const pixelSize = Math.min(FINENESS * lens.pixelSize, scene.lens.pixelSize / 2);
  const contours = interval
    ? await inSlices(labelledContours(content, { lens, region, graticule }, interval, pixelSize))
    : undefined;
  const [pen, edgePen] = [new SvgPen(), new SvgPen()];
  drawMapLayers(pen, lens, region, { ...layers, contours, fineness: FINENESS }, () => {
    strokeGraticule(pen, lens, graticule, 0.5);
    for (const label of graticule.labels) drawEdgeLabel(edgePen, lens, label);
    return [];
  });
  pen.beginPath();
  traceLine(pen, lens, lens.rim?.() ?? []);
  Object.assign(pen, { strokeStyle: PRINT_INK, lineWidth: 0.8 }).stroke();

  const left = (width - lens.size.width) / 2;
  const keyTop = ROOM.above + lens.size.height + ROOM.below;
  const hasScale = box.isCut;
  const keyWidth = Math.min(320, width - (hasScale ? 130 : 50));
  const keyLeft = Math.max((width - keyWidth) / 2, hasScale ? 110 : 0);
  const { min, max } = image.summary;
  const label = content.unit ? `${content.title}, ${content.unit}` : content.title;
  const element = svg(
    "g",
    { color: PRINT_INK },
    svg("clipPath", { id: "map" }, svg("rect", { ...lens.size })),
    svg(
      "g",
      { transform: `translate(${left} ${ROOM.above})` },
      svg("g", { "clip-path": "url(#map)" }, surface, pen.element),
      box.isCut && svg("rect", { ...lens.size, fill: "none", stroke: PRINT_INK, "stroke-width": 0.8 }),
      edgePen.element,
    ),
    svg("g", { transform: `translate(${keyLeft} ${keyTop})` }, colourKey(look.scale, [min, max], label, keyWidth)),
    hasScale &&
      svg(
        "g",
        { transform: `translate(${Math.min(left, keyLeft - 110)} ${keyTop})` },
        scaleKey(lens.pixelSize * RADIANS_PER_DEGREE * content.radius),
      ),
  );
  return { element, height: keyTop + COLOUR_KEY_HEIGHT };
}
