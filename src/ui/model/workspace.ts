import { computed, effect } from "@preact/signals-core";
import { format } from "d3";
import { BUILT_IN_EARTH } from "../../project/built-in.ts";
import { selectModel } from "../../project/edits.ts";
import { regionCentre } from "../../project/geography.ts";
import { resolveLayer } from "../../project/study/layers.ts";
import { COMPARED_FIELDS } from "../../project/study/misfit.ts";
import { valueAt } from "../../project/study/section.ts";
import { studyNodes } from "../../project/study/study.ts";
import type { App, Status, Workspace } from "../app.ts";
import { fixed, placeName } from "../format.ts";
import { aspectRatio } from "../map/lens.ts";
import { button, segmented } from "../widgets/buttons.ts";
import { h, live, shownWhen } from "../widgets/dom.ts";
import { Editor, TOOLS } from "./editor.ts";
import { studyExportDialog } from "./export-dialog.ts";
import { layerList, layerPanel } from "./layer-panels.ts";
import { sectionChart } from "./section-chart.ts";
import { startPanels } from "./start-panel.ts";
import { comparisonMaps, propertyMap } from "./study-maps.ts";
import { comparisonPanel, regionPanel, studyConventionsPanel, toolPanel } from "./study-panels.ts";

function readout({ cursor, evaluation, layer, nodes }: Editor): string | undefined {
  const [place, comparison, topography] = [cursor.value, evaluation.comparison.value, evaluation.topography.value];
  if (!place || !comparison) return undefined;
  const fieldNodes = studyNodes(comparison.request.geometry);
  const fields = COMPARED_FIELDS.map((name) => `${name} ${fixed(valueAt(fieldNodes, comparison[name], place), 1)}`);
  const parts = [placeName(place), `${fields.join(", ")} mGal`];
  if (layer.value && topography && nodes.value) {
    const { top, bottom } = resolveLayer(layer.value, topography);
    const [from, to] = [top, bottom].map((surface) =>
      fixed(valueAt(nodes.value ?? fieldNodes, surface, place) / 1000, 2),
    );
    parts.push(`${layer.value.name} ${from} to ${to} km`);
  }
  return parts.join(" · ");
}

function studyStatus(editor: Editor): Status {
  const comparison = editor.evaluation.comparison.value;
  if (!comparison) return {};
  const { timing, fields } = comparison.solution;
  const error = fields[0].errorEstimate;
  return {
    readout: readout(editor),
    headline: `Misfit ${fixed(comparison.rms, 1)} mGal RMS`,
    timing,
    errorEstimate: error === undefined ? undefined : `${format(".1~g")(error)} mGal`,
  };
}

function studyStage(editor: Editor): HTMLElement {
  const hint = live(h("span", { class: "note" }), () => TOOLS[editor.tool.value].hint);
  const painted = shownWhen(propertyMap(editor), () => editor.tool.value === "brush" && editor.layer.value);
  const stage = h(
    "div",
    { class: "study-view" },
    h("div", { class: "toolbar" }, segmented("Tool", TOOLS, editor.tool), hint),
    h("div", { class: "maps" }, ...comparisonMaps(editor)),
    h("div", { class: "below" }, painted, sectionChart(editor)),
  );
  effect(() => {
    if (editor.study.value) stage.style.setProperty("--aspect", String(aspectRatio(editor.study.value.region)));
  });
  return stage;
}

function gravityNeeded({ bench: { model, history } }: App): HTMLElement {
  const useEarth = button("Use the built-in Earth", () => history.apply(selectModel(BUILT_IN_EARTH.id)));
  useEarth.classList.add("wide", "primary");
  return h(
    "div",
    { class: "stage-message" },
    h("h2", {}, "This workspace needs a gravity model"),
    live(
      h("p", { class: "note" }),
      () => `${model.value?.name} is a ${model.value?.kind} model. Choose another in the list.`,
    ),
    useEarth,
  );
}

/** Density layers under a region, compared with the model's field. Until there is a region, it shows the globe. */
export function modelWorkspace(app: App): Workspace {
  const { fieldView, field } = app;
  const editor = new Editor(app);
  const { study, evaluation } = editor;
  const showsGlobe = computed(() => !study.value || fieldView.picker.isActive.value);
  const pick = (): void => {
    const { camera } = fieldView.world;
    if (study.value) camera.value = { ...camera.value, ...regionCentre(study.value.region) };
    fieldView.picker.start((region) => editor.setRegion(region));
  };
  effect(() => {
    fieldView.markedRegion.value = app.workspace.value === "model" ? study.value?.region : undefined;
  });
  study.subscribe(() => fieldView.picker.stop());
  effect(() => {
    if (app.workspace.value !== "model") fieldView.picker.stop();
  });
  const stage = studyStage(editor);
  const isUnfit = computed(() => app.bench.model.value !== undefined && !app.bench.gravityModel.value);
  const refusal = gravityNeeded(app);
  const unlessUnfit = (...panels: HTMLElement[]): HTMLElement[] => [
    shownWhen(h("div", {}, ...panels), () => !isUnfit.value),
  ];
  return {
    sidebar: unlessUnfit(layerList(editor), regionPanel(editor, pick), studyConventionsPanel(editor)),
    inspector: unlessUnfit(startPanels(editor, pick), layerPanel(editor), toolPanel(editor), comparisonPanel(editor)),
    stage: () => (isUnfit.value ? refusal : showsGlobe.value ? fieldView.element : stage),
    status: () => (isUnfit.value ? {} : showsGlobe.value ? fieldView.status.value : studyStatus(editor)),
    queries: () =>
      showsGlobe.value ? [field.whole, field.detail] : [evaluation.observed, evaluation.ground, evaluation.layers],
    canExport: () => !showsGlobe.value && evaluation.layers.isCurrent.value && evaluation.observed.isCurrent.value,
    openExport: studyExportDialog(editor),
  };
}
