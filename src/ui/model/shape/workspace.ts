import { computed } from "@preact/signals-core";
import type { DataEntry, ModelEntry } from "../../../project/entry-types.ts";
import { showBody } from "../../../project/shape/edits.ts";
import { radiusEntries } from "../../../project/shape/request.ts";
import type { App, Status, Workspace } from "../../app.ts";
import { h, shownWhen } from "../../widgets/dom.ts";
import { BodyEditor } from "./body-editor.ts";
import { bodyView } from "./body-view.ts";
import { densityPanels } from "./density-panel.ts";
import { bodyExportDialog } from "./export-dialog.ts";
import { seriesPanel } from "./series-panel.ts";
import { shapePanel, viewPanel } from "./shape-panel.ts";
import { bodySidebar, isBodyPoints, subjectSwitch } from "./sidebar.ts";
import { bodyStage } from "./stage.ts";
import { emptyStage, startPanels } from "./starting.ts";
import { milligals } from "./words.ts";

function statusOf({ surface, readout }: BodyEditor): Status {
  const { timing, errorEstimate } = surface.value ?? {};
  return { readout: readout.value, timing, errorEstimate: errorEstimate ? milligals(errorEstimate) : undefined };
}

/** Whether the files are for the body. A shape or a gravity model has joined it already. */
function takeFiles(editor: BodyEditor, entries: readonly (DataEntry | ModelEntry)[]): boolean {
  const { bench, notices } = editor.app;
  const radii = radiusEntries(bench.project.value).find(({ id }) => entries.some((entry) => entry.id === id));
  const points = entries.find(isBodyPoints);
  if (radii && !editor.body.value) void editor.useRadii(radii);
  else if (radii) notices.info(`${radii.name} can now be chosen as the shape, or as the top of a layer.`);
  else if (points) notices.info(`Export now offers the body's field at the points of ${points.name}.`);
  return !!(radii ?? points) || entries.some(({ kind }) => kind === "shape" || kind === "love_numbers");
}

function bodyWorkspace(editor: BodyEditor): Workspace {
  const { evaluation, body } = editor;
  const view = bodyView(editor);
  const [stage, empty, openExport] = [bodyStage(editor, view), emptyStage(editor), bodyExportDialog(editor, view)];
  const { surface, onSurface, onSphere, profile, series } = evaluation;
  const queries = (): Pick<typeof surface, "isCurrent" | "isStalled" | "retry">[] =>
    series.value ? [surface, onSurface, onSphere, profile] : [surface];
  const panels = [shapePanel(editor), ...densityPanels(editor), seriesPanel(editor), viewPanel(editor)];
  return {
    sidebar: bodySidebar(editor, (points) => evaluation.request.value && openExport(points)),
    inspector: [
      shownWhen(h("div", {}, ...startPanels(editor)), () => !body.value),
      shownWhen(h("div", {}, ...panels), () => body.value),
    ],
    stage: () => (evaluation.request.value ? stage : empty),
    status: () => statusOf(editor),
    queries,
    canExport: () => queries().every(({ isCurrent }) => isCurrent.value),
    openExport: () => openExport(),
  };
}

/** The Model workspace shows a study or a whole body. The project keeps both. */
export function withWholeBody(app: App, study: Workspace): Workspace {
  const editor = new BodyEditor(app);
  const body = bodyWorkspace(editor);
  const shown = computed(() => (editor.isShown.value ? body : study));
  const chooser = subjectSwitch(editor);
  const isOnScreen = (): boolean => app.workspace.value === "model" && editor.isShown.value;
  app.bench.lastOpened.subscribe((opened) => opened && isOnScreen() && takeFiles(editor, opened.models));
  return {
    get sidebar(): readonly HTMLElement[] {
      return [chooser, ...shown.value.sidebar];
    },
    get inspector(): readonly HTMLElement[] {
      return shown.value.inspector;
    },
    stage: () => shown.value.stage(),
    status: () => shown.value.status(),
    queries: () => shown.value.queries(),
    canExport: () => shown.value.canExport(),
    openExport: () => shown.value.openExport(),
    onOpened(entries): void {
      if (isOnScreen() && takeFiles(editor, entries)) return;
      if (isOnScreen()) editor.apply(showBody(false));
      study.onOpened?.(entries);
    },
  };
}
