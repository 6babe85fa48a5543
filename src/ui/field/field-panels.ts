import { nodeExtent } from "../../project/geography.ts";
import type { App } from "../app.ts";
import { COLOUR_MAPS } from "../colour/colour-maps.ts";
import { regionName, summaryFacts } from "../format.ts";
import { addMapControls } from "../map/map-controls.ts";
import { PROJECTIONS } from "../map/projections.ts";
import { h, live } from "../widgets/dom.ts";
import { bindSignal, Form, labelsOf } from "../widgets/form.ts";
import { facts, panel, warningList } from "../widgets/panel.ts";
import { functionalNamed } from "./describe.ts";

const PERCENT = { min: 0, step: 1, slider: true };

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
    .toggle(
      "Coastlines",
      bindSignal(view.showsCoastlines, () => view.content.value?.isEarth !== false),
    )
    .toggle("Graticule", bindSignal(view.showsGraticule));
  return panel("Display", [addMapControls(form, view).element]);
}

/** The conventions of the picture on the screen, as an export would state them. */
export function conventionsPanel({ fieldView }: App): HTMLElement {
  const content = live(h("div"), () => {
    if (!fieldView.finest.value) return [];
    const { input, output } = fieldView.finest.value;
    const { nodes, summary } = output.image;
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
        ...summaryFacts(summary, output.unit),
      }),
    ];
  });
  return panel("What is shown", [content]);
}
