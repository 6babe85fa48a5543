import { greatest, least } from "d3";
import type { Vector } from "../../../data/magnetism.ts";
import type { Range } from "../../colour/colour-scale.ts";
import { svg, textWidth } from "../../figure/svg.ts";
import type { Pixel } from "../../widgets/drag.ts";
import type { Ink } from "../maps/ink.ts";
import { lengthRuler, planeRuler, type Ruler } from "../maps/plane-axes.ts";
import type { BlockScene } from "./block-scene.ts";

/** Pixels. */
const TICK = 5;
const SHORTEST_AXIS = 30;

type Project = (point: Vector) => Pixel;

/** Ticks and labels along an edge, on the side that faces away from the block. */
function labelEdge(
  pixelAt: (metres: number) => Pixel,
  range: Range,
  middle: Pixel,
  rulerFor: (pixels: number) => Ruler,
): SVGElement[] {
  const [[x0, y0], [x1, y1]] = range.map(pixelAt);
  const length = Math.hypot(x1 - x0, y1 - y0);
  if (!(length >= SHORTEST_AXIS)) return [];
  const [midX, midY] = [(x0 + x1) / 2, (y0 + y1) / 2];
  const side = Math.sign((y1 - y0) * (midX - middle[0]) - (x1 - x0) * (midY - middle[1])) || 1;
  const [outX, outY] = [(side * (y1 - y0)) / length, (side * (x0 - x1)) / length];
  const { title, ticks } = rulerFor(length);
  const half = Math.max(0, ...ticks.map(({ text }) => textWidth(text))) / 2;
  const reach = half * Math.abs(outX) + 6 * Math.abs(outY);
  const turn = (Math.atan((y1 - y0) / (x1 - x0 || 1e-9)) * 180) / Math.PI;
  const [gap, titleGap] = [TICK + 3 + reach, TICK + 14 + 2 * reach];
  const transform = `translate(${midX + titleGap * outX} ${midY + titleGap * outY})rotate(${turn > 75 ? turn - 180 : turn})`;
  return [
    ...ticks.flatMap(({ at, text }) => {
      const [x, y] = pixelAt(at);
      return [
        svg("line", { x1: x, y1: y, x2: x + TICK * outX, y2: y + TICK * outY, stroke: "currentColor" }),
        svg("text", { x: x + gap * outX, y: y + gap * outY + 4 }, text),
      ];
    }),
    svg("text", { transform, y: 4, "font-weight": 600 }, title),
  ];
}

/** Labels the two lower edges nearest the viewer, the leftmost upright one, and the section's ends. */
export function blockAxes({ plane, heights, section }: BlockScene, project: Project, ink: Ink): SVGElement {
  const { west, east, south, north } = plane.region;
  const [floor, span] = [heights[0], Math.max(east - west, north - south)];
  const [centreX, centreY] = [(west + east) / 2, (south + north) / 2];
  const middle = project([centreX, centreY, (floor + heights[1]) / 2]);
  const frontY = greatest([south, north], (y) => project([centreX, y, floor])[1]) ?? south;
  const frontX = greatest([west, east], (x) => project([x, centreY, floor])[1]) ?? west;
  const corners = [west, east].flatMap((x) => [south, north].map((y) => [x, y] as const));
  const [leftX, leftY] = least(corners, ([x, y]) => project([x, y, floor])[0]) ?? corners[0];
  const level = (axis: 0 | 1, range: Range, point: (metres: number) => Vector): SVGElement[] =>
    labelEdge(
      (metres) => project(point(metres)),
      range,
      middle,
      (pixels) => planeRuler(plane, axis, range, Math.max(2, pixels / 70), span),
    );
  const ends = (section ? [section.start, section.end] : []).map((end, index) => {
    const [x, y] = project([...end, heights[1]]);
    return svg("text", { x, y: y - 6, fill: ink.accent, "font-weight": 600 }, "AB"[index]);
  });
  return svg(
    "g",
    { color: ink.muted, fill: ink.muted, "text-anchor": "middle" },
    ...level(0, [west, east], (x) => [x, frontY, floor]),
    ...level(1, [south, north], (y) => [frontX, y, floor]),
    ...labelEdge(
      (z) => project([leftX, leftY, z]),
      heights,
      middle,
      (pixels) => lengthRuler("Height", heights, Math.max(2, pixels / 40)),
    ),
    ...ends,
  );
}
