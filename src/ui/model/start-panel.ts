import { signal } from "@preact/signals-core";
import type { Region } from "../../data/grid.ts";
import { EXAMPLES } from "../../project/examples.ts";
import { addRegionControls } from "../field/region-controls.ts";
import { openExample } from "../shell/header.ts";
import { button } from "../widgets/buttons.ts";
import { h, shownWhen } from "../widgets/dom.ts";
import { bindSignal, Form } from "../widgets/form.ts";
import { panel } from "../widgets/panel.ts";
import type { Editor } from "./editor.ts";

const ALPS: Region = { west: 4, east: 17, south: 43, north: 50 };

/** The ways to begin, shown until there is a study. */
export function startPanels(editor: Editor, pick: () => void): HTMLElement {
  const { app } = editor;
  const typed = signal(ALPS);
  const wide = (element: HTMLElement, ...classes: string[]): HTMLElement => {
    element.classList.add("wide", ...classes);
    return element;
  };
  const examples = EXAMPLES.filter(({ workspace }) => workspace === "model");
  const panels = [
    panel("Choose a region", [
      h("p", { class: "note" }, "Put layers under a region, then shape them until their gravity matches the model's."),
      wide(button("Pick on the globe", pick, "region"), "primary"),
    ]),
    panel("Or type it", [
      addRegionControls(new Form(), bindSignal(typed)).element,
      wide(button("Use this region", () => editor.setRegion(typed.value))),
    ]),
    panel(
      "Or try an example",
      examples.map((example) => wide(button(example.title, () => void openExample(app, example)))),
    ),
  ];
  return shownWhen(h("div", {}, ...panels), () => !editor.study.value);
}
