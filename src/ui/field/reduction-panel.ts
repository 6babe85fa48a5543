import { isEarth } from "../../geodesy/ellipsoid.ts";
import { type Crust, checkCrust, crustOf } from "../../harmonics/reduction/settings.ts";
import { reduceField } from "../../project/edits.ts";
import type { FieldReduction } from "../../project/project.ts";
import { h, live, shownWhen } from "../widgets/dom.ts";
import { type Binding, Form, onlyWhen } from "../widgets/form.ts";
import { panel } from "../widgets/panel.ts";
import { REDUCTION_LABELS } from "./describe.ts";
import { namesById, type SettingsEditor } from "./settings-editor.ts";

const AS_DETECTED = { unit: undefined, datum: undefined, latitudes: undefined };
const AUTOMATIC = { "": "Automatic" };

/** As the project has it, whether or not it can be applied. */
const wantedBy = ({ app }: SettingsEditor): FieldReduction | undefined => app.bench.project.value.field.reduction;

function change(editor: SettingsEditor, values: Partial<FieldReduction>, gesture?: object): void {
  const [wanted, model] = [wantedBy(editor), editor.choices?.model];
  if (!wanted || !model) return;
  const reduction = { ...wanted, ...values };
  // This refuses a value before it can stall the map.
  checkCrust(crustOf(model, reduction), reduction.kind, model.radius);
  editor.change({ reduction }, gesture);
}

function addTopographyControls(form: Form, editor: SettingsEditor): void {
  const inUse = (): FieldReduction | undefined => editor.settings?.reduction;
  const reading = (name: keyof typeof AS_DETECTED): Binding<string> => ({
    get: () => (inUse()?.topography ? (inUse()?.[name] ?? "") : undefined),
    set: (value) => change(editor, { [name]: value || undefined }),
  });
  const topography: Binding<string> = {
    get: () => inUse() && (inUse()?.topography ?? ""),
    set: (id) => change(editor, { topography: id || undefined, ...AS_DETECTED }),
  };
  form
    .choice("Topography", topography, () => ({
      ...(editor.choices && isEarth(editor.choices.model) && { "": "Built-in" }),
      ...namesById(editor.choices?.topographies),
    }))
    .explain("Drop a global grid or a surface model, of heights or radii, to use your own")
    .choice("Counts from", reading("datum"), () => ({
      ...AUTOMATIC,
      geoid: "Geoid",
      sphere: "Mean sphere",
      centre: "Centre (radii)",
    }))
    .explain('How it is read is stated under "What is shown"')
    .choice("Its unit", reading("unit"), () => ({ ...AUTOMATIC, m: "m", km: "km" }))
    .choice("Its latitudes", reading("latitudes"), () => ({
      ...AUTOMATIC,
      geodetic: "Geodetic",
      geocentric: "Geocentric",
    }));
}

function addCrustControls(form: Form, editor: SettingsEditor): void {
  const value = (name: keyof Crust, scale = 1): Binding<number> => ({
    get(): number | undefined {
      const [reduction, model] = [editor.settings?.reduction, editor.choices?.model];
      return reduction && model && crustOf(model, reduction)[name] / scale;
    },
    set: (typed, gesture) => change(editor, { [name]: typed * scale }, gesture),
  });
  const hasRoots = (): boolean => editor.settings?.reduction?.kind === "isostatic";
  form
    .number("Crust, kg/m³", value("crustDensity"))
    .number("Water, kg/m³", value("waterDensity"))
    .explain("It fills all ground below the sea level. 0 leaves the body dry")
    .number("Sea level, m", onlyWhen(value("waterDensity").get, value("seaLevel")))
    .number("Mantle, kg/m³", onlyWhen(hasRoots, value("mantleDensity")))
    .number("Moho depth, km", onlyWhen(hasRoots, value("compensationDepth", 1000)))
    .explain("The depth of compensation: that of the Moho where there is no relief");
}

/** Turns the functional into a Bouguer or isostatic map. */
export function reductionPanel(editor: SettingsEditor): HTMLElement {
  const kind: Binding<FieldReduction["kind"] | ""> = {
    get: () => wantedBy(editor)?.kind ?? "",
    set: (value) => editor.app.bench.history.apply(reduceField(value || undefined)),
  };
  const form = new Form()
    .choice("Reduction", kind, () => ({ "": "None", ...REDUCTION_LABELS }))
    .explain("Bouguer takes off the field of the relief, in the same degrees. Isostatic also takes off Airy's roots");
  addTopographyControls(form, editor);
  addCrustControls(form, editor);
  const obstacle = live(h("p", { class: "note" }), () => {
    if (!wantedBy(editor) || editor.settings?.reduction) return undefined;
    if (editor.choices?.minus) return "Not applied: the topography cancels in a difference.";
    return editor.choices?.isReducible
      ? "Not applied yet. Drop this body's topography: a global grid or a surface model, of heights or radii."
      : "Not applied to this functional. Choose the gravity disturbance, for one.";
  });
  const isOffered = (): unknown =>
    editor.choices?.isReducible || (editor.choices?.model.kind === "gravity" && wantedBy(editor));
  return shownWhen(panel("Topography", [form.element, obstacle]), isOffered);
}
