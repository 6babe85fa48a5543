import { effect, type ReadonlySignal } from "@preact/signals-core";
import { drawOnChange, type Size, shownWhen } from "../../widgets/dom.ts";
import { globeSheet } from "../globe/globe-sheet.ts";
import { draftMarks, handleMarks, redraw } from "./handle-marks.ts";
import type { MapLens } from "./map-lens.ts";
import { mapMarks } from "./map-lines.ts";
import { MAP_TOOLS } from "./map-tools.ts";
import { navigate } from "./navigation.ts";
import { followPointer, type MapContent, type MapPlace, mapFigure, mapSheet, pointerRing } from "./plane-map.ts";
import type { Views } from "./views.ts";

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
      const ring = place && pointerRing(view.toPixel(place), Math.max(3, reach / view.metresPerPixel));
      redraw(layer, [...draftMarks(view, points, place), ring]);
    },
  );
}

function flatSheet(views: Views, source: MapContent, room: ReadonlySignal<Size>): HTMLElement {
  const { editor, scene, camera } = views;
  const place: MapPlace = {
    frame: () => (editor.needsGlobe.value ? undefined : editor.frame.value),
    coasts: () => views.coasts.value,
    camera,
    cursor: editor.cursor,
  };
  const sheet = mapSheet(source, place, room);
  const { element, lens, layers, moves } = sheet;
  effect(() => {
    element.dataset.tool = editor.tool.value;
  });
  drawOnChange(
    () =>
      lens.value && {
        view: lens.value,
        shown: scene.marks.value,
        selected: editor.source.value?.id,
        handles: handleMarks(views, "map"),
      },
    ({ view, shown, selected, handles }) => redraw(layers[0], [mapMarks(view, shown, selected), ...handles(view)]),
  );
  drawPointer(views, layers[1], () => lens.value);
  const pointer = navigate<MapLens>(views, element, {
    ...moves,
    board: "map",
    begin: (view, at, event) => MAP_TOOLS[editor.tool.value](views, view, at, event),
  });
  followPointer(sheet, pointer, place);
  return shownWhen(element, () => !editor.needsGlobe.value);
}

/** Values over the study's region, on a flat map or a globe, with a colour bar. The workspace's tools work on it. */
export function regionMap(views: Views, source: MapContent): HTMLElement {
  return mapFigure(source, (room) => [flatSheet(views, source, room), globeSheet(views, source, room)]);
}
