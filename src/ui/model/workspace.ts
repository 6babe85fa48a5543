import { computed, effect } from "@preact/signals-core";
import { BUILT_IN_EARTH } from "../../project/built-in.ts";
import { selectModel } from "../../project/edits.ts";
import { regionCentre } from "../../project/geography.ts";
import { changeRegion } from "../../project/study/edits.ts";
import type { App, Workspace } from "../app.ts";
import { wideButton } from "../widgets/buttons.ts";
import { group, h } from "../widgets/dom.ts";
import { note } from "../widgets/panel.ts";
import { Editor, type Subject } from "./editor.ts";
import { studyExportDialog } from "./export-dialog.ts";
import { Fitting } from "./fitting.ts";
import { studyStage } from "./maps/stage.ts";
import { toolPanels, viewPanels } from "./maps/view-panels.ts";
import { fileList, stepList, studyList } from "./sidebar/lists.ts";
import { misfitPanel } from "./sidebar/misfit-panel.ts";
import { sourceList } from "./sidebar/source-list.ts";
import { sourcePanels } from "./sources/source-panels.ts";
import { surfaceFitPanel } from "./sources/surface-fit-panel.ts";
import { startInRegion, takeFiles } from "./starting.ts";
import { studyStatus } from "./status.ts";
import { ambientPanel } from "./study/ambient-panel.ts";
import { conventionPanels } from "./study/conventions-panels.ts";
import { filePanel } from "./study/file-panel.ts";
import { fitPanels } from "./study/fit-panels.ts";
import { geometryPanels, sphereSuggestion } from "./study/geometry-panels.ts";
import { observationPanels } from "./study/observation-panels.ts";
import { regionPanels } from "./study/region-panel.ts";
import { startPanels } from "./study/start-panel.ts";
import { stepPanel } from "./study/step-panel.ts";

function gravityNeeded({ bench: { model, history } }: App): HTMLElement {
  return h(
    "div",
    { class: "stage-message" },
    h("h2", {}, "This workspace needs a gravity model"),
    note(() => `${model.value?.name} is a ${model.value?.kind} model. Choose another in the list, or drop a survey.`),
    wideButton("Use the built-in Earth", () => history.apply(selectModel(BUILT_IN_EARTH.id)), true),
  );
}

function inspector(editor: Editor, fitting: Fitting, pick: () => void): HTMLElement[] {
  const { study, subject } = editor;
  const about = (name: Subject, ...panels: HTMLElement[]): HTMLElement =>
    group(() => subject.value === name, ...panels);
  const panels = [
    group(() => String(subject.value).startsWith("file "), filePanel(editor)),
    group(() => !study.value, ...startPanels(editor, pick)),
    group(
      () => study.value,
      ...toolPanels(editor),
      about("observations", ...observationPanels(editor)),
      about("ambient", ambientPanel(editor)),
      about("region", ...regionPanels(editor, pick)),
      about("geometry", ...geometryPanels(editor)),
      about("view", ...viewPanels(editor)),
      about("conventions", ...conventionPanels(editor)),
      about("source", ...sourcePanels(editor, surfaceFitPanel(editor))),
      about("fit", ...fitPanels(editor, fitting)),
      group(() => typeof subject.value === "number", stepPanel(editor)),
    ),
  ];
  subject.subscribe(() => panels[0].parentElement?.scrollTo(0, 0));
  return panels;
}

/** Sources under a region, compared with a survey or with the model's field. Until there is a study, it shows the globe. */
export function modelWorkspace(app: App): Workspace {
  const { fieldView, field, bench, workspace } = app;
  const editor = new Editor(app);
  const fitting = new Fitting(editor);
  const { study, evaluation } = editor;
  const showsGlobe = computed(() => !study.value || fieldView.picker.isActive.value);
  const regionOnGlobe = computed(() => (study.value?.frame === "geographic" ? study.value.region : undefined));
  const pick = (): void => {
    const { camera } = fieldView.world;
    if (regionOnGlobe.value) camera.value = { ...camera.value, ...regionCentre(regionOnGlobe.value) };
    fieldView.picker.start((region) =>
      study.value ? editor.apply(changeRegion(region)) : startInRegion(editor, region),
    );
  };
  effect(() => {
    const isMarked = workspace.value === "model" && !editor.isWholeGlobe.value;
    fieldView.markedRegion.value = isMarked ? regionOnGlobe.value : undefined;
  });
  study.subscribe(() => fieldView.picker.stop());
  effect(() => {
    if (workspace.value !== "model") fieldView.picker.stop();
  });
  const isUnfit = computed(
    () => (!study.value || study.value.observed.kind === "model") && !!bench.model.value && !bench.gravityModel.value,
  );
  const [stage, refusal] = [studyStage(editor), gravityNeeded(app)];
  return {
    sidebar: [
      group(
        () => study.value,
        studyList(editor),
        stepList(editor),
        sourceList(editor),
        group(() => !isUnfit.value, misfitPanel(editor, fitting), sphereSuggestion(editor)),
      ),
      fileList(editor),
    ],
    inspector: inspector(editor, fitting, pick),
    stage: () => (isUnfit.value ? refusal : showsGlobe.value ? fieldView.element : stage),
    status: () => (isUnfit.value ? {} : showsGlobe.value ? fieldView.status.value : studyStatus(editor)),
    queries: () => (showsGlobe.value ? [field.whole, field.detail] : [evaluation]),
    canExport: () => !showsGlobe.value && evaluation.isCurrent.value,
    openExport: studyExportDialog(editor),
    onOpened(entries): void {
      if (workspace.value === "model") void takeFiles(editor, entries);
    },
  };
}
