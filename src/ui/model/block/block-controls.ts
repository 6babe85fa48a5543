import { effect, type Signal } from "@preact/signals-core";
import { format } from "d3";
import type { Range } from "../../colour/colour-scale.ts";
import { fixed, latitude, longitude } from "../../format.ts";
import { h, live, shownWhen } from "../../widgets/dom.ts";
import { FIELD_LABELS, FIELD_NAMES, type FieldName } from "../maps/scene.ts";
import type { Views } from "../maps/views.ts";
import { blockOf } from "./block-state.ts";

const STEPS = 200;
/** Powers of ten. */
const EXAGGERATIONS: Range = [-0.5, 2];
const SLICE_NAMES = ["North–south slice", "East–west slice", "Level slice"];

/** Its functions read signals. */
interface Slider {
  readonly label: string;
  readonly limits: () => Range | undefined;
  readonly get: () => number;
  readonly set: (value: number) => void;
  readonly text: () => string;
  /** Gives it a checkbox. */
  readonly isOn?: Signal<boolean>;
}

function checkbox(label: string, state: Signal<boolean>): HTMLElement {
  const change = (): void => {
    state.value = box.checked;
  };
  const box = h("input", { type: "checkbox", change });
  effect(() => {
    box.checked = state.value;
  });
  return h("label", { class: "choice" }, box, label);
}

function slider({ label, limits, get, set, text, isOn }: Slider): HTMLElement {
  const input = (): void => {
    const [low, high] = limits() ?? [0, 1];
    set(Math.min(high, low + ((high - low) * range.valueAsNumber) / STEPS));
    if (isOn) isOn.value = true;
  };
  const range = h("input", { type: "range", min: 0, max: STEPS, "aria-label": `${label}: slider`, input });
  effect(() => {
    const span = limits();
    if (!span) return;
    range.value = String((STEPS * (get() - span[0])) / (span[1] - span[0]));
    range.ariaValueText = text();
  });
  const name = isOn ? checkbox(label, isOn) : h("span", {}, label);
  const value = live(h("span", { class: "value" }), () => limits() && text());
  return shownWhen(h("div", { class: "slider" }, name, value, range), limits);
}

/** The stations' colours, the exaggeration and the slices, beside the block that they change. */
export function blockControls(views: Views): HTMLElement {
  const { scene } = views;
  const block = blockOf(views);
  const placeText = (axis: number): string => {
    const [at, plane] = [block.slicePlaces.value[axis], scene.plane.value];
    const degrees = plane?.isGeographic && axis < 2 ? plane.degrees?.to([at, at]) : undefined;
    return degrees ? [longitude, latitude][axis](degrees[axis], ".2f") : `${fixed(at, 0)} m`;
  };
  const slices = block.slices.map(({ isOn, at }, axis) =>
    slider({
      label: SLICE_NAMES[axis],
      limits: () => block.meshLimits.value?.[axis],
      get: () => block.slicePlaces.value[axis],
      set: (value) => {
        at.value = value;
      },
      text: () => placeText(axis),
      isOn,
    }),
  );
  const solid = slider({
    label: "Cells above",
    limits: () => block.meshLimits.value && [0, 1],
    get: () => block.solid.share.value,
    set: (share) => {
      block.solid.share.value = share;
    },
    text: () => `${fixed(100 * block.solid.share.value, 0)} % of peak`,
    isOn: block.solid.isOn,
  });
  const exaggeration = slider({
    label: "Exaggeration",
    limits: () => EXAGGERATIONS,
    get: () => Math.log10(block.exaggeration.value),
    set: (power) => {
      views.exaggeration.value = Number((10 ** power).toPrecision(2));
    },
    text: () => `${format(".3~r")(block.exaggeration.value)}×`,
  });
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
  const model = shownWhen(views.importColours.bar("Slices"), () => views.leadImport.value);
  return h("div", { class: "block-controls" }, exaggeration, ...slices, solid, model, stations, ...bars);
}
