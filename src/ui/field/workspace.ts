import type { App, Workspace } from "../app.ts";
import { chartDock } from "../charts/dock.ts";
import { fieldExportDialog } from "./export-dialog.ts";
import { conventionsPanel, displayPanel, settingsPanel } from "./field-panels.ts";
import { modelCard } from "./model-card.ts";
import { pointPanel } from "./point-panel.ts";

/** A model's functionals on a globe or map. */
export function fieldWorkspace(app: App): Workspace {
  const { field, fieldView } = app;
  fieldView.element.append(chartDock(app));
  return {
    sidebar: [modelCard(app), pointPanel(app)],
    inspector: [settingsPanel(app), displayPanel(app), conventionsPanel(app)],
    stage: () => fieldView.element,
    status: () => fieldView.status.value,
    queries: () => [field.whole, field.detail],
    canExport: () => field.request.value !== undefined,
    openExport: fieldExportDialog(app),
  };
}
