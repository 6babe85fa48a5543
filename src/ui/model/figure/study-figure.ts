import { format } from "d3";
import { studyCaption } from "../../../project/study/caption.ts";
import type { FigureSource } from "../../figure/figure.ts";
import { chooseFigure } from "../../figure/figure-dialog.ts";
import { svg } from "../../figure/svg.ts";
import { count, distance, placeName } from "../../format.ts";
import { PROJECTIONS } from "../../map/projections.ts";
import { blockPicture } from "../block/block-picture.ts";
import { blockOf } from "../block/block-state.ts";
import type { Editor } from "../editor.ts";
import { globesOf } from "../globe/globes.ts";
import { PAPER_INK } from "../maps/ink.ts";
import { FIELD_LABELS, FIELD_NAMES } from "../maps/scene.ts";
import { type Views, viewsOf } from "../maps/views.ts";
import { sectionOf } from "../section/section-data.ts";
import { drawSection, TRACE_DASHES } from "../section/section-drawing.ts";
import { SectionLens } from "../section/section-lens.ts";
import { paintSection } from "../section/section-picture.ts";
import { termFacts } from "../study/geometry-panels.ts";
import { mapsPainter } from "./maps-painter.ts";
import { importKeys, keyRow, legend, type Painter, picture, sourceEntries, stacked } from "./paper.ts";

/** Its height over the figure's width. */
const SECTION_SHAPE = 0.5;
/** Pixels that a section needs for its two panels. */
const LOWEST_SECTION = 240;

function sectionPainter(views: Views): Painter | undefined {
  const section = sectionOf(views);
  const [data, shown, keys] = [section.data.value, section.picture.value, importKeys(views)];
  if (!data) return undefined;
  const curves = data.traces.map(({ name, curve }) => ({
    label: FIELD_LABELS[name],
    sign:
      curve.length > 0
        ? svg("path", {
            d: "M-7 0H7",
            stroke: PAPER_INK[name],
            "stroke-width": 1.6,
            "stroke-dasharray": TRACE_DASHES[name],
          })
        : svg("circle", { r: 2.5, fill: PAPER_INK[name] }),
  }));
  const entries = [...curves, ...sourceEntries(views)];
  return (width, density) => {
    const size = { width, height: Math.max(LOWEST_SECTION, Math.round(SECTION_SHAPE * width)) };
    const lens = new SectionLens(size, data);
    const hasPicture = shown.backdrop !== undefined || shown.cuts.length > 0;
    const behind = hasPicture && picture(size, density, (context) => paintSection(context, lens, shown));
    const element = svg("g", {}, behind, ...drawSection(data, lens, { ink: PAPER_INK }));
    const { left } = lens.lower;
    return stacked([legend(entries, width, left), { element, height: size.height }, keyRow(keys, width, left)], 4);
  };
}

/** Only while the block is on the screen, whose camera it takes. */
function blockPainter(views: Views): Painter | undefined {
  const block = blockOf(views);
  const renderer = views.editor.view.value === "block" ? block.renderer.value : undefined;
  const shown = renderer && block.scene.value;
  if (!renderer || !shown) return undefined;
  const [field, entries, keys] = [block.field.value, sourceEntries(views), importKeys(views)];
  const spread = views.spreads[field].value;
  const label = `${FIELD_LABELS[field]} at the stations, ${views.scene.unit.value}`;
  if (shown.stations?.scale && spread) keys.unshift({ scale: shown.stations.scale, spread, label });
  const paint = blockPicture(renderer, shown);
  return (width, density) => stacked([paint(width, density), legend(entries, width, 0), keyRow(keys, width)], 6);
}

/** What a reader cannot tell from the picture. */
function describeGlobes(views: Views): string {
  const { projection, camera } = globesOf(views);
  const name =
    projection.value === "globe"
      ? `Orthographic projection about ${placeName(camera.value, 0)}`
      : `${PROJECTIONS[projection.value].label} projection`;
  return views.coasts.value.length > 0 ? `${name}, coastlines from Natural Earth` : name;
}

function wordsOf(views: Views): Omit<FigureSource, "name" | "draw"> | undefined {
  const comparison = views.editor.evaluation.comparison.value;
  if (!comparison) return undefined;
  const { observation, rms, conventions, request, offset } = comparison;
  const { label, unit, hasValues, isGrid, values } = observation;
  const height = views.editor.needsGlobe.value ? termFacts(views.editor).Height : undefined;
  const stations = count(values.length, isGrid ? "node" : "station") + (height ? `, ${height} up` : "");
  const crs = views.editor.study.value?.crs;
  const globes = views.editor.needsGlobe.value && { maps: describeGlobes(views) };
  return {
    title: label,
    subtitle: hasValues ? `${stations}; misfit ${format(".3r")(rms)} ${unit} RMS` : `Computed at ${stations}`,
    notes: {
      ...observation.conventions,
      ...conventions,
      ...(crs && { coordinates: crs }),
      ...globes,
    },
    caption: { ...studyCaption(request, observation, offset), ...globes },
  };
}

/** Returns what opens the dialog for a figure of the study. It starts with what the stage shows. */
export function studyFigureDialog(editor: Editor): () => void {
  const views = viewsOf(editor);
  return () => {
    const words = wordsOf(views);
    if (!words) return;
    const [maps, section] = [mapsPainter(views, views.shownFields.value), sectionPainter(views)];
    const single = views.scene.isCompared.value ? FIELD_NAMES : [];
    const parts: Record<string, (Painter | undefined)[]> = {
      "3-D view": [blockPainter(views)],
      "Maps and section": [maps, section],
      Maps: [maps],
      Section: [section],
      ...Object.fromEntries(single.map((name) => [`${FIELD_LABELS[name]} map`, [mapsPainter(views, [name])]])),
      "Spherical minus flat": [mapsPainter(views, ["curvature"])],
    };
    const choices = Object.entries(parts).flatMap(([label, painters]): [string, FigureSource][] => {
      const draw: Painter = (...size) =>
        stacked(
          painters.map((paint) => paint?.(...size)),
          14,
        );
      const hasSwath = painters.includes(section) && !views.scene.stations.value?.isGrid;
      const swath = `stations within ${distance(sectionOf(views).swath.value)} of the line; curves interpolated between stations`;
      const [notes, caption] = [words.notes, words.caption].map((said) => ({
        ...said,
        ...(hasSwath && { section: swath }),
      }));
      return painters.every(Boolean)
        ? [[label, { ...words, notes, caption, name: `${words.title} ${label.toLowerCase()}`, draw }]]
        : [];
    });
    if (choices.length > 0) chooseFigure(editor.app, Object.fromEntries(choices));
  };
}
