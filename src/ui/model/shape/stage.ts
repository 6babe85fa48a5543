import { computed, signal } from "@preact/signals-core";
import { QUANTITIES, type Quantity } from "../../../project/shape/body.ts";
import { changeBody } from "../../../project/shape/edits.ts";
import { seriesName } from "../../../project/shape/request.ts";
import type { Cursor } from "../../charts/chart.ts";
import { chartView } from "../../charts/chart-view.ts";
import { count } from "../../format.ts";
import { button, pressedWhen } from "../../widgets/buttons.ts";
import { h, live, shownWhen } from "../../widgets/dom.ts";
import type { BodyEditor } from "./body-editor.ts";
import type { BodyView } from "./body-view.ts";
import { PROFILE_TITLE, profileChart } from "./profile-chart.ts";
import { sphereMap } from "./sphere-map.ts";
import { digits, rmsAndPeak, share, spinText } from "./words.ts";

/** They tell of what is drawn, which may be behind the settings. */
export function headings(editor: BodyEditor): { title: string; subtitle: string } | undefined {
  const [asked, surface] = [editor.evaluation.surface.answer.value?.input.body, editor.surface.value];
  if (!asked || !surface) return undefined;
  const title = `${asked.name}: ${QUANTITIES[editor.quantity.value].title.toLowerCase()}`;
  const [series, found] = [editor.evaluation.onSurface.answer.value?.input.series, editor.onSurface.value];
  if (editor.quantity.value === "departure") {
    return {
      title,
      subtitle: series && found ? `${seriesName(series)} · |Δg|/g: ${rmsAndPeak(found.ratio, share)}` : "",
    };
  }
  const { mass, areas, isCoarse } = surface;
  const density = `${asked.form.kind === "layered" ? "mean density " : ""}${digits(mass.mass / mass.volume, 4)} kg/m³`;
  const faces = isCoarse ? "a first look" : count(areas.length, "face");
  return { title, subtitle: [density, spinText(asked.period), faces].join(" · ") };
}

function quantityButtons(editor: BodyEditor): HTMLElement {
  const choose = (quantity: Quantity): void => {
    // Until a model is chosen, the departure is that of the body's own series.
    const needsSeries = quantity === "departure" && !editor.evaluation.series.value;
    if (quantity !== editor.quantity.value) editor.apply(changeBody({ quantity, ...(needsSeries && { series: {} }) }));
  };
  const buttons = (Object.keys(QUANTITIES) as Quantity[]).map((name) =>
    pressedWhen(
      button(QUANTITIES[name].label, () => choose(name)),
      () => editor.quantity.value === name,
    ),
  );
  return h("div", { class: "segmented", role: "group", "aria-label": "Colour" }, ...buttons);
}

/** The body in 3-D and, while a series is compared with it, a map and a chart of the departure. */
export function bodyStage(editor: BodyEditor, view: BodyView): HTMLElement {
  const caption = live(h("div", { class: "caption" }), () => {
    const words = headings(editor);
    return words ? [h("h2", { title: words.title }, words.title), h("p", {}, words.subtitle)] : [];
  });
  const chart = chartView(
    computed(() => profileChart(editor)),
    signal<Cursor>(),
  );
  const profile = h(
    "figure",
    {},
    h("figcaption", {}, h("h2", {}, PROFILE_TITLE), h("span", {}, "On spheres, outside the body")),
    chart,
  );
  return h(
    "div",
    { class: "body-view" },
    h("header", {}, caption, quantityButtons(editor)),
    h("div", { class: "room" }, view.element, view.zoom),
    editor.colours.bar("Surface"),
    shownWhen(h("div", { class: "departures" }, sphereMap(editor), profile), () => editor.evaluation.series.value),
  );
}
