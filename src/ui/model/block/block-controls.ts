/** The sliders beside a block. */
import { effect, type ReadonlySignal, type Signal } from "@preact/signals-core";
import { format } from "d3";
import { InputError } from "../../../numerics/errors.ts";
import type { Range } from "../../colour/colour-scale.ts";
import { decimalsFor, fixed, latitude, longitude } from "../../format.ts";
import { parseNumber } from "../../parse.ts";
import { h, live, shownWhen } from "../../widgets/dom.ts";
import { accept, refuse } from "../../widgets/verdict.ts";
import type { BlockScene } from "./block-scene.ts";
import type { VoxelLook } from "./voxel-look.ts";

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
  /** Shows in place of the text. */
  readonly entry?: HTMLElement;
}

export function checkbox(label: string, state: Signal<boolean>): HTMLElement {
  const change = (): void => {
    state.value = box.checked;
  };
  const box = h("input", { type: "checkbox", change });
  effect(() => {
    box.checked = state.value;
  });
  return h("label", { class: "choice" }, box, label);
}

function slider({ label, limits, get, set, text, isOn, entry }: Slider): HTMLElement {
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
  const value = entry ?? live(h("span", { class: "value" }), () => limits() && text());
  return shownWhen(h("div", { class: "slider" }, name, value, range), limits);
}

export function exaggerationSlider(present: ReadonlySignal<number>, asked: Signal<number | undefined>): HTMLElement {
  return slider({
    label: "Exaggeration",
    limits: () => EXAGGERATIONS,
    get: () => Math.log10(present.value),
    set: (power) => {
      asked.value = Number((10 ** power).toPrecision(2));
    },
    text: () => `${format(".3~r")(present.value)}×`,
  });
}

export function levelSlider({ iso, size, sizeLimits, levels, unit }: VoxelLook): HTMLElement {
  const rounded = (value: number): number => {
    const [least, most] = sizeLimits.value ?? [0, 1];
    return Number(value.toFixed(decimalsFor(most - least, 3)));
  };
  const level = (): string => `${levels.value.length > 1 ? "±" : ""}${format("~f")(rounded(levels.value[0] ?? 0))}`;
  const change = (): void => {
    try {
      const [typed, [least, most]] = [Math.abs(parseNumber(box.value.replace("±", ""))), sizeLimits.value ?? [0, 0]];
      if (typed < least || typed > most) {
        throw new InputError(
          `The model's values lie between ${rounded(least)} and ${rounded(most)} ${unit.value} in size.`,
        );
      }
      [iso.size.value, iso.isOn.value] = [typed, true];
      accept(box);
    } catch (error) {
      refuse(box, error);
    }
    box.value = level();
  };
  const box = h("input", { type: "text", "aria-label": "Level of the iso-surface", change });
  effect(() => {
    box.value = level();
  });
  return slider({
    label: "Iso-surface",
    limits: () => sizeLimits.value,
    get: () => size.value,
    set: (value) => {
      iso.size.value = value;
    },
    text: () => `${level()} ${unit.value}`,
    isOn: iso.isOn,
    entry: h(
      "span",
      { class: "value" },
      box,
      live(h("span"), () => unit.value),
    ),
  });
}

/** Of the slices and the whole cells. They show while there is a voxel model. */
export function cutSliders(look: VoxelLook, planeOf: () => BlockScene["plane"] | undefined): HTMLElement[] {
  const placeText = (axis: number): string => {
    const [at, plane] = [look.slicePlaces.value[axis], planeOf()];
    const degrees = plane?.isGeographic && axis < 2 ? plane.degrees?.to([at, at]) : undefined;
    return degrees ? [longitude, latitude][axis](degrees[axis], ".2f") : `${fixed(at, 0)} m`;
  };
  const slices = look.slices.map(({ isOn, at }, axis) =>
    slider({
      label: SLICE_NAMES[axis],
      limits: () => look.meshLimits.value?.[axis],
      get: () => look.slicePlaces.value[axis],
      set: (value) => {
        at.value = value;
      },
      text: () => placeText(axis),
      isOn,
    }),
  );
  const solid = slider({
    label: "Cells above",
    limits: () => look.meshLimits.value && [0, 1],
    get: () => look.solid.share.value,
    set: (share) => {
      look.solid.share.value = share;
    },
    text: () => `${fixed(100 * look.solid.share.value, 0)} % of peak`,
    isOn: look.solid.isOn,
  });
  return [...slices, solid];
}
