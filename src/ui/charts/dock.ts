import { computed, effect, signal } from "@preact/signals-core";
import type { App } from "../app.ts";
import { openFigureDialog } from "../figure/figure-dialog.ts";
import { button, enabledWhen, iconButton } from "../widgets/buttons.ts";
import { h, live, shownWhen } from "../widgets/dom.ts";
import { ARROW_KEYS } from "../widgets/drag.ts";
import type { Cursor } from "./chart.ts";
import { chartFigure, chartView } from "./chart-view.ts";
import { COVARIANCE_TAB, TRIANGLE_TAB } from "./model-tabs.ts";
import { PARTIAL_SUMS_TAB, TIME_SERIES_TAB } from "./point-tabs.ts";
import { PROFILE_TAB } from "./profile-tab.ts";
import { resizeHandle } from "./resize-handle.ts";
import { SPECTRUM_TAB } from "./spectrum-tab.ts";
import type { ChartTab, Subject } from "./tab.ts";

const TABS: readonly ChartTab[] = [
  SPECTRUM_TAB,
  TRIANGLE_TAB,
  PROFILE_TAB,
  TIME_SERIES_TAB,
  PARTIAL_SUMS_TAB,
  COVARIANCE_TAB,
];

/** Charts of the field on the map. It starts closed, and computes only the tab that is open. */
export function chartDock(app: App): HTMLElement {
  const open = signal<ChartTab>();
  const cursor = signal<Cursor>();
  const subject = computed((): Subject | undefined => {
    const [shown, content] = [app.field.whole.answer.value, app.fieldView.content.value];
    if (!shown || !content || app.workspace.value !== "field") return undefined;
    const { conventions } = shown.output;
    return {
      request: shown.input.request,
      label: content.title,
      notes: conventions.engine ? { ...conventions, engine: "CPU f64" } : conventions,
    };
  });
  const obstacle = computed(() => subject.value && open.value?.obstacle(subject.value.request));
  const contents = new Map(
    TABS.map((tab) => [
      tab,
      tab.create({
        app,
        cursor,
        subject: computed(() => (open.value === tab && !obstacle.value ? subject.value : undefined)),
      }),
    ]),
  );
  const content = computed(() =>
    open.value && subject.value && !obstacle.value ? contents.get(open.value) : undefined,
  );
  const chart = computed(() => (content.value?.query.isStalled.value ? undefined : content.value?.chart.value));

  const tabs = TABS.map((tab) => {
    const element = button(tab.label, () => {
      open.value = open.value === tab ? undefined : tab;
    });
    effect(() => element.setAttribute("aria-pressed", String(open.value === tab)));
    return element;
  });
  const keydown = (event: KeyboardEvent): void => {
    const step = ARROW_KEYS[event.key]?.[0];
    if (step) tabs.at((tabs.indexOf(event.target as HTMLButtonElement) + step) % tabs.length)?.focus();
  };
  const close = iconButton("chevron", "Close the chart", () => {
    tabs[TABS.indexOf(open.value as ChartTab)].focus();
    open.value = undefined;
  });
  const save = button("Save chart…", () => chart.value && openFigureDialog(app, chartFigure(chart.value)));
  const message = live(h("div", { class: "chart-message" }), () => {
    const query = content.value?.query;
    if (query?.isStalled.value)
      return ["The chart was not computed.", button("Try again", () => content.value?.query.retry())];
    return obstacle.value ?? (chart.value ? undefined : "Computing…");
  });
  const view = shownWhen(chartView(chart, cursor), () => chart.value);
  effect(() => void view.classList.toggle("outdated", !content.value?.query.isCurrent.value));
  const controls = h(
    "div",
    { class: "chart-controls" },
    live(h("div"), () => [...(content.value?.controls ?? [])]),
    enabledWhen(save, () => chart.value && content.value?.query.isCurrent.value),
  );
  const body = h(
    "div",
    { class: "chart-body" },
    shownWhen(controls, () => content.value),
    view,
    message,
  );
  const list = h("div", { class: "segmented", role: "group", "aria-label": "Chart", keydown }, ...tabs);
  const handle = resizeHandle(body);
  const dock = h(
    "section",
    { class: "chart-dock", "aria-label": "Charts" },
    h("header", {}, list, close),
    body,
    handle,
  );
  for (const part of [close, body, handle]) shownWhen(part, () => open.value);
  // Other workspaces borrow the map, but not its charts.
  return shownWhen(dock, () => app.workspace.value === "field");
}
