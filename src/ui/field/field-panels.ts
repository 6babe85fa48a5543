import { defaultEllipsoid, ELLIPSOID_NAMES, type EllipsoidName } from "../../geodesy/ellipsoid.ts";
import type { TideSystem } from "../../geodesy/tides.ts";
import { FUNCTIONALS } from "../../harmonics/functionals.ts";
import { changeField } from "../../project/edits.ts";
import { nodeExtent } from "../../project/geography.ts";
import type { FieldSettings } from "../../project/project.ts";
import type { App } from "../app.ts";
import { COLOUR_MAPS } from "../colour/colour-maps.ts";
import { decimalsFor, fixed, regionName } from "../format.ts";
import { addMapControls } from "../map/map-controls.ts";
import { PROJECTIONS } from "../map/projections.ts";
import { h, live } from "../widgets/dom.ts";
import { type Binding, bindSignal, Form, labelsOf } from "../widgets/form.ts";
import { facts, panel, warningList } from "../widgets/panel.ts";
import { addBandControls } from "./band-controls.ts";
import { functionalNamed, TIDE_LABELS } from "./describe.ts";

const PERCENT = { min: 0, step: 1, slider: true };

export function settingsPanel({ bench: { project, history, model } }: App): HTMLElement {
  const change = (values: Partial<FieldSettings>, gesture?: object): void =>
    history.apply(changeField(values), gesture);
  const setting = <Name extends keyof FieldSettings>(name: Name): Binding<FieldSettings[Name]> => ({
    get: () => project.value.field[name],
    set: (value, gesture) => change({ [name]: value }, gesture),
  });
  const usualEllipsoid = (): EllipsoidName | undefined => model.value && defaultEllipsoid(model.value);
  const ellipsoid: Binding<EllipsoidName> = {
    get: () => project.value.field.ellipsoid ?? usualEllipsoid(),
    set: (name) => change({ ellipsoid: name === usualEllipsoid() ? undefined : name }),
  };
  const tide: Binding<TideSystem | "model"> = {
    get: () => model.value?.tideSystem && (project.value.field.tideSystem ?? "model"),
    set: (value) => change({ tideSystem: value === "model" ? undefined : value }),
  };
  const form = new Form()
    .choice("Functional", setting("functional"), () =>
      Object.fromEntries(FUNCTIONALS.map(({ name, label }) => [name, label])),
    )
    .choice("Ellipsoid", ellipsoid, () =>
      Object.fromEntries(
        ELLIPSOID_NAMES.map((name) => [name, name === "sphere" ? "Model's sphere" : name.toUpperCase()]),
      ),
    )
    .number("Height, m", setting("height"));
  addBandControls(
    form,
    () => model.value,
    () => project.value.field,
    change,
  )
    .choice("Tide system", tide, () => ({ model: "As the model", ...TIDE_LABELS }))
    .toggle("Keep degree 0", setting("zeroDegree"));
  return panel("Field", [form.element]);
}

export function displayPanel({ fieldView: view }: App): HTMLElement {
  const { colours, world } = view;
  const form = new Form()
    .choice("Projection", bindSignal(world.projection), () => labelsOf(PROJECTIONS))
    .choice("Colours", { get: () => colours.map.value, set: (name) => colours.setMap(name) }, () =>
      labelsOf(COLOUR_MAPS),
    )
    .number("Shading, %", bindSignal(view.shading), { ...PERCENT, max: 100 })
    .number(
      "Relief, %",
      bindSignal(view.relief, () => world.projection.value === "globe"),
      { ...PERCENT, max: 15 },
    )
    .toggle("Coastlines", bindSignal(view.showsCoastlines))
    .toggle("Graticule", bindSignal(view.showsGraticule));
  return panel("Display", [addMapControls(form, view).element]);
}

/** The conventions of the picture on the screen, as an export would state them. */
export function conventionsPanel({ fieldView }: App): HTMLElement {
  const content = live(h("div"), () => {
    if (!fieldView.finest.value) return [];
    const { input, output } = fieldView.finest.value;
    const { min, max, mean, rms } = output.image.summary;
    const value = (number: number): string => fixed(number, decimalsFor(max - min, 4));
    const {
      unit,
      image: { nodes },
    } = output;
    const { functional } = input.request.settings;
    const { [functional]: formula, ...conventions } = output.conventions;
    return [
      ...warningList(output.warnings),
      h("p", { class: "note" }, functionalNamed(functional)?.description),
      facts({
        Functional: functional,
        Formula: formula,
        ...conventions,
        Grid: `${nodes.columns} × ${nodes.rows} nodes, ${regionName(nodeExtent(nodes))}`,
        Range: `${value(min)} to ${value(max)} ${unit}`,
        Mean: `${value(mean)} ${unit}`,
        RMS: `${value(rms)} ${unit}`,
      }),
    ];
  });
  return panel("What is shown", [content]);
}
