/** How an inversion gets its data. */

import type { DataEntry } from "../../project/entry-types.ts";
import { INVERSION_EXAMPLES } from "../../project/invert/examples.ts";
import { showBody } from "../../project/shape/edits.ts";
import { formsOf, listedFiles } from "../../project/study/dropped.ts";
import { isSurvey, takeFiles, useFile } from "../model/starting.ts";
import { openExample } from "../shell/header.ts";
import { pickFiles } from "../shell/open-files.ts";
import { wideButton } from "../widgets/buttons.ts";
import { h, live } from "../widgets/dom.ts";
import { note, panel } from "../widgets/panel.ts";
import type { Inverter } from "./inverter.ts";

/** A method takes the files that it wants, and the rest join the study as they would in the Model workspace. */
export async function takeDropped(inverter: Inverter, entries: readonly DataEntry[]): Promise<void> {
  const { editor, methods, app } = inverter;
  const chosen = inverter.chosen.value;
  const wishes = [chosen, ...methods].map((offered) => ({
    ...offered,
    wanted: entries.filter((entry) => offered.page.wants?.(entry, offered === chosen)),
  }));
  const taker = wishes.find(({ wanted }) => wanted.length > 0);
  // A table that fills a grid is listed twice, and neither form is left over.
  const taken = taker?.wanted.flatMap((entry) => formsOf(entries, entry)) ?? [];
  const others = entries.filter((entry) => !taken.includes(entry));
  if (others.length > 0) await takeFiles(editor, others);
  const isObserved = others.some(({ id }) => id === editor.survey.value?.data);
  const forStudy = [chosen, ...methods].find(({ method }) => method.usesStudy(app.bench.project.value));
  const isAsking = String(editor.subject.value).startsWith("file ") && others.length > 0;
  const next = taker ?? (isObserved ? forStudy : undefined);
  const asked = editor.subject.value;
  if (next) inverter.choose(next.name);
  if (isAsking) editor.inspect(asked);
  await taker?.page.take?.(taker.wanted);
}

function surveyButtons(inverter: Inverter): HTMLElement {
  const { editor, app } = inverter;
  return live(h("div"), () => {
    const data = inverter.usesStudy.value ? editor.data.value : [];
    const surveys = listedFiles(data)
      .map((file) => formsOf(data, file)[0])
      .filter(isSurvey);
    const offers = surveys.map((entry) => {
      const offer = wideButton(
        `Invert ${entry.name}`,
        () => void useFile(editor, entry).then(() => inverter.choose()),
        true,
      );
      offer.dataset.key = entry.id;
      return offer;
    });
    const label = inverter.usesStudy.value ? "Open a survey…" : "Open observations…";
    return [...offers, wideButton(label, () => pickFiles(app), offers.length === 0)];
  });
}

/** The ways to begin, shown while there is nothing to invert. */
export function startPanels(inverter: Inverter): HTMLElement[] {
  const { app, methods, usesStudy } = inverter;
  const toModel = wideButton("Go to Model", () => {
    app.bench.history.apply(showBody(false));
    app.workspace.value = "model";
  });
  const examples = INVERSION_EXAMPLES.filter(({ method }) => methods.some(({ name }) => name === method));
  return [
    panel("From your data", [
      note(() => usesStudy.value && "Drop gravity or magnetic stations, or a grid. A UBC mesh may come with them."),
      surveyButtons(inverter),
    ]),
    panel(
      "From an example",
      examples.map((example) => wideButton(example.title, () => void openExample(app, example))),
    ),
    panel("From the global model", [note("Pick a region in the Model workspace, and come back."), toModel]),
  ];
}

export function emptyStage({ chosen, usesStudy }: Inverter): HTMLElement {
  return live(h("div", { class: "stage-message" }), () => [
    h("h2", {}, `Drop ${usesStudy.value ? "a survey" : "observations"} to invert, or open an example`),
    note(chosen.value.method.description),
  ]);
}
