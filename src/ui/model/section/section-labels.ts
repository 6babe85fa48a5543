/** The section's axes, and the names of its sources. */
import { extent, format, polygonArea, polygonCentroid } from "d3";
import { clamp } from "../../../project/geography.ts";
import type { Frame } from "../../charts/chart.ts";
import { rounded, type SvgAttributes, svg, textWidth } from "../../figure/svg.ts";
import type { Ink } from "../maps/ink.ts";
import { lengthRuler, type Ruler } from "../maps/plane-axes.ts";
import type { SectionData } from "./profiles.ts";
import type { SectionLens } from "./section-lens.ts";

/** Pixels that the longer title of the distances needs between A and B. */
const ROOM_FOR_ARC = 340;

function leftAxis(
  { left, right, top, bottom }: Frame,
  y: (value: number) => number,
  { title, ticks }: Ruler,
  ink: Ink,
): SVGElement {
  const rules = ticks.map(({ at }) => `M${left} ${rounded(y(at))}H${right}`).join("");
  return svg(
    "g",
    {},
    svg("path", { d: rules, stroke: ink.histogram, "stroke-opacity": 0.4, "stroke-width": 0.8 }),
    svg("rect", { x: left, y: top, width: right - left, height: bottom - top, fill: "none", stroke: ink.histogram }),
    ...ticks.map(({ at, text }) => svg("text", { x: left - 5, y: y(at) + 3.5, "text-anchor": "end" }, text)),
    svg("text", { transform: `translate(11 ${(top + bottom) / 2})rotate(-90)` }, title),
  );
}

export function sectionAxes({ unit, length, isGreatCircle }: SectionData, lens: SectionLens, ink: Ink): SVGElement {
  const { upper, lower, x, field, distances, heights } = lens;
  const { left, right, bottom } = lower;
  const count = ({ top, bottom }: Frame): number => Math.max(3, (bottom - top) / 32);
  const text = field.tickFormat(count(upper), "f");
  const fieldTicks = field.ticks(count(upper)).map((at) => ({ at, text: text(at) }));
  const { title, ticks } = lengthRuler(
    isGreatCircle && right - left > ROOM_FOR_ARC ? "Great-circle distance" : "Distance",
    distances,
    (right - left) / 80,
  );
  const under = (at: number, words: string, look?: SvgAttributes): SVGElement =>
    svg("text", { x: at, y: bottom + 30, ...look }, words);
  const end = { "font-weight": 600, fill: ink.text };
  return svg(
    "g",
    { fill: ink.muted, "text-anchor": "middle" },
    leftAxis(upper, field, { title: unit, ticks: fieldTicks }, ink),
    leftAxis(lower, lens.height, lengthRuler("Height", heights, count(lower)), ink),
    svg("path", { d: ticks.map(({ at }) => `M${rounded(x(at))} ${bottom}v4`).join(""), stroke: ink.muted }),
    ...ticks.map(({ at, text }) => svg("text", { x: x(at), y: bottom + 15 }, text)),
    under((left + right) / 2, `${title} · vertical exaggeration ${format(".2~r")(lens.exaggeration)}`),
    distances[0] <= 0 && under(left, "A", end),
    distances[1] >= length && under(right, "B", end),
  );
}

/** A name goes where its source is thickest in view, if it fits there. */
export function sourceNames({ layers, bodies }: SectionData, lens: SectionLens, ink: Ink): SVGElement {
  const { left, right, top, bottom } = lens.lower;
  const inView = (height: number): number => clamp(lens.height(height), top, bottom);
  const labels: SVGElement[] = [];
  for (const { layer, top: upper, bottom: lower } of layers) {
    const half = textWidth(layer.name) / 2 + 8;
    let best = { x: 0, y: 0, thickness: 20 };
    for (const [index, [distance, height]] of upper.entries()) {
      const [x, from, to] = [lens.x(distance), inView(height), inView(lower[index][1])];
      // Of places that are about as thick, the middle one wins.
      const thickness = Math.abs(to - from) - Math.abs(x - (left + right) / 2) / (right - left);
      if (x > left + half && x < right - half && thickness > best.thickness)
        best = { x, y: (from + to) / 2, thickness };
    }
    const [distance, height] = lower.at(-1) ?? [0, Number.NaN];
    // An interface at its reference level encloses nothing.
    if (!best.x && layer.isSigned && Number.isFinite(height))
      best = { ...best, x: lens.x(distance) - half, y: lens.height(height) + 11 };
    if (best.x) labels.push(svg("text", { x: best.x, y: best.y + 4 }, layer.name));
  }
  for (const { body, outlines } of bodies) {
    const corners = (outlines[0] ?? []).map(([at, height]): [number, number] => [
      clamp(lens.x(at), left, right),
      inView(height),
    ]);
    const [high = 0, low = 0] = extent(corners, ([, y]) => y);
    if (low - high < 18 || Math.abs(polygonArea(corners)) / (low - high) < textWidth(body.name) + 8) continue;
    const [x, y] = polygonCentroid(corners);
    labels.push(svg("text", { x, y: y + 4 }, body.name));
  }
  return svg("g", { class: "names", fill: ink.text, "text-anchor": "middle" }, ...labels);
}
