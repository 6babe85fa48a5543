import { computed } from "@preact/signals-core";
import { duration } from "../format.ts";
import { dataRows, fileList, stepList } from "../model/sidebar/lists.ts";
import { sourceList } from "../model/sidebar/source-list.ts";
import { h, live, shownWhen } from "../widgets/dom.ts";
import { facts, listRow, note, panel, titled } from "../widgets/panel.ts";
import { convergenceView } from "./convergence.ts";
import type { Inverter, OfferedMethod } from "./inverter.ts";
import { misfitFacts, STANDINGS, standingOf, stepsTaken } from "./standing.ts";

function methodList(inverter: Inverter): HTMLElement {
  const row = (offered: OfferedMethod): (() => HTMLElement) => {
    const { name, method, run } = offered;
    const state = computed(() => (run.shown.value || run.isRunning.value ? standingOf(run)?.state : undefined));
    return () =>
      listRow({
        key: name,
        name: method.label,
        detail: state.value && (state.value === "added" ? "added" : STANDINGS[state.value].toLowerCase()),
        isSelected: inverter.chosen.value === offered,
        select: () => inverter.choose(name),
      });
  };
  const rows = inverter.methods.map(row);
  return panel("Method", [live(h("ul", { class: "list" }), () => rows.map((make) => make()))]);
}

/** Choosing a row shows its settings in the inspector. */
function setUpList(inverter: Inverter): HTMLElement {
  const list = live(h("ul", { class: "list" }), () => [
    listRow({
      key: "settings",
      name: "Settings and plan",
      isSelected: inverter.showsSettings.value,
      select: () => inverter.choose(),
    }),
    ...dataRows(inverter.editor),
  ]);
  return panel("Inversion", [list]);
}

function resultPanel(inverter: Inverter): HTMLElement {
  const { chosen } = inverter;
  const figures = live(h("div"), () => {
    const { run, page } = chosen.value;
    if (!run.shown.value) return undefined;
    const { progress, overview } = run.shown.value;
    const steps = `${stepsTaken(progress)}, ${duration(progress.timing.seconds)}`;
    return facts({ ...misfitFacts(progress, overview.data.unit), Steps: steps, ...page.facts?.() });
  });
  const element = titled(
    panel("Result", [convergenceView(inverter), figures, note(() => chosen.value.page.note)]),
    () => {
      const { isStale, isAdded } = chosen.value.run;
      return isStale.value && !isAdded.value ? "Result, of earlier settings" : "Result";
    },
  );
  return shownWhen(element, () => chosen.value.run.shown.value);
}

export function invertSidebar(inverter: Inverter): HTMLElement[] {
  const { editor, usesStudy } = inverter;
  const takenOff = note(
    () =>
      editor.sources.value.some(({ visible }) => visible) &&
      "Ticked ones are taken off the data, unless they are being fitted.",
  );
  const sources = sourceList(editor, "Known sources can be added, to take their field off the data.");
  sources.append(takenOff);
  return [
    methodList(inverter),
    shownWhen(setUpList(inverter), () => usesStudy.value && editor.study.value),
    resultPanel(inverter),
    shownWhen(h("div", {}, stepList(editor), sources), () => usesStudy.value && editor.study.value),
    fileList(editor),
  ];
}
