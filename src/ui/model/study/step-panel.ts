/** The form of the selected processing step, built from the steps' table. */

import { computed } from "@preact/signals-core";
import { editSteps } from "../../../project/study/edits.ts";
import type { StageSummary } from "../../../project/study/results.ts";
import { checkStep, type Parameter, STEPS, type Step, stepEntry } from "../../../survey/steps.ts";
import { decimalsFor, fixed } from "../../format.ts";
import { enabledWhen, iconButton } from "../../widgets/buttons.ts";
import { h, live, shownWhen } from "../../widgets/dom.ts";
import { type Binding, Form } from "../../widgets/form.ts";
import { facts, note, panel, titled } from "../../widgets/panel.ts";
import { fileNames, orNone } from "../bindings.ts";
import type { Editor } from "../editor.ts";
import { northNote } from "../sources/magnetism-panel.ts";
import { modelNames } from "./ambient-panel.ts";

export function stageFacts({ count: stations, min, max, mean, unit }: StageSummary): Record<string, string> {
  const value = (number: number): string => fixed(number, decimalsFor(max - min, 4));
  return {
    Count: stations.toLocaleString("en"),
    Range: `${value(min)} to ${value(max)} ${unit}`,
    Mean: `${value(mean)} ${unit}`,
  };
}

const REFERENCES = {
  grid: (editor: Editor) => fileNames(editor, "grid"),
  gravity_model: (editor: Editor) => modelNames(editor, "gravity"),
  model: (editor: Editor) => modelNames(editor, "gravity", "magnetic"),
};

function addParameter(form: Form, editor: Editor, parameter: Parameter, step: Binding<Step>): Form {
  const { key, label, absent = "" } = parameter;
  const isShown = (): boolean => !!step.get() && (parameter.isUsed?.(step.get() as Step) ?? true);
  const value: Binding<unknown> = {
    get: () => (isShown() ? Reflect.get(step.get() as Step, key) : undefined),
    set: (changed, gesture) => step.set({ ...(step.get() as Step), [key]: changed ?? undefined }, gesture),
  };
  if (parameter.type === "switch") return form.toggle(label, value as Binding<boolean>);
  if (parameter.type === "choice") return form.choice(label, value as Binding<string>, () => parameter.choices);
  if (parameter.type !== "number") {
    const options = (): Record<string, string> => ({ "": absent, ...REFERENCES[parameter.type](editor) });
    return form.choice(label, orNone(isShown, value as Binding<string | undefined>), options);
  }
  const name = parameter.unit ? `${label}, ${parameter.unit}` : label;
  if (!absent) return form.number(name, value as Binding<number>);
  const optional = { get: () => (isShown() ? (value.get() ?? null) : undefined), set: value.set };
  return form.optionalNumber(name, optional as Binding<number | null>, absent);
}

export function stepPanel(editor: Editor): HTMLElement {
  const { survey, subject, evaluation } = editor;
  const index = computed(() => (typeof subject.value === "number" ? subject.value : -1));
  const step = computed(() => survey.value?.steps[index.value]);
  const set = (changed: Step, gesture: object): void => {
    checkStep(changed);
    editor.edit(
      editSteps((steps) => steps.with(index.value, changed)),
      gesture,
    );
  };
  const forms = Object.keys(STEPS).map((kind) => {
    const own = { get: () => (step.value?.kind === kind ? step.value : undefined), set };
    const form = new Form();
    for (const parameter of stepEntry({ kind } as Step).parameters) {
      addParameter(form, editor, parameter, own).explain(parameter.help);
    }
    return shownWhen(form.element, own.get);
  });
  const mover = (direction: "up" | "down", label: string, places: number): HTMLElement => {
    const move = (): void => {
      const [from, to] = [index.value, index.value + places];
      if (editor.apply(editSteps((steps) => steps.with(from, steps[to]).with(to, steps[from])))) editor.inspect(to);
    };
    return enabledWhen(iconButton(direction, label, move), () => survey.value?.steps[index.value + places]);
  };
  const result = live(h("div"), () => {
    const stage = step.value && evaluation.observation.value?.stages[index.value + 1];
    return stage && facts(stageFacts(stage));
  });
  const element = panel(
    "Step",
    [
      note(() => step.value && stepEntry(step.value).description),
      ...forms,
      northNote(editor, () => step.value?.kind === "pole"),
      result,
    ],
    h("div", { class: "row" }, mover("up", "Do it earlier", -1), mover("down", "Do it later", 1)),
  );
  return titled(element, () => step.value && stepEntry(step.value).label);
}
