import { computed } from "@preact/signals-core";
import { DataEvaluation } from "../../project/evaluation/data-evaluation.ts";
import { coversModel, isInMetres } from "../../project/project.ts";
import type { App, Workspace } from "../app.ts";
import { chartDock } from "../charts/dock.ts";
import { dataList } from "../shell/data-lists.ts";
import { h, shownWhen } from "../widgets/dom.ts";
import { showDataOnMap } from "./data-on-map.ts";
import { analysisPanel, dataCard } from "./data-panel.ts";
import { fieldExportDialog } from "./export-dialog.ts";
import { conventionsPanel, displayPanel } from "./field-panels.ts";
import { FlatView } from "./flat-view.ts";
import { modelCard } from "./model-card.ts";
import { pointPanel } from "./point-panel.ts";
import { reductionPanel } from "./reduction-panel.ts";
import { referencePanel } from "./reference-panel.ts";
import { SettingsEditor } from "./settings-editor.ts";
import { settingsPanel } from "./settings-panel.ts";
import { timePanel } from "./time-panel.ts";

/** A model's functionals on a globe or map, and the user's grids and stations. */
export function fieldWorkspace(app: App): Workspace {
  const { bench, field, fieldView } = app;
  const data = new DataEvaluation(bench);
  const editor = new SettingsEditor(app);
  const flatView = new FlatView(data);
  const openExport = fieldExportDialog(app);
  showDataOnMap(app, data);
  const showsModel = computed(() => !coversModel(bench.shownData.value));
  const isFlat = computed(() => isInMetres(bench.shownData.value));
  const ofModel = (...panels: HTMLElement[]): HTMLElement => shownWhen(h("div", {}, ...panels), () => showsModel.value);
  fieldView.element.append(chartDock(app));
  return {
    sidebar: [
      dataList(app),

      shownWhen(pointPanel(app), () => !isFlat.value),
      ofModel(modelCard(app)),
    ],
    inspector: [
      ofModel(settingsPanel(editor), reductionPanel(editor), timePanel(editor), referencePanel(editor)),
      dataCard(app, data, openExport),
      analysisPanel(app),
      shownWhen(displayPanel(app), () => !isFlat.value),
      ofModel(conventionsPanel(app)),
    ],
    stage: () => (isFlat.value ? flatView.element : fieldView.element),
    status: () => (isFlat.value ? { readout: flatView.readout.value } : fieldView.status.value),
    queries: () => (isFlat.value ? data.queries : [field.whole, field.detail, ...data.queries]),
    canExport: () => (showsModel.value ? field.request.value !== undefined : bench.shownData.value?.kind === "grid"),
    openExport,
  };
}
