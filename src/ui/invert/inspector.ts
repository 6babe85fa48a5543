import { computed } from "@preact/signals-core";
import { describeBytes } from "../../numerics/memory-limit.ts";
import { hasOwnErrors, USUAL_ERRORS } from "../../project/invert/data-request.ts";
import { type AssumedErrors, changeInversion } from "../../project/invert/inversion.ts";
import { changeStudy } from "../../project/study/edits.ts";
import { count, decimalsFor } from "../format.ts";
import { tidy } from "../model/bindings.ts";
import type { Editor, Subject } from "../model/editor.ts";
import { sourcePanels } from "../model/sources/source-panels.ts";
import { ambientPanel } from "../model/study/ambient-panel.ts";
import { filePanel } from "../model/study/file-panel.ts";
import { addStudyBand, heightPanel, valuePanel } from "../model/study/observation-panels.ts";
import { regionPanels } from "../model/study/region-panel.ts";
import { stepPanel } from "../model/study/step-panel.ts";
import { wideButton } from "../widgets/buttons.ts";
import { group, h, live, shownWhen } from "../widgets/dom.ts";
import { type Binding, bindKey, emptyIfAbsent, Form } from "../widgets/form.ts";
import { facts, note, panel, warningList } from "../widgets/panel.ts";
import type { Inverter } from "./inverter.ts";
import { startPanels } from "./starting.ts";

function unitOf({ evaluation }: Editor): string {
  return (evaluation.observation.value ?? evaluation.comparison.value?.observation)?.unit ?? "the field's unit";
}

function errorPanel({ editor, app, chosen }: Inverter): HTMLElement {
  const assumed: Binding<AssumedErrors> = {
    get: () => app.bench.project.value.inversion?.assumedErrors ?? USUAL_ERRORS,
    set: (assumedErrors, gesture) => editor.edit(changeInversion({ assumedErrors }), gesture),
  };
  const floor = bindKey(assumed, "floor");
  const form = new Form()
    .optionalNumber("Error", emptyIfAbsent(floor), "Automatic")
    .number("Plus % of value", bindKey(assumed, "percent"), { min: 0 });
  const meaning = note(() => {
    const inUse = chosen.value.run.overview.value?.data.conventions.errors?.replace("assumed: ", "");
    return `One standard deviation, in ${unitOf(editor)}. A run fits the data that closely and no closer.${inUse ? ` In use: ${inUse}.` : ""}`;
  });
  return shownWhen(panel("Assumed errors", [form.element, meaning]), () => !hasOwnErrors(editor.survey.value));
}

function levelPanel(editor: Editor): HTMLElement {
  const { study, evaluation } = editor;
  const offset: Binding<number | null> = {
    get: () => study.value?.offset ?? null,
    set: (typed, gesture) => editor.edit(changeStudy({ offset: typed ?? undefined }), gesture),
  };
  const takeMean = (): void => {
    const { offset: mean = 0, rms = 0 } = evaluation.comparison.value ?? {};
    offset.set(tidy(mean, decimalsFor(rms, 3)), {});
  };
  return panel("Background", [
    addStudyBand(new Form(), editor).optionalNumber("Offset", offset, "None typed").element,
    note(
      () => `A constant in ${unitOf(editor)} that is taken off the data. For a trend, add a regional under Processing.`,
    ),
    shownWhen(wideButton("Take off the mean", takeMean), () => offset.get() === null && evaluation.isCurrent.value),
  ]);
}

function planPanel({ chosen }: Inverter): HTMLElement {
  const overview = computed(() => chosen.value.run.overview.value);
  const summary = live(h("div"), () => {
    if (!overview.value) return [];
    const { plan, data } = overview.value;
    const { errors, "taken off": takenOff } = data.conventions;
    return [
      facts({
        Memory: `about ${describeBytes(plan.bytes)}`,
        Fits: `${data.label}, in ${data.unit}, at ${count(data.stations.x.length, data.isGrid ? "node" : "station")}`,
        Errors: errors,
        "Taken off": takenOff,
      }),
      ...warningList(plan.warnings),
    ];
  });
  const statements = live(h("div", { class: "statements" }), () => facts(overview.value?.plan.notes ?? {}));
  return shownWhen(panel("Plan", [summary, statements]), () => overview.value);
}

export function invertInspector(inverter: Inverter): HTMLElement[] {
  const { editor, chosen, lacksData, usesStudy, showsSettings } = inverter;
  const about = (name: Subject, ...panels: HTMLElement[]): HTMLElement =>
    group(() => editor.subject.value === name, ...panels);
  const settings = inverter.methods.map((offered) =>
    group(() => chosen.value === offered && !(lacksData.value && usesStudy.value), ...offered.page.panels),
  );
  const panels = [
    group(
      () => showsSettings.value,
      ...settings,
      planPanel(inverter),
      group(() => lacksData.value, ...startPanels(inverter)),
    ),
    group(
      () => !showsSettings.value,
      about("observations", valuePanel(editor), errorPanel(inverter), levelPanel(editor), heightPanel(editor)),
      about("ambient", ambientPanel(editor)),
      about("region", ...regionPanels(editor)),
      about("source", ...sourcePanels(editor)),
      group(() => typeof editor.subject.value === "number", stepPanel(editor)),
      group(() => String(editor.subject.value).startsWith("file "), filePanel(editor)),
    ),
  ];
  for (const shown of [editor.subject, chosen]) shown.subscribe(() => panels[0].parentElement?.scrollTo(0, 0));
  return panels;
}
