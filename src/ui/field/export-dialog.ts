import { computed, signal } from "@preact/signals-core";
import { nodesInRegion, type Region } from "../../data/grid.ts";
import { nodeExtent, WHOLE_GLOBE } from "../../project/geography.ts";
import { GRID_FORMATS, type GridFormatName } from "../../project/grid-formats.ts";
import type { App } from "../app.ts";
import { mapFigureButton } from "../figure/figure-dialog.ts";
import { button, enabledWhen } from "../widgets/buttons.ts";
import { download, h, live } from "../widgets/dom.ts";
import { bindSignal, Form, labelsOf } from "../widgets/form.ts";
import { actions, dialog } from "../widgets/panel.ts";
import { addRegionControls } from "./region-controls.ts";

/** About 2 GB of CSV, near the most that browsers will hand over as one file. */
const MAX_NODES = 40e6;

/** Returns a function that opens the dialog, set to the grid on the screen. */
export function fieldExportDialog(app: App): () => void {
  const { bench, field, fieldView } = app;
  const region = signal<Region>(WHOLE_GLOBE);
  const arcminutes = signal(15);
  const format = signal<GridFormatName>("csv");
  const exact = signal(true);
  const nodes = computed(() => {
    const { west, east } = region.value;
    return nodesInRegion({ ...region.value, east: east < west ? east + 360 : east }, arcminutes.value / 60);
  });
  const fault = computed(() => {
    if (nodes.value.rows < 1) return "North must not be below south.";
    return (
      nodes.value.columns * nodes.value.rows > MAX_NODES &&
      'Too many for the page: widen the step, or use "plumbline synth".'
    );
  });

  const form = addRegionControls(new Form(), bindSignal(region))
    .number("Step, ′", bindSignal(arcminutes), { min: 0.01 })
    .choice("Format", bindSignal(format), () => labelsOf(GRID_FORMATS))
    .toggle(
      "In f64, on the CPU",
      bindSignal(exact, () => bench.compute.engine.value?.backend === "gpu"),
    );
  const save = async (): Promise<void> => {
    const request = field.request.value;
    if (!request) return;
    element.close();
    const name = `${request.model.name.replace(/\W+/g, "_")}_${request.settings.functional}.${GRID_FORMATS[format.value].extension}`;
    const job = { ...request, nodes: nodes.value, format: format.value, exact: exact.value };
    const file = await bench.activities.run("Exporting", (task) => bench.compute.run("exportGrid", job, task));
    if (file) download(name.replaceAll("__", "_"), file);
  };
  const size = live(
    h("p", { class: "note" }),
    () => `${nodes.value.columns} × ${Math.max(0, nodes.value.rows)} nodes. ${fault.value || ""}`,
  );
  const element = dialog(
    "Export the field",
    form.element,
    size,
    actions(
      mapFigureButton(app),
      enabledWhen(button("Export", save), () => !fault.value),
    ),
  );

  return () => {
    const shown = fieldView.finest.value?.output.image.nodes;
    if (shown) [region.value, arcminutes.value] = [nodeExtent(shown), 60 * shown.stepY];
    element.showModal();
  };
}
