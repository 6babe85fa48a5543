import { format } from "d3";
import type { Drawing } from "../../figure/figure.ts";
import { svg } from "../../figure/svg.ts";
import { dotsFor, type Painter, picture } from "../figure/paper.ts";
import { PAPER_INK } from "../maps/ink.ts";
import { blockAxes } from "./block-axes.ts";
import type { BlockRenderer } from "./block-renderer.ts";
import type { BlockScene } from "./block-scene.ts";

/** Its height over the figure's width. */
const BLOCK_SHAPE = 0.56;

/** The block for a figure, seen as it is on the screen. */
export function blockPicture(renderer: BlockRenderer, shown: BlockScene): Painter {
  const scene = { ...shown, selected: undefined, ink: { rule: PAPER_INK.histogram, accent: PAPER_INK.accent } };
  const remark = `Vertical exaggeration ${format(".3~r")(scene.exaggeration)}`;
  return (width, density): Drawing => {
    const size = { width, height: Math.round(BLOCK_SHAPE * width) };
    const element = renderer.photograph(scene, size, dotsFor(size, density), (canvas) =>
      svg(
        "g",
        {},
        picture(size, density, (context) => context.drawImage(canvas, 0, 0, size.width, size.height)),
        blockAxes(scene, (point) => renderer.project(point), PAPER_INK),
        svg("text", { x: width, y: 10, "text-anchor": "end" }, remark),
      ),
    );
    return { element, height: size.height };
  };
}
