import { computed, effect, signal } from "@preact/signals-core";
import { clamp } from "../../../project/geography.ts";
import { clipped, svg } from "../../figure/svg.ts";
import { drawOnChange, freshContext, h, live, shownWhen, sizeOf } from "../../widgets/dom.ts";
import { handleEntry } from "../maps/handle-entry.ts";
import { draftMarks, handleMarks, redraw } from "../maps/handle-marks.ts";
import { screenInk } from "../maps/ink.ts";
import { navigate, zoomButtons } from "../maps/navigation.ts";
import { FIELD_LABELS } from "../maps/scene.ts";
import type { Views } from "../maps/views.ts";
import { voxelBrushOf } from "../sources/voxel-brush.ts";
import { sectionOf } from "./section-data.ts";
import { drawSection } from "./section-drawing.ts";
import { SectionLens } from "./section-lens.ts";
import { paintSection } from "./section-picture.ts";
import { sectionNavigation } from "./section-tools.ts";

/** Pixels by which a handle on the frame may reach over it. */
const OVERHANG = 5;

/** The section under the maps, in which surfaces and bodies are dragged. */
export function sectionView(views: Views): HTMLElement {
  const { editor, scene, editing } = views;
  const { data, picture } = sectionOf(views);
  const [canvas, drawing, pointerLayer] = [h("canvas"), svg("g"), svg("g", { class: "pointer" })];
  const access = { role: "application", tabindex: 0, "aria-label": "Section view" };
  const plot = h("div", { class: "plot", ...access }, canvas, svg("svg", {}, drawing, pointerLayer));
  const size = sizeOf(plot);
  const lens = computed(() =>
    size.value.height > 80 && data.value ? new SectionLens(size.value, data.value) : undefined,
  );
  effect(() => {
    plot.dataset.tool = voxelBrushOf(views).model.value ? "voxels" : editor.tool.value;
  });

  // The picture is costly, and the same for every lens that shows the same ground.
  const groundView = computed(() => JSON.stringify([lens.value?.lower, lens.value?.distances, lens.value?.heights]));
  drawOnChange(
    () => ({ view: lens.peek(), picture: picture.value, size: size.value, key: groundView.value }),
    ({ view, picture, size }) => view && paintSection(freshContext(canvas, size), view, picture),
  );
  drawOnChange(
    () => {
      const look = { ink: screenInk.value, selected: editor.source.value?.id, isEditable: true };
      return (
        lens.value && data.value && { view: lens.value, data: data.value, look, handles: handleMarks(views, "section") }
      );
    },
    ({ view, data, look, handles }) => {
      const { left, right, top, bottom } = view.lower;
      const frame = { left: left - OVERHANG, right: right + OVERHANG, top: top - OVERHANG, bottom: bottom + OVERHANG };
      redraw(drawing, [...drawSection(data, view, look), clipped(frame, ...handles(view))]);
    },
  );

  /** Along the line, m. */
  const place = signal<number>();
  const navigation = sectionNavigation(views, () => lens.value, place);
  const pointer = navigate(views, plot, navigation);
  effect(() => {
    const [at, view] = [pointer.value, lens.peek()];
    place.value = at && view && clamp(view.x.invert(at[0]), ...view.distances);
  });
  effect(() => {
    const point = place.value === undefined ? undefined : scene.track.peek()?.at(place.value);
    editor.cursor.value = point && editor.frame.peek()?.fromMetres(...point);
  });
  drawOnChange(
    () => lens.value && { view: lens.value, distance: place.value, at: pointer.value, draft: editing.draft.value },
    ({ view, distance, at, draft }) => {
      const d = distance === undefined ? "" : `M${view.x(distance)} ${view.upper.top}V${view.lower.bottom}`;
      const corners = draftMarks(view, draft?.board === "section" ? draft.points : [], at && view.fromPixel(at));
      redraw(pointerLayer, [svg("path", { class: "hairline", d }), clipped(view.lower, ...corners)]);
    },
  );

  const keys = live(h("div", { class: "keys" }), () =>
    (data.value?.traces ?? []).map(({ name, curve }) =>
      h("span", { class: `key ${name}${curve.length > 0 ? "" : " dotted"}` }, FIELD_LABELS[name]),
    ),
  );
  const reset = (): void => {
    views.heights.value = undefined;
    views.distances.value = undefined;
  };
  const zoom = zoomButtons(
    "the section",
    (factor) => lens.value && navigation.zoom(lens.value, factor),
    reset,
    () => views.heights.value ?? views.distances.value,
  );
  const caption = [h("h2", {}, "Section"), shownWhen(keys, () => !editing.chosen.value), handleEntry(views), zoom];
  const bar = shownWhen(
    views.importColours.bar("Imported model"),
    () => views.leadImport.value && editor.view.value === "maps",
  );
  return h("figure", { class: "section" }, h("figcaption", {}, ...caption), plot, bar);
}
