import { takesReduction } from "../../harmonics/reduction/settings.ts";
import type { FieldRequest } from "../../project/compute/field-request.ts";
import type { App } from "../app.ts";
import { decimalsFor, measured, placeName } from "../format.ts";
import { parsePlace, placeText } from "../parse.ts";
import { h, live } from "../widgets/dom.ts";
import { Form } from "../widgets/form.ts";
import { facts, panel } from "../widgets/panel.ts";
import { describeModels, functionalNamed } from "./describe.ts";

/** The functionals of the shown one's group at a typed place, in f64. */
export function pointPanel({ field, fieldView }: App): HTMLElement {
  const place = fieldView.markedPlace;
  const inGroup = ({ model, settings }: FieldRequest): string[] => {
    const shown = functionalNamed(settings.functional);
    const offered = field.choices.value?.model.id === model.id ? field.choices.value.functionals : [];
    // Only those that the same terrain and height settle, or a row would not be what its map shows.
    const isAlike = (other: (typeof offered)[number]): boolean =>
      other.group === shown?.group &&
      (!other.needsTerrain || shown.needsTerrain) &&
      (!settings.reduction || takesReduction(other)) &&
      (other.takesHeight || settings.height === 0);
    const names = offered.filter(isAlike).map(({ name }) => name);
    return names.includes(settings.functional) ? names : [settings.functional];
  };
  const values = field.atPlace(() => place.value, inGroup);
  const form = new Form().text("Lon, lat, °", {
    get: () => (place.value ? placeText(place.value) : ""),
    set(text) {
      place.value = text.trim() ? parsePlace(text) : undefined;
      const { camera } = fieldView.world;
      camera.value = { ...camera.value, ...place.value };
    },
  });
  form.element.querySelector("input")?.setAttribute("placeholder", "-68.2, -21.5");
  const table = live(h("div", { class: "point-values" }), () => {
    if (!place.value || !values.answer.value) return [];
    const { input, output } = values.answer.value;
    const rows = output.fields.map(({ name, unit, values: [value] }) => [
      functionalNamed(name)?.label,
      measured(value, Math.max(4, decimalsFor(Math.abs(value), 4)), unit),
    ]);
    const { functional, height } = input.request.settings;
    const level = functionalNamed(functional)?.takesHeight ? `, height\u00a0${height}\u00a0m` : "";
    const where = `${describeModels(input.request)} at ${placeName(input.place, 4)}${level}`;
    return [h("p", { class: "note" }, where), facts(Object.fromEntries(rows))];
  });
  return panel("Values at a point", [form.element, table]);
}
