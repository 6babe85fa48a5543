/** What is written over the 3-D view, on the screen and in a figure. */
import type { Vector } from "../../../data/magnetism.ts";
import { svg } from "../../figure/svg.ts";
import { distance } from "../../format.ts";
import { roundLength } from "../../map/scale-bar.ts";
import type { Size } from "../../widgets/dom.ts";
import type { BodyScene, Viewpoint } from "./body-scene.ts";
import { spinText } from "./words.ts";

/** Pixels. */
const TRIAD = { arm: 24, inset: 44 };
const SCALE = { longest: 130, inset: 18 };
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
    { class: "scale-rule" },
    svg("path", { d: `M${right} ${bottom - 5}v5h${-pixels.toFixed(1)}v-5`, fill: "none", stroke: "currentColor" }),
    svg("text", { x: right - pixels / 2, y: bottom - 6, "text-anchor": "middle" }, distance(metres)),
  );
}

/** A sphere's outline is a circle about the origin. Its name stands outside it, at an angle from the right. */
function outline(
  view: Viewpoint,
  radius: number,
  name: string,
  angle: number,
  stroke: Record<string, string>,
): SVGElement {
  const [[cx, cy], r] = [view.project([0, 0, 0]), radius / view.metresPerPixel];
  const [x, y] = [cx + (r + 8) * Math.cos(angle), cy + (r + 8) * Math.sin(angle)];
  return svg(
    "g",
    { fill: stroke.stroke, "text-anchor": x < cx ? "end" : "start" },
    svg("circle", { cx, cy, r, fill: "none", ...stroke }),
    svg("text", { x, y }, name),
    svg("text", { x, y: y + 13 }, distance(radius)),
  );
}

export function bodyLabels(scene: BodyScene, view: Viewpoint, size: Size): SVGElement {
  const { ink, showsBrillouin, brillouinRadius, mappedRadius, period } = scene;
  const [x, y] = view.project(view.pole);
  const mapped = { stroke: ink.accent, "stroke-dasharray": "2 4" };
  return svg(
    "g",
    { color: ink.muted, fill: ink.muted },
    showsBrillouin && outline(view, brillouinRadius, "Brillouin sphere", Math.PI + 0.6, { stroke: ink.muted }),
    showsBrillouin && mappedRadius !== undefined && outline(view, mappedRadius, "Mapped sphere", -0.4, mapped),
    period !== undefined && svg("text", { x, y: y - 7, fill: ink.text, "text-anchor": "middle" }, spinText(period)),
    triad(view, size),
    scaleRule(view, size),
  );
}
