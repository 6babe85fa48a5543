import { FUNCTIONALS } from "../../harmonics/functionals.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Place } from "../../project/geography.ts";
import type { App } from "../app.ts";
import { fixed, placeName } from "../format.ts";
import { h, live } from "../widgets/dom.ts";
import { Form } from "../widgets/form.ts";
import { facts, panel } from "../widgets/panel.ts";
import { functionalNamed } from "./describe.ts";

function parsePlace(text: string): Place {
  const numbers = text
    .replaceAll("−", "-")
    .trim()
    .split(/[\s,;]+/)
    .map(Number);
  const [lon, lat] = numbers;
  if (numbers.length === 2 && Math.abs(lon) <= 360 && Math.abs(lat) <= 90) return { lon, lat };
  throw new InputError(`"${text}" is not a place. Give longitude, then latitude, in degrees, such as -68.2, -21.5.`);
}

/** Every functional at a typed place, in f64. */
export function pointPanel({ field, fieldView, notices }: App): HTMLElement {
  const place = fieldView.markedPlace;
  const values = field.atPlace(
    () => place.value,
    FUNCTIONALS.map(({ name }) => name),
  );
  const form = new Form().text("Lon, lat, °", {
    get: () => (place.value ? `${place.value.lon}, ${place.value.lat}` : ""),
    set(text) {
      try {
        place.value = text.trim() ? parsePlace(text) : undefined;
        const { camera } = fieldView.world;
        camera.value = { ...camera.value, ...place.value };
      } catch (error) {
        notices.error(error);
      }
    },
  });
  form.element.querySelector("input")?.setAttribute("placeholder", "-68.2, -21.5");
  const table = live(h("div", { class: "point-values" }), () => {
    if (!place.value || !values.answer.value) return [];
    const { input, output } = values.answer.value;
    const rows = output.fields.map(({ name, unit, values }) => [
      functionalNamed(name)?.label,
      `${fixed(values[0], 5)} ${unit}`,
    ]);
    const where = `${input.request.model.name} at ${placeName(input.place, 4)}, height ${input.request.settings.height} m`;
    return [h("p", { class: "note" }, where), facts(Object.fromEntries(rows))];
  });
  return panel("Values at a point", [form.element, table]);
}
