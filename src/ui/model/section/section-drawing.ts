/** Draws a section, on the screen and on paper. */
import { area, line } from "d3";
import { clipped, rounded, svg } from "../../figure/svg.ts";
import type { Ink } from "../maps/ink.ts";
import type { Viewport } from "../maps/map-lens.ts";
import { flagSigns, pathThrough } from "../maps/map-lines.ts";
import type { FieldName, Point } from "../maps/scene.ts";
import type { LayerProfile, Profile, SectionData } from "./profiles.ts";
import { sectionAxes, sourceNames } from "./section-labels.ts";
import type { SectionLens } from "./section-lens.ts";

export const TRACE_DASHES: Record<FieldName, string | undefined> = {
  observed: undefined,
  computed: undefined,
  residual: "4 2.5",
};

type ToPixel = Viewport["toPixel"];
const isKnown = ([, value]: Point): boolean => Number.isFinite(value);

function curve(toPixel: ToPixel, points: Profile): string {
  const trace = line<Point>(
    (point) => toPixel(point)[0],
    (point) => toPixel(point)[1],
  );
  return trace.defined(isKnown).digits(1)(points) ?? "";
}

/** One path of round dots, at most one a pixel. */
function dots(toPixel: ToPixel, points: Profile, colour: string, size: number): SVGElement | undefined {
  const marks = new Map<string, string>();
  for (const pixel of points.filter(isKnown).map(toPixel))
    marks.set(pixel.map(Math.round).join(), `M${pixel.map(rounded).join(" ")}h0`);
  const look = { stroke: colour, "stroke-width": marks.size > 80 ? 0.65 * size : size, "stroke-linecap": "round" };
  return marks.size > 0 ? svg("path", { d: [...marks.values()].join(""), ...look }) : undefined;
}

function traces({ traces }: SectionData, { upper, x, field }: SectionLens, ink: Ink): SVGElement {
  const toPixel: ToPixel = ([distance, value]) => [x(distance), field(value)];
  const drawn = traces.map(({ name, curve: samples, points }) => {
    const look = {
      stroke: ink[name],
      "stroke-width": name === "residual" ? 1.2 : 1.6,
      "stroke-dasharray": TRACE_DASHES[name],
    };
    return svg(
      "g",
      { class: `trace ${name}` },
      samples.length > 0 && svg("path", { d: curve(toPixel, samples), "stroke-linejoin": "round", ...look }),
      dots(toPixel, points, ink[name], name === "observed" ? 5 : 3),
    );
  });
  return clipped(upper, ...drawn);
}

function layerFill({ layer, top, bottom }: LayerProfile, { x, height }: SectionLens): SVGElement {
  const fill = area<Point>(
    ([distance]) => x(distance),
    ([, upper]) => height(upper),
    (_, index) => height(bottom[index][1]),
  ).defined((point, index) => isKnown(point) && isKnown(bottom[index]));
  return svg("path", {
    class: "layer",
    "data-source": layer.id,
    d: fill.digits(1)(top) ?? "",
    fill: layer.colour,
    "fill-opacity": 0.45,
  });
}

/** The top of a signed layer is its reference level, and an attached one is drawn by the layer above. On the screen the others can be dragged. */
function layerSurfaces(profile: LayerProfile, lens: SectionLens, { selected, isEditable }: SectionLook): SVGElement[] {
  const { id, name, colour, isSigned, isAttached } = profile.layer;
  return (isSigned || isAttached ? (["bottom"] as const) : (["top", "bottom"] as const)).map((side) => {
    const d = curve((point) => lens.toPixel(point), profile[side]);
    const edge = svg("path", { class: "edge", d, stroke: colour, "stroke-width": id === selected ? 2.5 : 1 });
    if (!isEditable) return edge;
    const access = {
      tabindex: 0,
      role: "application",
      "aria-label": `${name} ${side}`,
      "aria-description": "Left and right arrows choose a place; up and down arrows move the surface there.",
    };
    const attributes = {
      class: "surface",
      "data-source": id,
      "data-side": side,
      "data-key": `${id} ${side}`,
      ...access,
    };
    return svg("g", attributes, svg("path", { class: "grip", d, stroke: colour }), edge);
  });
}

export interface SectionLook {
  readonly ink: Ink;
  /** The id of a source. */
  readonly selected?: number;
  readonly isEditable?: boolean;
}

export function drawSection(data: SectionData, lens: SectionLens, look: SectionLook): SVGElement[] {
  const { ink, selected } = look;
  const toPixel: ToPixel = (point) => lens.toPixel(point);
  // What is selected comes last, so that it is the one to be dragged where two meet.
  const layers = data.layers.toSorted((a, b) => Number(a.layer.id === selected) - Number(b.layer.id === selected));
  const bodies = data.bodies
    .toSorted((a, b) => Number(a.body.id === selected) - Number(b.body.id === selected))
    .map(({ body: { id, name, colour }, outlines }) => {
      const d = outlines.map((outline) => `${pathThrough(lens, outline)}Z`).join("");
      const edge = { stroke: colour, "stroke-width": id === selected ? 2 : 1, "stroke-linejoin": "round" };
      const fill = { fill: colour, "fill-opacity": 0.55, "fill-rule": "evenodd" };
      return svg("path", { class: "body", "data-source": id, d, ...fill, ...edge }, svg("title", {}, name));
    });
  const below = clipped(
    lens.lower,
    ...layers.map((profile) => layerFill(profile, lens)),
    data.ground && svg("path", { class: "ground", d: curve(toPixel, data.ground), stroke: ink.muted }),
    ...layers.flatMap((profile) => layerSurfaces(profile, lens, look)),
    ...bodies,
    svg(
      "g",
      { class: "stations" },
      dots(toPixel, data.stations, ink.text, 3.5),
      ...data.flags.map(({ name, points }) => flagSigns(lens, name, points)),
    ),
    sourceNames(data, lens, ink),
  );
  return [sectionAxes(data, lens, ink), traces(data, lens, ink), below];
}
