import { clipped, svg } from "../../figure/svg.ts";
import { SvgPen } from "../../figure/svg-pen.ts";
import { PROJECTIONS } from "../../map/projections.ts";
import { drawGlobeLines, globeMarks, globeScaleBar, paintGlobe } from "../globe/globe-drawing.ts";
import { GlobeLens } from "../globe/globe-lens.ts";
import { globesOf } from "../globe/globes.ts";
import type { Views } from "../maps/views.ts";
import type { MapsPainter } from "./maps-painter.ts";
import { dotsFor, picture, placed } from "./paper.ts";

/** Pixels above each map, for its title. */
const TITLE = 14;
/** A globe's greatest height over the figure's width. */
const TALLEST = 0.7;

/** Globes side by side, or world maps two in a row, seen as on the screen. */
export function globesPainter(views: Views): MapsPainter | undefined {
  const globes = globesOf(views);
  const [projection, camera, aspect] = [globes.projection.value, globes.camera.value, globes.aspect.value];
  const [plane, marks, coasts] = [views.scene.plane.value, views.scene.marks.value, views.coasts.value];
  const metresPerDegree = views.editor.frame.value?.metresPerDegree;
  if (!plane || !metresPerDegree) return undefined;
  return (maps, width, density) => {
    const abreast = aspect > 1 ? Math.min(2, maps.length) : maps.length;
    const size = { width: width / abreast, height: Math.min(width / abreast / aspect, TALLEST * width) };
    const lens = new GlobeLens(PROJECTIONS[projection].lens(camera, size), camera, plane);
    const pen = new SvgPen();
    drawGlobeLines(pen, lens, coasts, "paper");
    const drawn = maps.map(({ label, scale, shown }, index) => {
      const [row, column] = [Math.floor(index / abreast), index % abreast];
      const inRow = Math.min(abreast, maps.length - row * abreast);
      return placed(
        (column + (abreast - inRow) / 2) * size.width,
        TITLE + row * (TITLE + size.height),
        svg("text", { x: size.width / 2, y: -3, "font-weight": "bold", "text-anchor": "middle" }, label),
        clipped(
          { left: 2, top: 0, right: size.width - 2, bottom: size.height },
          picture(size, density, (context) => paintGlobe(context, lens, { ...shown, scale }, dotsFor(size, density))),
          pen.element.cloneNode(true),
          globeMarks(lens, marks),
          index === 0 && globeScaleBar(lens, metresPerDegree),
        ),
      );
    });
    return { element: svg("g", {}, ...drawn), height: Math.ceil(maps.length / abreast) * (TITLE + size.height) };
  };
}
