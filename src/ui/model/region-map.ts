import { computed, effect, type Signal, untracked } from "@preact/signals-core";
import { isEarth } from "../../geodesy/ellipsoid.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import type { Place } from "../../project/geography.ts";
import { type SectionLine, type StudyGeometry, studyNodes } from "../../project/study/study.ts";
import { type Summary, summarize } from "../../project/summary.ts";
import { colourBar } from "../colour/colour-bar.ts";
import type { ColourMap } from "../colour/colour-maps.ts";
import { colourize, createColourScale, type Range } from "../colour/colour-scale.ts";
import { coastlines, drawCoastlines } from "../map/coastlines.ts";
import { drawGraticule } from "../map/graticule.ts";
import { aspectRatio, type Lens, regionLens } from "../map/lens.ts";
import { scaleBar } from "../map/scale-bar.ts";
import { labelWithHalo, strokeWithHalo } from "../map/trace.ts";
import { canvasStyle } from "../theme.ts";
import { drawOnChange, freshContext, h, live, sizeOf } from "../widgets/dom.ts";
import { onDrag, pointerIn } from "../widgets/drag.ts";
import type { Editor } from "./editor.ts";
import { MAP_TOOLS } from "./map-tools.ts";

/** Enough for a narrow histogram that is redrawn in every frame of a drag. */
const HISTOGRAM_SAMPLE = 3000;

export interface CellMap {
  readonly geometry: StudyGeometry;
  readonly values: Float64Array;
}

/** Its functions read signals. */
export interface RegionMapSource {
  /** For assistive technology and tests. */
  readonly label: string;
  readonly title: () => string;
  readonly unit: () => string;
  readonly data: () => CellMap | undefined;
  readonly colours: () => ColourMap;
  /** Maps that are given the same signal share their colours. */
  readonly range: Signal<Range | undefined>;
  readonly fit: (summary: Summary) => Range;
  /** The range is fitted anew when this changes, and else holds. Without it, only the user fits. */
  readonly fitKey?: () => unknown;
  readonly note?: (summary: Summary) => string;
  readonly hasScaleBar?: boolean;
  readonly onDrawn?: () => void;
}

function drawSectionLine(context: CanvasRenderingContext2D, lens: Lens, { start, end }: SectionLine): void {
  const ends = [start, end].map(({ lon, lat }) => lens.project(lon, lat));
  context.beginPath();
  for (const [x, y] of ends) context.lineTo(x, y);
  for (const [x, y] of ends) context.rect(x - 1.5, y - 1.5, 3, 3);
  strokeWithHalo(context, 1.25);
  context.textAlign = "center";
  for (const [index, [x, y]] of ends.entries()) {
    labelWithHalo(context, "AB"[index], Math.min(Math.max(x, 6), lens.size.width - 6), y < 22 ? y + 16 : y - 7);
  }
}

function drawCursor(context: CanvasRenderingContext2D, lens: Lens, { lon, lat }: Place, radius: number): void {
  const [x, y] = lens.project(lon, lat);
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  strokeWithHalo(context, 1);
}

/** Values on the study's cells, with a colour bar. The workspace's tools work on it. */
export function regionMap(editor: Editor, source: RegionMapSource): HTMLElement {
  // Taken apart, so that a map whose values are the same as before is left alone.
  const given = computed(source.data);
  const values = computed(() => given.value?.values);
  const data = computed(() => values.value && given.peek());
  const summary = computed(
    () => data.value && summarize(studyNodes(data.value.geometry), data.value.values, HISTOGRAM_SAMPLE),
  );
  const { range } = source;
  const fit = (): void => {
    range.value = summary.value && source.fit(summary.value);
  };
  const [fitKey, hasData] = [computed(() => source.fitKey?.()), computed(() => data.value !== undefined)];
  effect(() => {
    void [fitKey.value, hasData.value];
    if (source.fitKey) untracked(fit);
  });
  const scale = computed(() => range.value && createColourScale(source.colours(), range.value));

  const [cells, lines, marks] = [h("canvas"), h("canvas"), h("canvas")];
  const sheet = h("div", { class: "sheet", role: "img", "aria-label": `${source.label} map` }, cells, lines, marks);
  const room = h("div", { class: "room" }, sheet);
  const roomSize = sizeOf(room);
  const region = computed(() => data.value?.geometry.region);
  const lens = computed(() => {
    if (!region.value || !roomSize.value.width) return undefined;
    const aspect = aspectRatio(region.value);
    const width = Math.floor(Math.min(roomSize.value.width, roomSize.value.height * aspect));
    return regionLens(region.value, { width, height: Math.round(width / aspect) });
  });
  effect(() => {
    Object.assign(sheet.style, {
      width: `${lens.value?.size.width ?? 0}px`,
      height: `${lens.value?.size.height ?? 0}px`,
    });
    sheet.dataset.tool = editor.tool.value;
  });
  const metresPerPixel = computed(
    () => lens.value && lens.value.pixelSize * RADIANS_PER_DEGREE * (editor.app.bench.model.value?.radius ?? 0),
  );
  if (source.hasScaleBar) sheet.append(scaleBar(() => metresPerPixel.value, 60));

  drawOnChange(
    () => data.value && scale.value && { ...data.value, scale: scale.value },
    ({ geometry, values, scale }) => {
      const { columns, rows } = studyNodes(geometry);
      if (cells.width !== columns || cells.height !== rows) Object.assign(cells, { width: columns, height: rows });
      cells.getContext("2d")?.putImageData(colourize(values, columns, scale), 0, 0);
      source.onDrawn?.();
    },
  );
  drawOnChange(
    () => {
      const model = editor.app.bench.model.value;
      const coasts = model && isEarth(model) ? coastlines.value : [];
      return (
        lens.value && region.value && { lens: lens.value, view: region.value, coasts, font: canvasStyle.value.font }
      );
    },
    ({ lens, view, coasts, font }) => {
      const context = Object.assign(freshContext(lines, lens.size), { font });
      drawCoastlines(context, lens, view, coasts);
      drawGraticule(context, lens, view, 52);
    },
  );
  const section = computed(() => editor.study.value?.section);
  drawOnChange(
    () => {
      const radius =
        editor.tool.value === "brush" ? (1000 * editor.brush.radius.value) / (metresPerPixel.value ?? 1) : 3;
      return (
        lens.value && {
          lens: lens.value,
          line: section.value,
          cursor: editor.cursor.value,
          radius,
          font: canvasStyle.value.font,
        }
      );
    },
    ({ lens, line, cursor, radius, font }) => {
      const context = Object.assign(freshContext(marks, lens.size), { font: `600 ${font}` });
      if (line) drawSectionLine(context, lens, line);
      if (cursor) drawCursor(context, lens, cursor, radius);
    },
  );

  onDrag(sheet, (at, event) => lens.value && MAP_TOOLS[editor.tool.value](editor, lens.value, at, event));
  sheet.addEventListener("pointermove", (event) => {
    editor.cursor.value = lens.value?.invert(pointerIn(sheet, event));
  });
  sheet.addEventListener("pointerleave", () => {
    editor.cursor.value = undefined;
  });

  const setRange = (chosen: Range): void => {
    range.value = chosen;
  };
  const bar = colourBar({
    label: source.label,
    unit: source.unit,
    scale: () => scale.value,
    summary: () => summary.value,
    setRange,
    fit,
  });
  const note = live(h("span"), () => summary.value && source.note?.(summary.value));
  return h("figure", { class: "region-map" }, h("figcaption", {}, live(h("h2"), source.title), note), room, bar);
}
