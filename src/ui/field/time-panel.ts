import { computed, effect } from "@preact/signals-core";
import { bisectCenter } from "d3";
import { formatEpoch, parseEpoch } from "../../data/dates.ts";
import type { ModelTimes } from "../../project/entry-types.ts";
import { h, live, shownWhen } from "../widgets/dom.ts";
import { Form } from "../widgets/form.ts";
import { panel } from "../widgets/panel.ts";
import type { SettingsEditor } from "./settings-editor.ts";

/** Where a slider stops: at each month of a series, and else about twelve times a year, both ends included. */
function stopsOf({ first, last, months }: ModelTimes): readonly number[] {
  const steps = Math.max(1, Math.round(12 * (last - first)));
  return months ?? Array.from({ length: steps + 1 }, (_, step) => first + (step * (last - first)) / steps);
}

/** A date to type, over a slider. */
function dateControl(
  editor: SettingsEditor,
  label: string,
  name: "epoch" | "minusEpoch",
  readTimes: () => ModelTimes | undefined,
): HTMLElement {
  const times = computed(readTimes);
  const stops = computed(() => (times.value ? stopsOf(times.value) : []));
  const epoch = computed(() => editor.settings?.[name]);
  const form = new Form()
    .text(label, {
      get: () => (epoch.value === undefined ? undefined : formatEpoch(epoch.value)),
      set(text) {
        const typed = parseEpoch(text);
        const months = times.value?.months;
        editor.change({ [name]: months ? months[bisectCenter(months, typed)] : typed });
      },
    })
    .explain("Such as 2010-04-15, 2010-04 or 2010.29");
  let gesture = {};
  const slider: HTMLInputElement = h("input", {
    type: "range",
    "aria-label": `${label} slider`,
    input: () => editor.change({ [name]: stops.value[slider.valueAsNumber] }, gesture),
    change() {
      gesture = {};
    },
  });
  effect(() => {
    if (epoch.value === undefined) return;
    slider.max = String(stops.value.length - 1);
    slider.value = String(bisectCenter(stops.value, epoch.value));
    slider.ariaValueText = formatEpoch(epoch.value);
  });
  const end = (which: "first" | "last"): HTMLElement =>
    live(h("small"), () => times.value && formatEpoch(times.value[which]).slice(0, 4));
  const track = h("div", { class: "time-slider" }, end("first"), slider, end("last"));
  return shownWhen(h("div", {}, form.element, track), () => times.value);
}

export function timePanel(editor: SettingsEditor): HTMLElement {
  const { request } = editor.app.field;
  const controls = [
    dateControl(editor, "Date", "epoch", () => request.value?.model.times),
    dateControl(editor, "Reference date", "minusEpoch", () => request.value?.minus?.times),
  ];
  return shownWhen(panel("Time", controls), () => request.value?.model.times ?? request.value?.minus?.times);
}
