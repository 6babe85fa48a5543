import { paletteColour } from "../../colour/colour-scale.ts";
import type { SectionPicture } from "./profiles.ts";
import type { SectionLens } from "./section-lens.ts";

/** The part of a section that is made of pixels: the cells of imports, and the backdrop over them. */
export function paintSection(
  context: CanvasRenderingContext2D,
  lens: SectionLens,
  { backdrop, cuts }: SectionPicture,
): void {
  const { left, right, top, bottom } = lens.lower;
  context.rect(left, top, right - left, bottom - top);
  context.clip();
  // Edges on whole dots leave no seams between cells.
  const dots = context.getTransform().a;
  const box = (from: number, to: number, low: number, high: number): [number, number, number, number] => {
    const [x0, y0, x1, y1] = [...lens.toPixel([from, high]), ...lens.toPixel([to, low])].map(
      (at) => Math.round(at * dots) / dots,
    );
    return [x0, y0, x1 - x0 || 1 / dots, y1 - y0 || 1 / dots];
  };
  for (const { cells, scale } of cuts) {
    for (const [from, to, low, high, value] of cells) {
      context.fillStyle = paletteColour(scale, value);
      context.fillRect(...box(from, to, low, high));
    }
  }
  if (!backdrop) return;
  context.globalAlpha = backdrop.opacity;
  context.drawImage(backdrop.bitmap, ...box(backdrop.left, backdrop.right, backdrop.bottom, backdrop.top));
}
