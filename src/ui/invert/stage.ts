import { computed, effect, signal } from "@preact/signals-core";
import { mapZoom } from "../model/maps/plane-map.ts";
import { button, iconButton, pressedWhen } from "../widgets/buttons.ts";
import { h, live, shownWhen } from "../widgets/dom.ts";
import { note } from "../widgets/panel.ts";
import { convergenceView } from "./convergence.ts";
import type { DataMaps } from "./data-maps.ts";
import type { Inverter } from "./inverter.ts";
import { runButtons, verdictBar } from "./run-controls.ts";

function componentChoice({ data, component }: DataMaps): HTMLElement {
  const names = computed(() => JSON.stringify(data.value?.components ?? []));
  return live(h("div", { class: "segmented", role: "group", "aria-label": "Component" }), () => {
    const listed: string[] = JSON.parse(names.value);
    const shown = listed.find((name) => name === component.value) ?? listed[0];
    return listed.map((name) => {
      const choice = button(name, () => {
        component.value = name;
      });
      choice.ariaPressed = String(name === shown);
      choice.dataset.key = name;
      return choice;
    });
  });
}

function convergenceFigure(inverter: Inverter): HTMLElement {
  return h(
    "figure",
    { class: "convergence" },
    h("figcaption", {}, h("h2", {}, "Convergence")),
    convergenceView(inverter),
    note(() => !inverter.chosen.value.run.shown.value && "The misfit of each step shows here."),
  );
}

/** The controls and the verdict, over the model, the chart and the three maps. */
export function runStage(inverter: Inverter, maps: DataMaps): HTMLElement {
  const { chosen, methods } = inverter;
  const isEnlarged = signal(false);
  const enlarge = iconButton("enlarge", "Enlarge the model", () => {
    isEnlarged.value = !isEnlarged.value;
  });
  const toolbar = h(
    "div",
    { class: "toolbar" },
    ...runButtons(inverter),
    h("span", { class: "spacer" }),
    componentChoice(maps),
    shownWhen(mapZoom(maps.place), () => !isEnlarged.value),
    pressedWhen(enlarge, () => isEnlarged.value),
  );
  const views = methods.map((method) =>
    shownWhen(h("div", { class: "model-view" }, method.page.view), () => chosen.value === method),
  );
  const mapRow = h("div", { class: "maps", "data-layout": "three" }, ...maps.figures());
  const fit = [convergenceFigure(inverter), mapRow].map((part) => shownWhen(part, () => !isEnlarged.value));
  const results = h("div", { class: "results" }, ...views, ...fit);
  const stage = h("div", { class: "study-view invert-view" }, toolbar, verdictBar(inverter), results);
  effect(() => {
    const { isStale, isAdded, shown } = chosen.value.run;
    const { west = 0, east = 1, south = 0, north = 1 } = maps.place.frame()?.bounds ?? {};
    stage.style.setProperty("--aspect", String((east - west) / (north - south)));
    stage.classList.toggle("outdated", !!shown.value && isStale.value && !isAdded.value);
    stage.classList.toggle("unfitted", !maps.fields.computed.value);
    stage.classList.toggle("enlarged", isEnlarged.value);
  });
  return stage;
}
