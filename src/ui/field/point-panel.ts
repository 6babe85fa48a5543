import { FUNCTIONALS } from "../../harmonics/functionals.ts";
import type { App } from "../app.ts";
import { fixed, placeName } from "../format.ts";
import { parsePlace, placeText } from "../parse.ts";
import { h, live } from "../widgets/dom.ts";
import { Form } from "../widgets/form.ts";
import { facts, panel } from "../widgets/panel.ts";
import { functionalNamed } from "./describe.ts";

/** Every functional at a typed place, in f64. */
export function pointPanel({ field, fieldView }: App): HTMLElement {
  const place = fieldView.markedPlace;
  const values = field.atPlace(
    () => place.value,
    FUNCTIONALS.map(({ name }) => name),
  );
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
    const rows = output.fields.map(({ name, unit, values }) => [
      functionalNamed(name)?.label,
      `${fixed(values[0], 4)} ${unit}`,
    ]);
    const where = `${input.request.model.name} at ${placeName(input.place, 4)}, height ${input.request.settings.height} m`;
    return [h("p", { class: "note" }, where), facts(Object.fromEntries(rows))];
  });
  return panel("Values at a point", [form.element, table]);
}
