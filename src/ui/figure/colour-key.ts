import { max, scaleLinear } from "d3";
import { type ColourScale, PALETTE_SIZE } from "../colour/colour-scale.ts";
import { h } from "../widgets/dom.ts";
import { svg, svgImage, textWidth } from "./svg.ts";

const BAR = 9;
export const COLOUR_KEY_HEIGHT = 40;

/**
 * A colour bar with its ticks and label, in the current colour. An end comes to a point where values run past it.
 *
 * @param extent - of the values
 */
export function colourKey(
  { range, palette }: ColourScale,
  extent: readonly [number, number],
  label: string,
  width: number,
): SVGElement {
  const strip = h("canvas", { width: PALETTE_SIZE, height: 1 });
  strip.getContext("2d")?.putImageData(new ImageData(palette, PALETTE_SIZE), 0, 0);
  const x = scaleLinear(range, [0, width]);
  const widest = max(range, (value) => textWidth(x.tickFormat(6, "f")(value))) ?? 0;
  const count = Math.max(2, Math.min(8, Math.floor(width / (1.5 * widest + 16))));
  const line = { stroke: "currentColor", "stroke-width": 0.6 };
  const tip = (at: number, outwards: number, index: number): SVGElement =>
    svg("path", {
      d: `M${at} 0l${outwards * BAR} ${BAR / 2}L${at} ${BAR}`,
      fill: `rgb(${palette.slice(4 * index, 4 * index + 3).join()})`,
      ...line,
    });
  return svg(
    "g",
    { "text-anchor": "middle", fill: "currentColor" },
    svgImage(strip, { width, height: BAR }),
    extent[0] < range[0] && tip(0, -1, 0),
    extent[1] > range[1] && tip(width, 1, PALETTE_SIZE - 1),
    svg("rect", { width, height: BAR, fill: "none", ...line }),
    ...x
      .ticks(count)
      .flatMap((tick) => [
        svg("line", { x1: x(tick), x2: x(tick), y1: BAR, y2: BAR + 3, ...line }),
        svg("text", { x: x(tick), y: BAR + 14 }, x.tickFormat(count, "f")(tick)),
      ]),
    svg("text", { x: width / 2, y: COLOUR_KEY_HEIGHT - 2 }, label),
  );
}
