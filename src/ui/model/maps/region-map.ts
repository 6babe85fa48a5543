import { computed, effect, type ReadonlySignal } from "@preact/signals-core";
import { svg } from "../../figure/svg.ts";
import { drawOnChange, freshContext, h, live, type Size, shownWhen, sizeOf } from "../../widgets/dom.ts";
import { globeSheet } from "../globe/globe-sheet.ts";
import type { Colouring, Spread } from "./colouring.ts";
import { draftMarks, handleMarks, redraw } from "./handle-marks.ts";
import { screenInk } from "./ink.ts";
import { MapLens } from "./map-lens.ts";
import { AXIS_ROOM, haloed, mapAxes, mapCoasts, mapMarks, mapScaleBar } from "./map-lines.ts";
import { type MapPicture, paintMap } from "./map-picture.ts";
import { MAP_TOOLS } from "./map-tools.ts";
import { navigate } from "./navigation.ts";
import type { Views } from "./views.ts";

/** Its functions read signals. */
export interface RegionMapSource {
  /** For assistive technology. */
  readonly label: string;
  readonly title: () => string;
  readonly note?: () => string | undefined;
  /** Buttons at the end of the caption. */
  readonly controls?: readonly HTMLElement[];
  readonly picture: () => Omit<MapPicture, "scale"> | undefined;
  readonly colouring: Colouring;
  readonly spread: () => Spread | undefined;
  readonly onDrawn?: () => void;
}

/** The place under the pointer in any view, with the brush's size, and the polygon that is being drawn. */
function drawPointer({ editor, editing }: Views, layer: SVGElement, lens: () => MapLens | undefined): void {
  drawOnChange(
    () => {
      const [view, cursor, draft] = [lens(), editor.cursor.value, editing.draft.value];
      const reach = editor.tool.value === "brush" ? 1000 * editor.brush.radius.value : 0;
      const points = draft?.board === "map" ? draft.points : [];
      return view && { view, place: cursor && editor.frame.value?.toMetres(cursor), reach, points };
    },
    ({ view, place, reach, points }) => {
      const radius = Math.max(3, reach / view.metresPerPixel);
      const half = `a${radius} ${radius} 0 1 0 `;
      const ring =
        place && `M${view.toPixel(place).join(" ")}m${radius} 0${half}${-2 * radius} 0${half}${2 * radius} 0`;
      redraw(layer, [...draftMarks(view, points, place), ring ? haloed(ring, 1) : undefined]);
    },
  );
}

function flatSheet(views: Views, source: RegionMapSource, room: ReadonlySignal<Size>): HTMLElement {
  const { editor, scene, camera } = views;
  const [canvas, axes] = [h("canvas"), svg("svg", { class: "axes" })];
  const [base, marks, pointerLayer] = [svg("g"), svg("g"), svg("g", { class: "pointer" })];
  const access = { role: "application", tabindex: 0, "aria-label": `${source.label} map` };
  const sheet = h("div", { class: "sheet", ...access }, canvas, axes, svg("svg", {}, base, marks, pointerLayer));
  const lens = computed(() => {
    const [plane, { width, height }] = [editor.needsGlobe.value ? undefined : scene.plane.value, room.value];
    const inner = { width: width - AXIS_ROOM, height: height - AXIS_ROOM };
    return plane && inner.width > 0 && inner.height > 0 ? new MapLens(plane.region, inner, camera.value) : undefined;
  });
  effect(() => {
    const { width = 0, height = 0 } = lens.value?.size ?? {};
    Object.assign(sheet.style, { width: `${width}px`, height: `${height}px` });
    sheet.dataset.tool = editor.tool.value;
  });

  drawOnChange(
    () => lens.value && { view: lens.value, picture: source.picture(), scale: source.colouring.scale.value },
    ({ view, picture, scale }) => {
      const context = freshContext(canvas, view.size);
      if (picture && scale) paintMap(context, view, { ...picture, scale });
      source.onDrawn?.();
    },
  );
  drawOnChange(
    () => {
      const [view, plane] = [lens.value, scene.plane.value];
      return view && plane && { view, plane, coasts: views.coasts.value, ink: screenInk.value };
    },
    ({ view, plane, coasts, ink }) => {
      redraw(axes, [mapAxes(plane, view, ink)]);
      redraw(base, [mapCoasts(plane, view, coasts), mapScaleBar(view)]);
    },
  );
  drawOnChange(
    () =>
      lens.value && {
        view: lens.value,
        shown: scene.marks.value,
        selected: editor.source.value?.id,
        handles: handleMarks(views, "map"),
      },
    ({ view, shown, selected, handles }) => redraw(marks, [mapMarks(view, shown, selected), ...handles(view)]),
  );
  drawPointer(views, pointerLayer, () => lens.value);

  const pointer = navigate<MapLens>(views, sheet, {
    board: "map",
    view: () => lens.value,
    begin: (view, at, event) => MAP_TOOLS[editor.tool.value](views, view, at, event),
    pan(view, by): void {
      if (view.camera.zoom > 1) camera.value = view.dragged(by);
    },
    zoom(view, factor, about): void {
      camera.value = view.zoomed(factor, about && view.fromPixel(about));
    },
  });
  effect(() => {
    const point = pointer.value && lens.peek()?.fromPixel(pointer.value);
    editor.cursor.value = point && editor.frame.peek()?.fromMetres(...point);
  });
  return shownWhen(sheet, () => !editor.needsGlobe.value);
}

/** Values over the study's region, on a flat map or a globe, with a colour bar. The workspace's tools work on it. */
export function regionMap(views: Views, source: RegionMapSource): HTMLElement {
  const room = h("div", { class: "room" });
  const size = sizeOf(room);
  room.append(flatSheet(views, source, size), globeSheet(views, source, size));
  const caption = [live(h("h2"), source.title), live(h("span"), () => source.note?.()), ...(source.controls ?? [])];
  const bar = source.colouring.bar(source.label, source.spread);
  return h("figure", { class: "region-map" }, h("figcaption", {}, ...caption), room, bar);
}
