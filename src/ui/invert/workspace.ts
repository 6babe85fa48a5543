import type { App, Status, Workspace } from "../app.ts";
import { DataMaps } from "./data-maps.ts";
import { runExportDialog } from "./export-dialog.ts";
import { invertInspector } from "./inspector.ts";
import { Inverter } from "./inverter.ts";
import { invertSidebar } from "./sidebar.ts";
import { runStage } from "./stage.ts";
import { misfitFacts } from "./standing.ts";
import { emptyStage, takeDropped } from "./starting.ts";

function statusOf({ chosen }: Inverter, maps: DataMaps): Status {
  const { run, readout } = chosen.value;
  const shown = run.shown.value;
  const misfit = shown && `Misfit ${misfitFacts(shown.progress, shown.overview.data.unit).RMS} RMS`;
  return {
    readout: maps.readout() ?? readout.value,
    headline: misfit && run.isStale.value && !run.isAdded.value ? `${misfit}, out of date` : misfit,
    timing: shown?.progress.timing,
  };
}

/** Recovers sources from data, by one of several methods that are run, watched and kept alike. */
export function invertWorkspace(app: App): Workspace {
  const inverter = new Inverter(app);
  const { chosen, editor, isShown, lacksData } = inverter;
  const maps = new DataMaps(inverter);
  const [stage, empty] = [runStage(inverter, maps), emptyStage(inverter)];
  app.lastExample.subscribe((opened) => {
    if (opened?.workspace !== "invert" || !isShown.value) return;
    inverter.choose();
    inverter.go("start");
  });
  // A source's panel may ask for a tool, which only the Model workspace has.
  editor.tool.subscribe((tool) => {
    if (tool === "move") return;
    editor.tool.value = "move";
    app.workspace.value = "model";
  });
  return {
    sidebar: invertSidebar(inverter),
    inspector: invertInspector(inverter),
    stage: () => (lacksData.value ? empty : stage),
    status: () => statusOf(inverter, maps),
    queries: () => [chosen.value.run.planning],
    canExport: () => !!chosen.value.run.shown.value,
    openExport: runExportDialog(inverter, maps),
    onOpened(entries): void {
      if (isShown.value) void takeDropped(inverter, entries);
    },
  };
}
