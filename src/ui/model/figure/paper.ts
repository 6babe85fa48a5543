/** Pieces that the study's figures are put together from. */
import type { ColourScale } from "../../colour/colour-scale.ts";
import { COLOUR_KEY_HEIGHT, colourKey } from "../../figure/colour-key.ts";
import { type Drawing, PRINT_INK } from "../../figure/figure.ts";
import { svg, svgImage, textWidth } from "../../figure/svg.ts";
import { h, type Size } from "../../widgets/dom.ts";
import type { Spread } from "../maps/colouring.ts";
import type { Views } from "../maps/views.ts";

/** Dots a side that every device can draw. Lines and text are not limited. */
const MAX_PICTURE = 4096;
const KEY_WIDTH = 280;
/** Pixels beside a colour key, for its pointed ends and outer labels. */
const KEY_MARGIN = 22;

/** Draws a part of a figure, as it was when the export was asked for. */
export type Painter = (width: number, density: number) => Drawing;

export function placed(x: number, y: number, ...children: (SVGElement | undefined | false)[]): SVGElement {
  return svg("g", { transform: `translate(${x.toFixed(2)} ${y.toFixed(2)})` }, ...children);
}

export function stacked(drawings: readonly (Drawing | undefined)[], gap = 10): Drawing {
  const element = svg("g", { color: PRINT_INK });
  let top = 0;
  for (const drawing of drawings) {
    if (!drawing) continue;
    element.append(placed(0, top, drawing.element));
    top += drawing.height + gap;
  }
  return { element, height: top - gap };
}

export function dotsFor({ width, height }: Size, density: number): number {
  return Math.min(density, MAX_PICTURE / Math.max(width, height));
}

/** @param paint - draws in the figure's pixels */
export function picture(size: Size, density: number, paint: (context: CanvasRenderingContext2D) => void): SVGElement {
  const dots = dotsFor(size, density);
  const canvas = h("canvas", { width: Math.ceil(size.width * dots), height: Math.ceil(size.height * dots) });
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.scale(canvas.width / size.width, canvas.height / size.height);
  paint(context);
  return svgImage(canvas, { ...size });
}

export interface Key {
  readonly scale: ColourScale;
  readonly spread: Pick<Spread, "min" | "max">;
  readonly label: string;
  /** Its share of the row, against the others' shares of 1. */
  readonly share?: number;
}

/** Colour keys side by side, each in the middle of its share of the width. */
export function keyRow(keys: readonly Key[], width: number, left = 0): Drawing | undefined {
  if (keys.length === 0) return undefined;
  const unit = (width - left) / keys.reduce((sum, { share = 1 }) => sum + share, 0);
  let start = left;
  const drawn = keys.map(({ scale, spread, label, share = 1 }) => {
    const length = Math.min(KEY_WIDTH, share * unit - 2 * KEY_MARGIN);
    start += share * unit;
    return placed(start - (share * unit + length) / 2, 0, colourKey(scale, [spread.min, spread.max], label, length));
  });
  return { element: svg("g", {}, ...drawn), height: COLOUR_KEY_HEIGHT };
}

/** One for each colour scale of the imports. */
export function importKeys({ colouredImports }: Views): Key[] {
  const labels = new Map(
    colouredImports.value.map(({ source, scale }) => [scale, `${source.quantity}, ${source.unit}`]),
  );
  return [...labels].map(([scale, label]) => ({ scale, label, spread: { min: scale.range[0], max: scale.range[1] } }));
}

export interface LegendEntry {
  /** About 14 pixels wide, around the origin. */
  readonly sign: SVGElement;
  readonly label: string;
}

/** Signs and their meanings, in as many lines as they need. */
export function legend(entries: readonly LegendEntry[], width: number, left: number): Drawing | undefined {
  let [x, y] = [left, 6];
  const items = entries.map(({ sign, label }) => {
    const length = textWidth(label) + 34;
    if (x > left && x + length > width + 14) [x, y] = [left, y + 15];
    x += length;
    return placed(x - length + 7, y, sign.cloneNode(true) as SVGElement, svg("text", { x: 12, y: 3.7 }, label));
  });
  return items.length > 0 ? { element: svg("g", {}, ...items), height: y + 6 } : undefined;
}

export function sourceEntries({ scene }: Views): LegendEntry[] {
  return [...scene.layers.value, ...scene.bodies.value].map(({ name, colour }) => ({
    label: name,
    sign: svg("rect", { x: -6, y: -4, width: 12, height: 8, fill: colour, "fill-opacity": 0.55, stroke: colour }),
  }));
}
