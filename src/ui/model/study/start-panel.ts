import { signal } from "@preact/signals-core";
import type { Region } from "../../../data/grid.ts";
import { EXAMPLES } from "../../../project/examples.ts";
import { WHOLE_GLOBE } from "../../../project/geography.ts";
import { formsOf, listedFiles } from "../../../project/study/dropped.ts";
import { setStudy } from "../../../project/study/edits.ts";
import { createLocalStudy } from "../../../project/study/study.ts";
import { addRegionControls } from "../../field/region-controls.ts";
import { openExample } from "../../shell/header.ts";
import { pickFiles } from "../../shell/open-files.ts";
import { wideButton } from "../../widgets/buttons.ts";
import { h, live, shownWhen } from "../../widgets/dom.ts";
import { bindSignal, Form } from "../../widgets/form.ts";
import { foldingPanel, note, panel } from "../../widgets/panel.ts";
import type { Editor } from "../editor.ts";
import { canStartStudy, startFromFile, startInRegion } from "../starting.ts";

const ALPS: Region = { west: 4, east: 17, south: 43, north: 50 };
/** m */
const EMPTY_REGION: Region = { west: -5000, east: 5000, south: -5000, north: 5000 };

/** The ways to begin, shown until there is a study. */
export function startPanels(editor: Editor, pick: () => void): HTMLElement[] {
  const { app, data } = editor;
  const typed = signal(ALPS);
  const files = live(h("div"), () => {
    const usable = listedFiles(data.value)
      .map((file) => formsOf(data.value, file)[0])
      .filter(canStartStudy);
    return [
      ...usable.map((entry) => {
        const start = wideButton(`Model ${entry.name}`, () => void startFromFile(editor, entry), true);
        start.dataset.key = entry.id;
        return start;
      }),
      wideButton("Open a survey…", () => pickFiles(app), usable.length === 0),
    ];
  });
  const startEmpty = (): void => {
    editor.apply(setStudy(createLocalStudy(EMPTY_REGION)));
    editor.inspect("region");
  };
  const examples = EXAMPLES.filter(({ workspace }) => workspace === "model");
  const withRelief = live(h("div"), () =>
    app.bench.project.value.models
      .filter(({ kind }) => kind === "surface")
      .map((relief) => {
        const start = wideButton(`Whole globe with ${relief.name}`, () => startInRegion(editor, WHOLE_GLOBE, relief));
        Object.assign(start, { title: `Takes ${relief.name} as the body's topography` }).dataset.key = relief.id;
        return start;
      }),
  );
  const ofModel = [
    panel("From the global model", [
      note("Put layers under a region, then shape them until their gravity matches the model's."),
      wideButton("Pick on the globe", pick),
      wideButton("Take the whole globe", () => startInRegion(editor, WHOLE_GLOBE)),
      withRelief,
    ]),
    foldingPanel(
      "Type the region",
      [
        addRegionControls(new Form(), bindSignal(typed)).element,
        wideButton("Use this region", () => startInRegion(editor, typed.value)),
      ],
      () => false,
    ),
  ];
  return [
    panel("From your data", [
      note("Drop gravity or magnetic stations, a grid, a UBC mesh with its model, prisms, tesseroids or CRUST1.0."),
      files,
      wideButton("Start empty, in metres", startEmpty),
    ]),
    shownWhen(h("div", {}, ...ofModel), () => app.bench.gravityModel.value),
    panel(
      "From an example",
      examples.map((example) => wideButton(example.title, () => void openExample(app, example))),
    ),
  ];
}
