/** What is written over the 3-D view, on the screen and in a figure. */
import type { Vector } from "../../../data/magnetism.ts";
import { svg } from "../../figure/svg.ts";
import { distance } from "../../format.ts";
import { roundLength } from "../../map/scale-bar.ts";
import type { Size } from "../../widgets/dom.ts";
import { type BodyScene, SPIN_ARROW_RADIUS, type Viewpoint } from "./body-scene.ts";
import { spinText } from "./words.ts";

/** Pixels. */
const TRIAD = { arm: 24, inset: 44 };
const SCALE = { longest: 130, inset: 18 };
const KEY = { left: 16, top: 12, row: 16, sample: 15 };
const AXES: Readonly<Record<string, Vector>> = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] };

function triad({ project, metresPerPixel }: Viewpoint, { height }: Size): SVGElement {
  const [x0, y0] = project([0, 0, 0]);
  const arms = Object.entries(AXES).flatMap(([name, [u, v, w]]) => {
    const reach = TRIAD.arm * metresPerPixel;
    const [x, y] = project([reach * u, reach * v, reach * w]).map((at, axis) => at - [x0, y0][axis]);
    const beyond = 1 + 8 / Math.max(Math.hypot(x, y), 1);
    return [
      svg("line", { x2: x, y2: y, stroke: "currentColor" }),
      svg("text", { x: beyond * x, y: beyond * y + 3.5, "text-anchor": "middle", "font-style": "italic" }, name),
    ];
  });
  return svg("g", { transform: `translate(${TRIAD.inset} ${height - TRIAD.inset + 6})` }, ...arms);
}

function scaleRule({ metresPerPixel }: Viewpoint, { width, height }: Size): SVGElement {
  const metres = roundLength(SCALE.longest * metresPerPixel);
  const [pixels, right, bottom] = [metres / metresPerPixel, width - SCALE.inset, height - SCALE.inset];
  return svg(
    "g",
    {},
    svg("path", { d: `M${right} ${bottom - 5}v5h${-pixels.toFixed(1)}v-5`, fill: "none", stroke: "currentColor" }),
    svg("text", { x: right - pixels / 2, y: bottom - 6, "text-anchor": "middle" }, distance(metres)),
  );
}

/** A sphere's outline is a circle about the origin. Its key stands in the top left corner. */
function outlines({ ink, brillouinRadius, mappedRadius }: BodyScene, view: Viewpoint): SVGElement[] {
  const [cx, cy] = view.project([0, 0, 0]);
  const spheres = [
    { name: "Brillouin sphere", radius: brillouinRadius, line: { stroke: ink.muted } },
    { name: "Mapped sphere", radius: mappedRadius, line: { stroke: ink.accent, "stroke-dasharray": "3 3" } },
  ];
  return spheres.flatMap(({ name, radius, line }, row) => {
    if (radius === undefined) return [];
    const y = KEY.top + row * KEY.row;
    return [
      svg("circle", { cx, cy, r: radius / view.metresPerPixel, fill: "none", ...line }),
      svg("path", { d: `M${KEY.left} ${y}h${KEY.sample}`, ...line }),
      svg("text", { x: KEY.left + KEY.sample + 6, y: y + 4 }, `${name}, ${distance(radius)}`),
    ];
  });
}

export function bodyLabels(scene: BodyScene, view: Viewpoint, size: Size): SVGElement {
  const { ink, showsBrillouin, period } = scene;
  const [x, y] = view.project(view.pole);
  const beside = (SPIN_ARROW_RADIUS * scene.brillouinRadius) / view.metresPerPixel + 8;
  return svg(
    "g",
    { color: ink.muted, fill: ink.muted },
    ...(showsBrillouin ? outlines(scene, view) : []),
    period !== undefined && svg("text", { x: x + beside, y: y + 8, fill: ink.text }, spinText(period)),
    triad(view, size),
    scaleRule(view, size),
  );
}
