import type { Question, ReadChoices } from "../../formats/choices.ts";
import type { Doubt } from "../../project/compute/open-job.ts";
import { button } from "../widgets/buttons.ts";
import { h } from "../widgets/dom.ts";
import { actions, dialog } from "../widgets/panel.ts";

function previewTable(rows: Doubt["preview"]): HTMLElement {
  const body = rows.map((cells) => h("tr", {}, ...cells.map((cell) => h("td", {}, cell))));
  return h("div", { class: "preview", tabindex: 0 }, h("table", { "aria-label": "The file's first rows" }, ...body));
}

/** None is ticked at first: a guess that is waved through would be a silent misread. */
function questionField({ option, prompt, choices }: Question): HTMLElement {
  const answers = choices.map(({ value, label }) =>
    h("label", {}, h("input", { type: "radio", name: option, value, required: true }), label),
  );
  return h("fieldset", { class: "question" }, h("legend", {}, prompt), ...answers);
}

/** Resolves to the user's answers, or to `undefined` if they give none. */
export function askAbout({ cause, questions, preview }: Doubt): Promise<ReadChoices | undefined> {
  return new Promise((resolve) => {
    const submit = button("Open the file", () => undefined);
    submit.type = "submit";
    const form: HTMLFormElement = h(
      "form",
      { method: "dialog", submit: () => resolve(Object.fromEntries(new FormData(form))) },
      h("p", {}, cause),
      preview.length > 0 && previewTable(preview),
      ...questions.map(questionField),
      actions(submit),
    );
    const element = dialog("How should this file be read?", form);
    element.addEventListener("close", () => {
      resolve(undefined);
      element.remove();
    });
    element.showModal();
  });
}
