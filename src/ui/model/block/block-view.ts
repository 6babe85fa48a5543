import { effect } from "@preact/signals-core";
import { h, shownWhen } from "../../widgets/dom.ts";
import type { Drag } from "../../widgets/drag.ts";
import { FIELD_LABELS, FIELD_NAMES, type FieldName } from "../maps/scene.ts";
import type { Views } from "../maps/views.ts";
import { voxelBrushOf } from "../sources/voxel-brush.ts";
import { checkbox, cutSliders, exaggerationSlider, levelSlider } from "./block-controls.ts";
import { blockStage } from "./block-stage.ts";
import { blockOf } from "./block-state.ts";

/** The exaggeration, the slices and the stations' colours, beside the block that they change. */
function controls(views: Views): HTMLElement {
  const { scene } = views;
  const block = blockOf(views);
  const options = FIELD_NAMES.map((name) => h("option", { value: name }, FIELD_LABELS[name]));
  const change = (): void => block.colourBy(choice.value as FieldName);
  const choice = h("select", { "aria-label": "Colour of the stations", change }, ...options);
  const stations = h(
    "div",
    { class: "slider" },
    checkbox("Stations", views.showsStations),
    shownWhen(choice, () => scene.isCompared.value),
  );
  const bars = FIELD_NAMES.map((name) =>
    shownWhen(
      views.colours[name].bar(`${FIELD_LABELS[name]} at the stations`, () => views.spreads[name].value),
      () => views.showsStations.value && block.field.value === name,
    ),
  );
  return h(
    "div",
    { class: "block-controls" },
    exaggerationSlider(block.exaggeration, views.exaggeration),
    levelSlider(block.look),
    ...cutSliders(block.look, () => scene.plane.value),
    shownWhen(views.importColours.bar("Slices"), () => views.leadImport.value),
    stations,
    ...bars,
  );
}

/** A study's sources and stations in three dimensions. */
export function blockView(views: Views): { element: HTMLElement; zoom: HTMLElement } {
  const { editor } = views;
  const { renderer, scene, look } = blockOf(views);
  const brush = voxelBrushOf(views);
  const { surface, zoom } = blockStage({
    label: "Block view",
    activities: editor.app.bench.activities,
    scene,
    renderer,
    subject: () => views.scene.plane.value,
    select: (id) => editor.selectSource(id),
    begin(at, down): Drag | undefined {
      if (!brush.model.value) return undefined;
      const placeAt = renderer.value?.sliceUnder(at, brush.model.value.id);
      if (placeAt) look.holdSlices();
      return placeAt && brush.stroke(at, down, placeAt);
    },
  });
  const element = h("div", { class: "block-view" }, controls(views), surface);
  effect(() => void element.classList.toggle("sliced", views.leadImport.value !== undefined));
  return { element, zoom };
}
