/** Controls that fit in the dock's one row. */
import { effect, type Signal } from "@preact/signals-core";
import { longitudeNear, type Place } from "../../project/geography.ts";
import type { FieldView, MapTool } from "../field/field-view.ts";
import { decimalsFor } from "../format.ts";
import type { Lens } from "../map/lens.ts";
import { parsePlace, placeText } from "../parse.ts";
import { button, pressedWhen } from "../widgets/buttons.ts";
import { h } from "../widgets/dom.ts";
import { accept, refuse } from "../widgets/verdict.ts";
import type { TabContext } from "./tab.ts";

/** To about a pixel. */
export function roundPlace({ lon, lat }: Place, { pixelSize }: Lens): Place {
  const round = (degrees: number): number => Number(degrees.toFixed(decimalsFor(pixelSize, 1)));
  return { lon: round(longitudeNear(lon)), lat: round(lat) };
}

/** @param set - may throw, to refuse the place */
export function placeBox(label: string, get: () => Place | undefined, set: (place: Place) => void): HTMLElement {
  const show = (): void => {
    const place = get();
    input.value = place ? placeText(place) : "";
  };
  const change = (): void => {
    try {
      set(parsePlace(input.value));
      accept(input);
    } catch (error) {
      refuse(input, error);
    }
    show();
  };
  const input = h("input", { type: "text", placeholder: "lon, lat", title: "Longitude, latitude, in degrees", change });
  effect(show);
  return h("label", {}, label, input);
}

export function checkBox(label: string, state: Signal<boolean>): HTMLElement {
  const change = (): void => {
    state.value = input.checked;
  };
  const input = h("input", { type: "checkbox", checked: state.peek(), change });
  return h("label", {}, input, label);
}

/** Hands the next drag on the map to a tool, which is put away with its tab. */
export function toolButton({ app, subject }: TabContext, label: string, tool: MapTool): HTMLElement {
  const inHand: FieldView["tool"] = app.fieldView.tool;
  effect(() => {
    if (!subject.value && inHand.peek() === tool) inHand.value = undefined;
  });
  const toggle = (): void => {
    inHand.value = inHand.value === tool ? undefined : tool;
  };
  return pressedWhen(button(label, toggle), () => inHand.value === tool);
}
