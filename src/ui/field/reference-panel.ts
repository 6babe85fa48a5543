import {
  type CustomEllipsoid,
  defaultEllipsoid,
  type EllipsoidName,
  resolveEllipsoid,
} from "../../geodesy/ellipsoid.ts";
import { InputError } from "../../numerics/errors.ts";
import { exponential } from "../format.ts";
import { parseNonNegative, parsePositive } from "../parse.ts";
import { shownWhen } from "../widgets/dom.ts";
import { type Binding, Form } from "../widgets/form.ts";
import { panel } from "../widgets/panel.ts";
import { TIDE_LABELS } from "./describe.ts";
import type { SettingsEditor } from "./settings-editor.ts";

interface Parameter {
  readonly label: string;
  readonly show: (value: number) => string;
  readonly parse: (text: string) => number;
  readonly isOfGravity?: boolean;
}

function parseFlattening(text: string): number {
  const inverse = parseNonNegative(text);
  if (inverse === 0 || inverse > 1) return inverse && 1 / inverse;
  throw new InputError(`1/f is ${text}, but must be above 1, such as 298.257, or 0 for a sphere.`);
}

const PARAMETERS: Record<keyof CustomEllipsoid, Parameter> = {
  semiMajorAxis: { label: "Axis a, m", show: String, parse: parsePositive },
  flattening: {
    label: "1/f",
    show: (value) => String(value && Number((1 / value).toPrecision(13))),
    parse: parseFlattening,
  },
  gm: { label: "GM₀, m³/s²", show: exponential, parse: parsePositive, isOfGravity: true },
  angularVelocity: { label: "ω, rad/s", show: exponential, parse: parseNonNegative, isOfGravity: true },
};

function ellipsoidBinding(editor: SettingsEditor): Binding<EllipsoidName | "custom"> {
  const get = (): EllipsoidName | "custom" | undefined => {
    const ellipsoid = editor.settings?.ellipsoid;
    return typeof ellipsoid === "object"
      ? "custom"
      : (ellipsoid ?? (editor.choices && defaultEllipsoid(editor.choices.model)));
  };
  const set = (name: EllipsoidName | "custom"): void => {
    const model = editor.choices?.model;
    if (!model) return;
    // A custom ellipsoid starts as the one in use.
    const { semiMajorAxis, flattening, gm, angularVelocity } = resolveEllipsoid(
      editor.settings?.ellipsoid ?? defaultEllipsoid(model),
      model,
    );
    const ellipsoid = name === "custom" ? { semiMajorAxis, flattening, gm, angularVelocity } : name;
    editor.change({ ellipsoid: ellipsoid === defaultEllipsoid(model) ? undefined : ellipsoid });
  };
  return { get, set };
}

/** The ellipsoid, the tide system and degree 0. A surface model has none of them. */
export function referencePanel(editor: SettingsEditor): HTMLElement {
  const isOfGravity = (): boolean => editor.choices?.model.kind === "gravity";
  const form = new Form().choice("Ellipsoid", ellipsoidBinding(editor), () => ({
    ...Object.fromEntries(editor.choices?.ellipsoids.map(({ name, label }) => [name, label]) ?? []),
    custom: "Custom",
  }));
  const custom = (): CustomEllipsoid | undefined =>
    typeof editor.settings?.ellipsoid === "object" ? editor.settings.ellipsoid : undefined;
  for (const [name, parameter] of Object.entries(PARAMETERS)) {
    form.text(parameter.label, {
      get() {
        const value = custom()?.[name as keyof CustomEllipsoid];
        return value === undefined || (parameter.isOfGravity && !isOfGravity()) ? undefined : parameter.show(value);
      },
      set(text) {
        const ellipsoid = { ...(custom() as CustomEllipsoid), [name]: parameter.parse(text) };
        // This refuses a shape that does not suit the model, before it can stall the map.
        resolveEllipsoid(ellipsoid, editor.choices?.model ?? {});
        editor.change({ ellipsoid });
      },
    });
  }
  form
    .choice(
      "Tide system",
      editor.bindOptional("tideSystem", ({ convertsTides }) => convertsTides),
      () => ({ "": "As the model", ...TIDE_LABELS }),
    )
    .toggle("Keep degree 0", editor.bind("zeroDegree", isOfGravity));
  return shownWhen(panel("Reference", [form.element]), () => editor.choices?.model.kind !== "surface");
}
