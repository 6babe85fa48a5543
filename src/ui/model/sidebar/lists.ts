/** The sidebar's lists. Choosing a row shows its settings in the inspector. */
import { removeData } from "../../../project/edits.ts";
import { editSteps, setStudy } from "../../../project/study/edits.ts";
import { STEPS, type Step, stateAfter, stepEntry } from "../../../survey/steps.ts";
import { distance, fixed } from "../../format.ts";
import { sizeOf } from "../../shell/data-lists.ts";
import { button, type MenuItem, menu } from "../../widgets/buttons.ts";
import { h, live, shownWhen } from "../../widgets/dom.ts";
import { type ListRow, listRow, note, panel } from "../../widgets/panel.ts";
import type { Editor, Subject } from "../editor.ts";

function subjectRow(editor: Editor, subject: Subject, row: Pick<ListRow, "name" | "detail" | "remove">): HTMLElement {
  const isSelected = editor.subject.value === subject;
  return listRow({ ...row, key: String(subject), isSelected, select: () => editor.inspect(subject) });
}

export function studyList(editor: Editor): HTMLElement {
  const { study, survey, data, frame, evaluation } = editor;
  const observed = (): string => {
    const entry = data.value.find(({ id }) => id === survey.value?.data);
    return entry ? sizeOf(entry) : study.value?.observed.kind === "model" ? "global model" : "none";
  };
  const list = live(h("ul", { class: "list" }), () => {
    const [bounds, ambient] = [frame.value?.bounds, evaluation.ambient.value];
    const size = bounds && `${distance(bounds.east - bounds.west)} × ${distance(bounds.north - bounds.south)}`;
    const direction = ambient && `I ${fixed(ambient.inclination, 0)}°, D ${fixed(ambient.declination, 0)}°`;
    return [
      subjectRow(editor, "observations", { name: "Observations", detail: observed() }),
      editor.isMagnetic.value && subjectRow(editor, "ambient", { name: "Ambient field", detail: direction }),
      subjectRow(editor, "region", { name: "Region", detail: size }),
      subjectRow(editor, "view", { name: "Section and view" }),
      subjectRow(editor, "conventions", { name: "Conventions" }),
    ];
  });
  const close = Object.assign(
    button("Start over", () => editor.apply(setStudy(undefined))),
    {
      title: "Closes this study, and keeps the files. Undo brings it back",
    },
  );
  return panel("Study", [list], close);
}

export function stepList(editor: Editor): HTMLElement {
  const { survey, evaluation } = editor;
  const steps = (): readonly Step[] => survey.value?.steps ?? [];
  const items = (): MenuItem[] => {
    const state = evaluation.observation.value?.state;
    return Object.values(STEPS).map(({ label, description, defaults, obstacle }) => ({
      label,
      help: description,
      obstacle: state && obstacle(stateAfter(state, steps())),
      run: () => editor.apply(editSteps((before) => [...before, defaults])) && editor.inspect(steps().length - 1),
    }));
  };
  const list = live(h("ul", { class: "list" }), () =>
    steps().map((step, index) =>
      subjectRow(editor, index, {
        name: `${index + 1}. ${stepEntry(step).label}`,
        remove: () => editor.apply(editSteps((before) => before.toSpliced(index, 1))),
      }),
    ),
  );
  const invitation = note(() => steps().length === 0 && "Reduce, grid or filter the values.");
  return shownWhen(panel("Processing", [list, invitation], menu("Add", items)), () => survey.value);
}

export function fileList(editor: Editor): HTMLElement {
  const files = (): typeof editor.data.value => editor.data.value.filter(({ kind }) => kind !== "love_numbers");
  const list = live(h("ul", { class: "list" }), () =>
    files().map(({ id, name }) =>
      subjectRow(editor, `file ${id}`, { name, remove: () => editor.apply(removeData(id)) }),
    ),
  );
  return shownWhen(panel("Files", [list]), () => files().length);
}
