/** The parts of a map that are lines and text, on the screen and on paper. */
import { extent } from "d3";
import { footprint } from "../../../forward/bodies/shapes.ts";
import { clamp, longitudeNear } from "../../../project/geography.ts";
import { rounded, svg, textWidth } from "../../figure/svg.ts";
import { SvgPen } from "../../figure/svg-pen.ts";
import { distance } from "../../format.ts";
import { type Coastlines, drawCoastlines } from "../../map/coastlines.ts";
import type { Lens, Vector } from "../../map/lens.ts";
import { roundLength } from "../../map/scale-bar.ts";
import { MAP_INK } from "../../map/trace.ts";
import type { Size } from "../../widgets/dom.ts";
import type { Ink } from "./ink.ts";
import type { MapLens, Viewport } from "./map-lens.ts";
import { planeRuler } from "./plane-axes.ts";
import type { Line, Plane, Point, SceneBody } from "./scene.ts";
import type { MapMarks } from "./study-scene.ts";

/** Pixels that the axes take to the left of a map and below it. */
export const AXIS_ROOM = 19;
/** Pixels by which a label may reach past the end of its axis. */
const OVERHANG = 5;
/** Metres a pixel below which coasts at 1:50 million would be visibly out of place. */
const FINEST_COAST = 150;
const HALO = { stroke: "#fff", "stroke-opacity": 0.9, "stroke-linejoin": "round" };

/** Stations whose computed value needs care, and the signs that mark them. */
export const FLAGS = {
  buried: { label: "buried", sign: "m-3.5-2.5h7l-3.5 6z" },
  singular: { label: "singular", sign: "m-3-3l6 6m0-6l-6 6" },
} as const;
export type FlagName = keyof typeof FLAGS;
export const FLAG_NAMES = Object.keys(FLAGS) as FlagName[];

export function pathThrough(view: Viewport, points: readonly Point[]): string {
  return points.map((point, index) => `${index ? "L" : "M"}${view.toPixel(point).map(rounded).join(" ")}`).join("");
}

/** A line that shows on any colour: dark with a light edge, or in a colour of its own with a dark one. */
export function haloed(d: string, width: number, colour?: string): SVGElement {
  const edge = svg("path", { d, ...HALO, ...(colour && { stroke: MAP_INK }), "stroke-width": width + 1.5 });
  const line = svg("path", { d, stroke: colour ?? MAP_INK, "stroke-width": width, "stroke-linejoin": "round" });
  return svg("g", { fill: "none" }, edge, line);
}

function haloedText(text: string, x: number, y: number): SVGElement {
  const copies = [{ ...HALO, "stroke-width": 3.5 }, {}].map((look) => svg("text", { x, y, ...look }, text));
  return svg("g", { fill: MAP_INK, "text-anchor": "middle", "font-weight": 600 }, ...copies);
}

/** The frame and its ticks. Labels carry their unit, which spares a narrow map two titles. */
export function mapAxes(plane: Plane, lens: MapLens, ink: Ink): SVGElement {
  const { west, east, south, north } = lens.window;
  const { width, height } = lens.size;
  const span = Math.max(east - west, north - south);
  const side = (axis: 0 | 1, low: number, high: number, pixels: number): SVGElement[] => {
    const rulers = [0, 1, 2, 3].map((more) =>
      planeRuler(plane, axis, [low, high], Math.max(2, pixels / 90) + more, span),
    );
    // One label alone would not tell the axis's direction.
    const { ticks, unit } = rulers.find((ruler) => ruler.ticks.length > 1) ?? rulers[0];
    let free = -Infinity;
    return ticks.flatMap(({ at, text: number }) => {
      const [along, text] = [(at - low) / lens.metresPerPixel, unit && at ? `${number} ${unit}` : number];
      const half = textWidth(text) / 2;
      const middle = clamp(along, half - OVERHANG, pixels + OVERHANG - half);
      const mark = svg("path", { d: axis ? `M0 ${height - along}h-4` : `M${along} ${height}v4`, stroke: ink.muted });
      if (middle - half < free) return [mark];
      free = middle + half + 8;
      const transform = axis ? `translate(-8 ${height - middle})rotate(-90)` : `translate(${middle} ${height + 15})`;
      return [mark, svg("text", { transform }, text)];
    });
  };
  return svg(
    "g",
    { fill: ink.muted, "text-anchor": "middle", "stroke-width": 0.8 },
    svg("rect", { width, height, fill: "none", stroke: ink.muted }),
    ...side(0, west, east, width),
    ...side(1, south, north, height),
  );
}

export function mapScaleBar({ size, metresPerPixel }: Pick<MapLens, "size" | "metresPerPixel">): SVGElement {
  const metres = roundLength(metresPerPixel * clamp(size.width / 3.5, 30, 110));
  const [length, right, base] = [metres / metresPerPixel, size.width - 9, size.height - 7];
  const label = distance(metres);
  const middle = right - Math.max(length, textWidth(label)) / 2;
  return svg(
    "g",
    {},
    haloed(`M${middle - length / 2} ${base - 3}v3h${length}v-3`, 1),
    haloedText(label, middle, base - 6),
  );
}

export function mapCoasts({ degrees }: Plane, lens: MapLens, coasts: Coastlines): SVGElement | undefined {
  if (!degrees || lens.metresPerPixel < FINEST_COAST) return undefined;
  const { window, size, camera } = lens;
  const [lon, lat] = degrees.to(camera.centre);
  const rim = [window.west, camera.centre[0], window.east].flatMap((x) =>
    [window.south, window.north].map((y) => degrees.to([x, y])),
  );
  const [west = 0, east = 0] = extent(rim, (place) => longitudeNear(place[0], lon));
  const [south = 0, north = 0] = extent(rim, (place) => place[1]);
  const onMap: Pick<Lens, "centre" | "pixelSize" | "project"> = {
    centre: { lon, lat },
    pixelSize: (north - south) / size.height,
    project(...place): Vector {
      const [x, y] = lens.toPixel(degrees.from(place));
      return [x, y, Number.isFinite(x + y) ? 1 : -1];
    },
  };
  const pen = new SvgPen();
  drawCoastlines(pen, onMap, { west, east, south, north }, coasts, 0.5);
  return pen.element;
}

/** One sign stands for all the stations within its own width. */
export function flagSigns(view: Viewport, name: FlagName, points: readonly Point[]): SVGElement | undefined {
  const signs = new Map<number, string>();
  for (const point of points) {
    const [x, y] = view.toPixel(point);
    const cell = Math.round(x / 9) * 65_536 + Math.round(y / 9);
    if (Math.max(Math.abs(x), Math.abs(y)) > 4000 || signs.has(cell)) continue;
    signs.set(cell, `M${rounded(x)} ${rounded(y)}${FLAGS[name].sign}`);
  }
  return signs.size > 0 ? svg("g", { class: name }, haloed([...signs.values()].join(""), 0.9)) : undefined;
}

/** The selected body comes last, so that it is on top. */
function bodyOutlines(lens: MapLens, bodies: readonly SceneBody[], selected?: number): SVGElement[] {
  return bodies
    .toSorted((a, b) => Number(a.id === selected) - Number(b.id === selected))
    .map(({ id, name, colour, shape }) => {
      const d = `${pathThrough(lens, footprint(shape))}Z`;
      const outline = haloed(d, id === selected ? 2 : 1.2, colour);
      return svg("g", { class: "body", "data-source": id }, svg("title", {}, name), outline);
    });
}

/** The knobs at a section's ends, with their letters. */
export function endLetters(view: Viewport, { width, height }: Size, { start, end }: Line): (SVGElement | false)[] {
  const ends = [start, end].map((point) => view.toPixel(point));
  const knobs = ends.map(([x, y]) => `M${x - 1.5} ${y - 1.5}h3v3h-3z`).join("");
  const letters = ends.map(([x, y], index) => {
    const isInView = x > -1 && y > -1 && x < width + 1 && y < height + 1;
    return isInView && haloedText("AB"[index], clamp(x, 6, width - 6), y < 22 ? y + 16 : y - 7);
  });
  return [haloed(knobs, 1.1), ...letters];
}

export function mapMarks(lens: MapLens, { flags, outlines, track, bodies }: MapMarks, selected?: number): SVGElement {
  const traced = outlines.map(({ id, colour, edges }) => {
    const d = edges.map(({ start, end }) => pathThrough(lens, [start, end])).join("");
    return svg("g", { class: "outline" }, haloed(d, id === selected ? 2 : 1.2, colour));
  });
  return svg(
    "g",
    {},
    ...flags.map(({ name, points }) => flagSigns(lens, name, points)),
    ...traced,
    track &&
      svg(
        "g",
        { class: "course" },
        haloed(pathThrough(lens, track.path()), 1.1),
        ...endLetters(lens, lens.size, track),
      ),
    ...bodyOutlines(lens, bodies, selected),
  );
}
