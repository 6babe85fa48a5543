import { signal } from "@preact/signals-core";
import type { Task } from "../../numerics/task.ts";
import { layerGridName, studyGrids } from "../../project/study/export.ts";
import { PROPERTIES, PROPERTY_NAMES } from "../../project/study/layers.ts";
import { studyNodes } from "../../project/study/study.ts";
import { FormatChoice } from "../field/format-choice.ts";
import { button } from "../widgets/buttons.ts";
import { download } from "../widgets/dom.ts";
import { bindSignal, Form } from "../widgets/form.ts";
import { actions, dialog } from "../widgets/panel.ts";
import type { Editor } from "./editor.ts";
import { FIELD_LABELS } from "./study-maps.ts";

/** Returns a function that opens the dialog. A format that holds several quantities takes every grid. */
export function studyExportDialog({ app: { bench }, evaluation, study }: Editor): () => void {
  const format = new FormatChoice();
  const gridName = signal("residual");
  const exact = signal(true);
  const isOnGpu = (): boolean => bench.compute.engine.value?.backend === "gpu";
  const gridLabels = (): Record<string, string> => {
    const ofLayers = (evaluation.comparison.value?.request.layers ?? []).flatMap(({ name }, index) =>
      PROPERTY_NAMES.map((property) => [
        layerGridName(index, property),
        `${index + 1}. ${name}: ${PROPERTIES[property].label.toLowerCase()}`,
      ]),
    );
    return { ...FIELD_LABELS, ...Object.fromEntries(ofLayers) };
  };
  const form = format
    .addTo(new Form())
    .choice(
      "Grid",
      bindSignal(gridName, () => !format.chosen.value.holdsSeveral),
      gridLabels,
    )
    .toggle("In f64, on the CPU", bindSignal(exact, isOnGpu));

  const write = async (task: Task): Promise<void> => {
    const [comparison, topography, offset] = [
      evaluation.comparison.value,
      evaluation.topography.value,
      study.value?.offset,
    ];
    if (!comparison || !topography) return;
    const { request, observation } = comparison;
    const solution =
      isOnGpu() && exact.value
        ? await bench.compute.run("solveLayers", { ...request, exact: true }, task)
        : comparison.solution;
    const all = studyGrids(observation, solution, request.layers, topography, offset);
    const isWhole = format.chosen.value.holdsSeveral;
    const result = { ...all, fields: all.fields.filter(({ name }) => isWhole || name === gridName.value) };
    const grid = { ...studyNodes(request.geometry), height: request.height };
    const file = await bench.compute.run("writeGrid", { grid, result, format: format.chosen.value.name }, task);
    download(`${isWhole ? "layers" : gridName.value}${format.chosen.value.extensions[0]}`, file);
  };
  const save = (): void => {
    element.close();
    void bench.activities.run("Exporting", write);
  };
  const element = dialog("Export the grids", form.element, actions(button("Export", save)));
  return () => {
    if (!(gridName.value in gridLabels())) gridName.value = "residual";
    element.showModal();
  };
}
