import { group } from "d3";
import { isEarth } from "../../geodesy/ellipsoid.ts";
import { subtractModel, USUAL_GAUSSIAN_RADIUS } from "../../project/edits.ts";
import type { FieldSettings } from "../../project/project.ts";
import { h, live } from "../widgets/dom.ts";
import { type Binding, Form, labelsOf } from "../widgets/form.ts";
import { panel } from "../widgets/panel.ts";
import { addBandControls } from "./band-controls.ts";
import { functionalNamed } from "./describe.ts";
import { namesById, type SettingsEditor } from "./settings-editor.ts";

const UNFILTERED = { gentleCutFrom: undefined, gaussianRadius: undefined };
const FILTERS = {
  none: { label: "None", start: () => ({}) },
  gentle: { label: "Gentle cut", start: (maxDegree) => ({ gentleCutFrom: Math.floor(maxDegree / 2) }) },
  gaussian: { label: "Gaussian", start: () => ({ gaussianRadius: USUAL_GAUSSIAN_RADIUS }) },
} satisfies Record<string, { label: string; start: (maxDegree: number) => Partial<FieldSettings> }>;

function addFunctionalControls(form: Form, editor: SettingsEditor): void {
  const byGroup = (): Record<string, string> => {
    const groups = group(editor.choices?.functionals ?? [], (functional) => functional.group);
    return Object.fromEntries([...groups.values()].flat().map(({ name, label }) => [name, label]));
  };
  const builtInTerrain = (): string => (editor.choices && isEarth(editor.choices.model) ? "Built-in" : "None");
  form
    .choice(
      "Functional",
      editor.bind("functional", ({ functionals }) => functionals.length > 1),
      byGroup,
      (name) => functionalNamed(name)?.group,
    )
    .wide()
    .choice(
      "Of potential",
      editor.bindOptional("derivativesOf", ({ functional }) => functional.takesPotential),
      () => ({ "": "Disturbing, T", V: "Gravitational, V", W: "Gravity, W" }),
    )
    .number(
      "Height, m",
      editor.bind("height", ({ functional }) => functional.takesHeight),
    )
    .explain("Above the ellipsoid")
    .choice(
      "Terrain",
      editor.bindOptional("terrain", ({ functional }) => functional.needsTerrain),
      () => ({ "": builtInTerrain(), ...namesById(editor.choices?.terrains) }),
    )
    .explain("Heights above the geoid, in metres. Drop a grid or a surface model to use your own")
    .choice(
      "Love numbers",
      editor.bindOptional("loveNumbers", ({ loveTables }) => loveTables.length),
      () => ({ "": "Built-in", ...namesById(editor.choices?.loveTables) }),
    );
}

function addFilterControls(form: Form, editor: SettingsEditor): void {
  const lastDegree = (): number => editor.settings?.maxDegree ?? 0;
  const filter: Binding<keyof typeof FILTERS> = {
    get(): keyof typeof FILTERS {
      if (editor.settings?.gaussianRadius) return "gaussian";
      return editor.settings?.gentleCutFrom === undefined ? "none" : "gentle";
    },
    set: (name) => editor.change({ ...UNFILTERED, ...FILTERS[name].start(lastDegree()) }),
  };
  const taper: Binding<number> = {
    get: () => editor.settings?.gentleCutFrom,
    set: (degree, gesture) => editor.change({ gentleCutFrom: Math.min(degree, lastDegree() - 1) }, gesture),
  };
  const radius: Binding<number> = {
    get: () => editor.settings?.gaussianRadius && editor.settings.gaussianRadius / 1000,
    set: (kilometres, gesture) => editor.change({ gaussianRadius: 1000 * kilometres }, gesture),
  };
  form
    .choice("Filter", filter, () => labelsOf(FILTERS))
    .number("Taper from", taper, { min: 0, step: 1 })
    .explain("The degree at which the coefficients start to fade")
    .number("Radius, km", radius, { min: 0.01 })
    .explain("The distance at which the filter's weight has fallen to half");
}

function addDifferenceControl(form: Form, editor: SettingsEditor): void {
  const minus: Binding<string> = {
    get: () => (editor.choices?.subtrahends.length ? (editor.settings?.minus ?? "") : undefined),
    set: (id) => editor.app.bench.history.apply(subtractModel(id || undefined)),
  };
  form.choice("Subtract", minus, () => {
    const { subtrahends = [], model } = editor.choices ?? {};
    const named = subtrahends.map((other) => ({
      id: other.id,
      name: other === model ? "Another date" : `${other.name}, degree ${other.maxDegree}`,
    }));
    return { "": "Nothing", ...namesById(named) };
  });
}

/** What is computed, of which degrees, and against what. */
export function settingsPanel(editor: SettingsEditor): HTMLElement {
  const form = new Form();
  addFunctionalControls(form, editor);
  addBandControls(
    form,
    () => editor.choices?.model,
    () => editor.settings,
    (band, gesture) => editor.change(band, gesture),
  );
  addFilterControls(form, editor);
  addDifferenceControl(form, editor);
  const differences = live(h("p", { class: "note differences" }), () => {
    const { input, output } = editor.app.field.whole.answer.value ?? {};
    const { model, minus } = input?.request ?? {};
    return (
      minus &&
      minus.id !== model?.id &&
      output?.conventions.differences &&
      `Conventions: ${output.conventions.differences}`
    );
  });
  return panel("Field", [form.element, differences]);
}
