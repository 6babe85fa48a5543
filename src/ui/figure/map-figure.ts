import { extent } from "d3";
import type { Region } from "../../data/grid.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { clamp } from "../../project/geography.ts";
import type { FieldView } from "../field/field-view.ts";
import { distance } from "../format.ts";
import { placeLabels } from "../map/contour-drawing.ts";
import { drawGraticuleLines, type GraticuleLabel } from "../map/graticule.ts";
import { inSlices } from "../map/in-slices.ts";
import type { Vector, WorldLens } from "../map/lens.ts";
import { drawMapLayers, GRATICULE_SPACING } from "../map/map-layers.ts";
import { PROJECTIONS } from "../map/projections.ts";
import { roundLength } from "../map/scale-bar.ts";
import { labelWithHalo, traceLine } from "../map/trace.ts";
import { COLOUR_KEY_HEIGHT, colourKey } from "./colour-key.ts";
import { type Drawing, type FigureSource, PRINT_INK } from "./figure.ts";
import { svg, svgImage } from "./svg.ts";
import { SvgPen } from "./svg-pen.ts";

/** Dots a side of the coloured surface: what every device can draw. Lines and text are not limited. */
const MAX_PICTURE = 4096;
/** Pixels for labels beside and below the map. */
const ROOM = { side: 42, below: 26 };
/** Height over width. */
const TALLEST = 0.8;

interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  /** Whether the view's edge cuts through the world. */
  readonly isCut: boolean;
}

/** The part of the view that the world fills. */
function filledBox(lens: WorldLens, { west, east, south, north }: Region): Box {
  const points: Vector[] = [];
  for (let row = 0; row <= 60; row++) {
    for (let column = 0; column <= 120; column++) {
      points.push(lens.project(west + ((east - west) * column) / 120, south + ((north - south) * row) / 60));
    }
  }
  const [left = 0, right = 0, top = 0, bottom = 0] = [0, 1].flatMap((axis) => extent(points, (point) => point[axis]));
  const { width, height } = lens.size;
  const [x, y] = [clamp(Math.floor(left - 1), 0, width), clamp(Math.floor(top - 1), 0, height)];
  const isCut = left < 0 || top < 0 || right > width || bottom > height;
  return {
    left: x,
    top: y,
    width: Math.min(Math.ceil(right + 1), width) - x,
    height: Math.min(Math.ceil(bottom + 1), height) - y,
    isCut,
  };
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

/** Outside the map where a line reaches its left or lower edge, and else on the line. */
function drawEdgeLabel(pen: SvgPen, lens: WorldLens, { text, position: [x, y], isParallel }: GraticuleLabel): void {
  const isBeyond = (right: number, down: number): boolean => !lens.invert([x + right, y + down]);
  const { width, height } = lens.size;
  Object.assign(pen, { textAlign: "center", textBaseline: "middle", fillStyle: PRINT_INK });
  if (y > height - 2.5 && !(isParallel && x < 2.5)) pen.fillText(text, x, height + 9);
  else if (x < 2.5 || (isParallel && isBeyond(-3, 0)))
    Object.assign(pen, { textAlign: "right" }).fillText(text, x - 4 - (isBeyond(-4, 6) && isBeyond(-4, -6) ? 0 : 3), y);
  else if (x > width - 2.5) Object.assign(pen, { textAlign: "left" }).fillText(text, width + 4, y);
  else labelWithHalo(pen, text, x, Math.max(y, 8));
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

/** The map or globe as it is shown now; nothing while there is none. */
export function mapFigure(view: FieldView): FigureSource | undefined {
  const { world } = view;
  const [content, colours, shown, region] = [
    view.content.value,
    view.colours.scale.value,
    world.lens.value,
    world.visible.value,
  ];
  if (!content || !colours || !shown || !region) return undefined;
  const layers = { ...view.layers.value, trackCursor: undefined };
  const box = filledBox(shown, region);

  const draw = async (width: number, density: number): Promise<Drawing> => {
    const scale = Math.min((width - 2 * ROOM.side) / box.width, (TALLEST * width) / box.height);
    const lens = cropped(shown, box, scale);
    const dots = Math.min(density * scale, MAX_PICTURE / Math.max(box.width, box.height));
    const surface = svgImage(world.photograph(cropped(shown, box, 1), region, dots), { ...lens.size });
    const contours = layers.contours && {
      ...layers.contours,
      labels: (await inSlices(placeLabels(lens, layers.contours))) ?? [],
    };
    const [pen, edgePen] = [new SvgPen(), new SvgPen()];
    drawMapLayers(pen, lens, region, { ...layers, contours }, () => {
      const labels = drawGraticuleLines(pen, lens, region, Math.max(GRATICULE_SPACING * scale, 48));
      for (const label of labels) drawEdgeLabel(edgePen, lens, label);
      return labels.map(({ position }) => position);
    });
    pen.beginPath();
    traceLine(pen, lens, lens.rim?.() ?? []);
    Object.assign(pen, { strokeStyle: PRINT_INK, lineWidth: 0.8 }).stroke();

    const left = (width - lens.size.width) / 2;
    const keyTop = lens.size.height + ROOM.below;
    const hasScale = content.radius !== undefined && box.isCut;
    const keyWidth = Math.min(320, width - (hasScale ? 130 : 50));
    const keyLeft = Math.max((width - keyWidth) / 2, hasScale ? 110 : 0);
    const { min, max } = (content.detail ?? content.whole).summary;
    const label = content.unit ? `${content.title}, ${content.unit}` : content.title;
    const element = svg(
      "g",
      { color: PRINT_INK },
      svg("clipPath", { id: "map" }, svg("rect", { ...lens.size })),
      svg(
        "g",
        { transform: `translate(${left} 0)` },
        svg("g", { "clip-path": "url(#map)" }, surface, pen.element),
        box.isCut && svg("rect", { ...lens.size, fill: "none", stroke: PRINT_INK, "stroke-width": 0.8 }),
        edgePen.element,
      ),
      svg("g", { transform: `translate(${keyLeft} ${keyTop})` }, colourKey(colours, [min, max], label, keyWidth)),
      hasScale &&
        svg(
          "g",
          { transform: `translate(${Math.min(left, keyLeft - 110)} ${keyTop})` },
          scaleKey(lens.pixelSize * RADIANS_PER_DEGREE * (content.radius ?? 0)),
        ),
    );
    return { element, height: keyTop + COLOUR_KEY_HEIGHT };
  };

  const projection = world.projection.value === "globe" ? "Orthographic" : PROJECTIONS[world.projection.value].label;
  const drawn = [
    `${projection} projection`,
    view.shading.value > 0 && `shaded from azimuth ${view.sunAzimuth.value}°`,
    view.contours.description.value?.replace(/ \(.*\)$/, ""),
    layers.coasts.length > 0 && "coastlines from Natural Earth",
  ];
  const { name, key, title, subtitle, conventions } = content;
  return {
    name: `${name} ${key}`,
    title,
    subtitle,
    notes: { ...conventions, map: drawn.filter(Boolean).join(", ") },
    draw,
  };
}
