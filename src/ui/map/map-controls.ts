import { InputError } from "../../numerics/errors.ts";
import type { FieldView } from "../field/field-view.ts";
import { numberOrNaN } from "../parse.ts";
import { bindSignal, type Form } from "../widgets/form.ts";

function parseInterval(text: string): number | undefined {
  if (/^(auto(matic)?)?$/i.test(text.trim())) return undefined;
  const interval = numberOrNaN(text);
  if (interval > 1e-30) return interval;
  throw new InputError(`"${text}" is not a contour interval. Give a positive number such as 2.5, or leave it empty.`);
}

/** Adds the sun's azimuth, and the contours with their interval. */
export function addMapControls(form: Form, { contours, shading, sunAzimuth }: FieldView): Form {
  form
    .number(
      "Sun azimuth, °",
      bindSignal(sunAzimuth, () => shading.value > 0),
      { min: 0, max: 360, step: 5, slider: true },
    )
    .explain("Where the light comes from, clockwise from the top of the view")
    .toggle("Contours", bindSignal(contours.isOn))
    .text("Interval", {
      get: () => (contours.isOn.value ? String(contours.askedInterval.value ?? "") : undefined),
      set: (text) => contours.setInterval(parseInterval(text)),
    })
    .explain("Between contours, in the unit of the field");
  [...form.element.querySelectorAll("input")].at(-1)?.setAttribute("placeholder", "Automatic");
  return form;
}
