import { QUANTITIES } from "../../../project/shape/body.ts";
import { seriesName } from "../../../project/shape/request.ts";
import { chartFigure } from "../../charts/chart-view.ts";
import type { Drawing, FigureSource } from "../../figure/figure.ts";
import type { FigureChoices } from "../../figure/figure-dialog.ts";
import { clipped, svg } from "../../figure/svg.ts";
import { dotsFor, keyRow, type Painter, picture, stacked } from "../figure/paper.ts";
import { PAPER_INK } from "../maps/ink.ts";
import type { BodyEditor } from "./body-editor.ts";
import { bodyLabels } from "./body-labels.ts";
import type { BodyView } from "./body-view.ts";
import { profileChart } from "./profile-chart.ts";
import { drawSphereMap, MAP_ROOM, mapTitle } from "./sphere-map.ts";
import { headings } from "./stage.ts";
import { milligals, rmsAndPeak } from "./words.ts";

/** Height over width. */
const BODY_SHAPE = 0.6;
/** The conventions that a caption states. */
const STATED = ["body", "density", "spin", "method", "engine"];

/** It takes the camera of the screen. */
function bodyPainter(editor: BodyEditor, view: BodyView): Painter | undefined {
  const [renderer, shown, spread] = [view.renderer.value, view.scene.value, editor.spread.value];
  if (!renderer || !shown?.paint || !spread) return undefined;
  const { title, unit } = QUANTITIES[editor.quantity.value];
  const [scene, key] = [
    { ...shown, ink: PAPER_INK },
    { scale: shown.paint.scale, spread, label: `${title}, ${unit}` },
  ];
  return (width, density) => {
    const size = { width, height: Math.round(BODY_SHAPE * width) };
    const element = renderer.photograph(scene, size, dotsFor(size, density), (viewpoint) =>
      svg(
        "g",
        {},
        picture(size, density, (context) => context.drawImage(renderer.canvas, 0, 0, size.width, size.height)),
        clipped({ left: 0, right: width, top: 0, bottom: size.height }, bodyLabels(scene, viewpoint, size)),
      ),
    );
    return stacked([{ element, height: size.height }, keyRow([key], width)], 6);
  };
}

function sphereFigure(editor: BodyEditor, name: string, notes: FigureSource["notes"]): FigureSource | undefined {
  const [found, scale, spread] = [editor.onSphere.value, editor.sphereColours.scale.value, editor.sphereSpread.value];
  if (!found || !scale || !spread) return undefined;
  return {
    name: `${name} departure on the sphere`,
    title: name,
    subtitle: `${mapTitle(found)} · ${rmsAndPeak(found.radial, milligals)}`,
    notes,
    draw(width): Drawing {
      const { left, right, top, bottom } = MAP_ROOM;
      const height = Math.round((width - left - right) / 2) + top + bottom;
      const element = drawSphereMap(found, scale, { width, height }, PAPER_INK);
      return stacked(
        [{ element, height }, keyRow([{ scale, spread, label: "Series less body, mGal" }], width, left)],
        8,
      );
    },
  };
}

/** What the stage shows, as figures. The dialog keeps one title for all, so their subtitles say what each is. */
export function bodyFigures(editor: BodyEditor, view: BodyView): FigureChoices {
  const [words, draw, chart] = [headings(editor), bodyPainter(editor, view), profileChart(editor)];
  const [name, series] = [editor.evaluation.request.value?.name ?? "", editor.evaluation.series.value];
  const own = Object.fromEntries(
    Object.entries(editor.surface.value?.conventions ?? {}).filter(([label]) => STATED.includes(label)),
  );
  const compared = series ? { ...own, spin: "left out", series: seriesName(series) } : own;
  const notes = editor.quantity.value === "departure" ? compared : own;
  const figures = {
    "3-D view": words &&
      draw && {
        title: name,
        subtitle: `${QUANTITIES[editor.quantity.value].title} · ${words.subtitle}`,
        name: `${name} ${editor.quantity.value}`,
        notes,
        draw,
      },
    "Departure on the sphere": sphereFigure(editor, name, compared),
    "Departure by distance": chart && chartFigure(chart),
  };
  return Object.fromEntries(Object.entries(figures).filter((entry): entry is [string, FigureSource] => !!entry[1]));
}
