/** The sidebar's lists. Choosing a row shows its settings in the inspector. */

import { computed } from "@preact/signals-core";
import { InputError } from "../../../numerics/errors.ts";
import { removeData } from "../../../project/edits.ts";
import type { DataEntry } from "../../../project/entry-types.ts";
import { changeInversion } from "../../../project/invert/inversion.ts";
import type { Edit } from "../../../project/project.ts";
import { formsOf, listedFiles } from "../../../project/study/dropped.ts";
import { editSteps, setStudy } from "../../../project/study/edits.ts";
import { named } from "../../../project/study/request.ts";
import { STEPS, type Step, type StepEntry, type SurveyState, stateAfter, stepEntry } from "../../../survey/steps.ts";
import { angle, distance, fixed } from "../../format.ts";
import { sizeOf } from "../../shell/data-lists.ts";
import { button, type MenuItem, menu, wideButton } from "../../widgets/buttons.ts";
import { h, live, shownWhen } from "../../widgets/dom.ts";
import { type ListRow, listRow, note, panel } from "../../widgets/panel.ts";
import type { Editor, Subject } from "../editor.ts";

function subjectRow(editor: Editor, subject: Subject, row: Pick<ListRow, "name" | "detail" | "remove">): HTMLElement {
  const isSelected = editor.subject.value === subject;
  return listRow({ ...row, key: String(subject), isSelected, select: () => editor.inspect(subject) });
}

/** Of the observations, the ambient field and the region. Reads signals. */
export function dataRows(editor: Editor): (HTMLElement | false)[] {
  const { study, survey, data, frame, evaluation } = editor;
  const observed = (): string => {
    const entry = data.value.find(({ id }) => id === survey.value?.data);
    return entry ? sizeOf(entry) : study.value?.observed.kind === "model" ? "global model" : "none";
  };
  const [bounds, ambient] = [frame.value?.bounds, evaluation.ambient.value];
  const { west = 0, east = 0, south = 0, north = 0 } = (editor.needsGlobe.value ? study.value?.region : bounds) ?? {};
  const sides = [east - west, north - south].map(editor.needsGlobe.value ? angle : distance);
  const size = editor.isWholeGlobe.value ? "whole globe" : sides.join(" × ");
  const direction = ambient && `I ${fixed(ambient.inclination, 0)}°, D ${fixed(ambient.declination, 0)}°`;
  return [
    subjectRow(editor, "observations", { name: "Observations", detail: observed() }),
    editor.isMagnetic.value && subjectRow(editor, "ambient", { name: "Ambient field", detail: direction }),
    subjectRow(editor, "region", { name: "Region", detail: size }),
  ];
}

export function studyList(editor: Editor): HTMLElement {
  const { study } = editor;
  const list = live(h("ul", { class: "list" }), () => [
    ...dataRows(editor),
    subjectRow(editor, "geometry", { name: "Geometry", detail: study.value?.spherical ? "spherical" : "flat" }),
    subjectRow(editor, "view", { name: "Section and view" }),
    subjectRow(editor, "conventions", { name: "Conventions" }),
  ]);
  const close = Object.assign(
    button("Start over", () => editor.apply(setStudy(undefined))),
    {
      title: "Closes this study, and keeps the files. Undo brings it back, and so does Open → Earlier work",
    },
  );
  return panel("Study", [list], close);
}

/** What most users do next with gravity as it was measured. */
function usualStep(state: SurveyState | undefined, steps: readonly Step[]): StepEntry | undefined {
  if (state?.quantity !== "absolute_gravity") return undefined;
  const { quantity } = stateAfter(state, steps);
  if (quantity === "absolute_gravity") return STEPS.disturbance;
  return steps.at(-1)?.kind === "disturbance" ? STEPS.bouguer : undefined;
}

export function stepList(editor: Editor): HTMLElement {
  const { survey, evaluation } = editor;
  const steps = computed(() => survey.value?.steps ?? []);
  // The survey as read, which stays known while its steps are at work and when one is refused.
  const state = computed(() => (evaluation.observation.value ?? evaluation.comparison.value?.observation)?.state);
  const obstacleAt = (index: number, { obstacle }: StepEntry): string | undefined =>
    state.value && obstacle(stateAfter(state.value, steps.value.slice(0, index)));
  const add = ({ defaults }: StepEntry): void => {
    if (editor.apply(editSteps((before) => [...before, defaults]))) editor.inspect(steps.value.length - 1);
  };
  const items = (): MenuItem[] =>
    Object.values<StepEntry>(STEPS).map((entry) => ({
      label: entry.label,
      help: entry.description,
      obstacle: obstacleAt(steps.value.length, entry),
      run: () => add(entry),
    }));
  const list = live(h("ul", { class: "list" }), () =>
    steps.value.map((step, index) =>
      subjectRow(editor, index, {
        name: `${index + 1}. ${stepEntry(step).label}`,
        detail: obstacleAt(index, stepEntry(step)) && "does not apply",
        remove: () => editor.apply(editSteps((before) => before.toSpliced(index, 1))),
      }),
    ),
  );
  const next = live(h("div"), () => {
    const usual = usualStep(state.value, steps.value);
    const obstacle = usual && obstacleAt(steps.value.length, usual);
    if (obstacle) return note(`Next: ${usual.label}. ${obstacle}`);
    if (usual) return wideButton(`Next: ${usual.label}`, () => add(usual), steps.value.length === 0);
    return steps.value.length === 0 && note("Reduce, grid or filter the values.");
  });
  return shownWhen(panel("Processing", [list, next], menu("Add", items)), () => survey.value);
}

function removeUnused(file: DataEntry): Edit {
  return (before) => {
    const forms = formsOf(before.data, file);
    const { voxels } = before.inversion ?? {};
    // Without a study, the setting that names the mesh is out of reach.
    const isIdleMesh = !before.study && forms.some(({ id }) => id === voxels?.mesh);
    const project = isIdleMesh ? changeInversion({ voxels: { ...voxels, mesh: undefined } })(before) : before;
    if (named(forms, project.body ?? {}).length > 0)
      throw new InputError(`The whole body uses ${file.name}. Give it another shape first.`);
    if (named(forms, project.inversion ?? {}).length > 0)
      throw new InputError(`The inversion uses ${file.name}. Choose another file in its settings first.`);
    if (named(forms, project.study ?? {}).length === 0)
      return forms.reduce((left, { id }) => removeData(id)(left), project);
    throw new InputError(`The study uses ${file.name}. Choose other data, or remove what follows it, first.`);
  };
}

export function fileList(editor: Editor): HTMLElement {
  const files = (): DataEntry[] => listedFiles(editor.data.value).filter(({ kind }) => kind !== "love_numbers");
  const list = live(h("ul", { class: "list" }), () =>
    files().map((file) =>
      subjectRow(editor, `file ${file.id}`, { name: file.name, remove: () => editor.apply(removeUnused(file)) }),
    ),
  );
  return shownWhen(panel("Files", [list]), () => files().length);
}
