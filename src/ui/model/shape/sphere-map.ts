/** The series' departure on a sphere about the body, as a map of longitude and latitude. */
import { range } from "d3";
import type { SphereDeparture } from "../../../project/shape/results.ts";
import { type ColourScale, colourize } from "../../colour/colour-scale.ts";
import { svg, svgImage } from "../../figure/svg.ts";
import { distance, latitude, longitude, placeName } from "../../format.ts";
import { drawOnChange, h, live, type Size, sizeOf } from "../../widgets/dom.ts";
import { pointerIn } from "../../widgets/drag.ts";
import { type Ink, screenInk } from "../maps/ink.ts";
import type { BodyEditor } from "./body-editor.ts";
import { milligals, rmsAndPeak } from "./words.ts";

/** Pixels that the labels take. */
export const MAP_ROOM = { left: 34, right: 14, bottom: 17, top: 5 };

export function mapTitle({ radius }: SphereDeparture): string {
  return `Series less body, downward, at r = ${distance(radius)}`;
}

function frameIn({ width, height }: Size): Size & { x: number; y: number } {
  const { left, right, top, bottom } = MAP_ROOM;
  const across = Math.max(0, Math.min(width - left - right, 2 * (height - top - bottom)));
  return { x: left + (width - left - right - across) / 2, y: top, width: across, height: across / 2 };
}

/** Grey is where the sphere lies inside the body. */
export function drawSphereMap(
  { map }: SphereDeparture,
  scale: ColourScale | undefined,
  size: Size,
  ink: Ink,
): SVGElement {
  const frame = frameIn(size);
  const canvas = h("canvas", { width: map.columns, height: map.rows });
  if (scale) canvas.getContext("2d")?.putImageData(colourize(map.values, map.columns, scale), 0, 0);
  const across = (lon: number): number => frame.x + (frame.width * (lon + 180)) / 360;
  const down = (lat: number): number => frame.y + (frame.height * (90 - lat)) / 180;
  const [meridians, parallels] = [range(-180, 181, 90), [-60, -30, 0, 30, 60]];
  const lines = [
    ...meridians.map((lon) => `M${across(lon)} ${frame.y}v${frame.height}`),
    ...parallels.map((lat) => `M${frame.x} ${down(lat)}h${frame.width}`),
  ];
  return svg(
    "g",
    { fill: ink.muted },
    svg("rect", { ...frame, fill: "#8d949f" }),
    svgImage(canvas, { ...frame }),
    svg("path", { d: lines.join(""), stroke: "#14181f", "stroke-opacity": 0.2, "stroke-width": 0.6 }),
    svg("rect", { ...frame, fill: "none", stroke: ink.muted, "stroke-width": 0.8 }),
    ...meridians.map((lon) =>
      svg("text", { x: across(lon), y: down(-90) + 13, "text-anchor": "middle" }, longitude(lon)),
    ),
    ...parallels.map((lat) => svg("text", { x: frame.x - 4, y: down(lat) + 4, "text-anchor": "end" }, latitude(lat))),
  );
}

export function sphereMap(editor: BodyEditor): HTMLElement {
  const { onSphere, sphereColours, readout } = editor;
  const drawing = svg("svg", { role: "img", "aria-label": "Map of the departure on the sphere" });
  const read = (event: PointerEvent): void => {
    const [frame, [x, y], map] = [frameIn(size.value), pointerIn(sheet, event), onSphere.value?.map];
    const [across, up] = [(x - frame.x) / frame.width, 1 - (y - frame.y) / frame.height];
    const isOnMap = event.type === "pointermove" && across >= 0 && across < 1 && up >= 0 && up < 1;
    const value = isOnMap
      ? map?.values[Math.floor(up * map.rows) * map.columns + Math.floor(across * map.columns)]
      : undefined;
    const place = placeName({ lon: 360 * across - 180, lat: 180 * up - 90 }, 0);
    readout.value =
      value === undefined ? undefined : `${place} · ${Number.isNaN(value) ? "inside the body" : milligals(value)}`;
  };
  const sheet = h("div", { class: "sphere-sheet", pointermove: read, pointerleave: read }, drawing);
  const size = sizeOf(sheet);
  drawOnChange(
    () => ({ found: onSphere.value, scale: sphereColours.scale.value, room: size.value, ink: screenInk.value }),
    ({ found, scale, room, ink }) => drawing.replaceChildren(found ? drawSphereMap(found, scale, room, ink) : ""),
  );
  const caption = live(h("figcaption"), () =>
    onSphere.value
      ? [h("h2", {}, mapTitle(onSphere.value)), h("span", {}, rmsAndPeak(onSphere.value.radial, milligals))]
      : [],
  );
  return h("figure", { class: "sphere-map" }, caption, sheet, sphereColours.bar("Departure on the sphere"));
}
