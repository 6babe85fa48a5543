import { computed, effect, type ReadonlySignal } from "@preact/signals-core";
import type { App, Workspace } from "../app.ts";
import { duration } from "../format.ts";
import { button } from "../widgets/buttons.ts";
import { h, live, shownWhen } from "../widgets/dom.ts";
import { devicePanel } from "./device-panel.ts";

function activityMeter({ bench: { activities } }: App): HTMLElement {
  const oldest = computed(() => [...activities.running.value.values()].at(0));
  const bar = h("progress", { "aria-label": "Progress" });
  effect(() => {
    bar.value = oldest.value?.progress ?? 0;
  });
  const label = live(h("span"), () => oldest.value?.label);
  const meter = h(
    "div",
    { class: "activity" },
    label,
    bar,
    button("Cancel", () => activities.cancelAll()),
  );
  return shownWhen(meter, () => oldest.value);
}

export function statusBar(app: App, active: ReadonlySignal<Workspace>): HTMLElement {
  const status = computed(() => active.value.status());
  const retry = (): void => {
    for (const query of active.value.queries()) query.retry();
  };
  const stalled = h("div", { class: "stalled" }, "The view is out of date", button("Compute", retry));
  const device = devicePanel(app);
  const engine = h("button", {
    type: "button",
    class: "button engine",
    title: "Engine and device check",
    click: () => device.showModal(),
  });
  live(engine, () => {
    const { timing, errorEstimate } = status.value;
    const computedBy = timing
      ? `${timing.engine} · ${duration(timing.seconds)}`
      : app.bench.compute.engine.value?.label;
    const drawnBy = app.fieldView.graphics.value;
    return [computedBy ?? "Starting", errorEstimate && `error ≈ ${errorEstimate}`, drawnBy && `drawn with ${drawnBy}`]
      .filter(Boolean)
      .join(" · ");
  });
  return h(
    "footer",
    { class: "status-bar" },
    live(h("span", { class: "readout" }), () => status.value.readout),
    shownWhen(stalled, () => active.value.queries().some((query) => query.isStalled.value)),
    activityMeter(app),
    live(h("strong", { class: "headline" }), () => status.value.headline),
    engine,
  );
}
