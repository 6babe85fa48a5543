/** The settings of the selected source. */
import { computed } from "@preact/signals-core";
import { SHAPES } from "../../../forward/bodies/shapes.ts";
import { InputError } from "../../../numerics/errors.ts";
import { duplicateSource, moveSource } from "../../../project/study/edits.ts";
import { PROPERTIES } from "../../../project/study/layers.ts";
import { isBody, isImport, isLayer, type SourceSpec } from "../../../project/study/study.ts";
import { enabledWhen, iconButton } from "../../widgets/buttons.ts";
import { h, live, shownWhen } from "../../widgets/dom.ts";
import { bindKey, Form, onlyWhen } from "../../widgets/form.ts";
import { facts, note, panel, titled } from "../../widgets/panel.ts";
import { bindSource } from "../bindings.ts";
import type { Editor } from "../editor.ts";
import { addScaleChoice } from "../grid-scale.ts";
import { fileFacts } from "../study/file-panel.ts";
import { densityPanel } from "./density-panel.ts";
import { surfacePanel } from "./layer-controls.ts";
import { magnetismPanel } from "./magnetism-panel.ts";
import { shapePanel } from "./shape-panel.ts";

function kindName(source: SourceSpec): string {
  if (isBody(source)) return SHAPES[source.shape.kind].label;
  return isLayer(source) ? "Layer" : "Imported model";
}

function namePanel(editor: Editor): HTMLElement {
  const { source, sources, study, layer } = editor;
  const name = bindKey(bindSource(editor, source), "name");
  const form = new Form().text("Name", {
    get: name.get,
    set(text, gesture): void {
      if (!text.trim()) throw new InputError("A source needs a name.");
      name.set(text.trim(), gesture);
    },
  });
  const id = (): number => source.value?.id ?? 0;
  const mover = (direction: "up" | "down", places: number): HTMLElement => {
    const move = iconButton(direction, `Move ${direction} the stack`, () => editor.apply(moveSource(id(), places)));
    const hasRoom = (): unknown => layer.value && study.value?.layers[study.value.layers.indexOf(layer.value) + places];
    return shownWhen(enabledWhen(move, hasRoom), () => layer.value);
  };
  const duplicate = (): void => {
    if (editor.apply(duplicateSource(id()))) editor.selectSource(Math.max(...sources.value.map((one) => one.id)));
  };
  const tools = h(
    "div",
    { class: "row" },
    mover("up", -1),
    mover("down", 1),
    iconButton("copy", "Duplicate", duplicate),
  );
  const unticked = note(() => source.value?.visible === false && "It is not ticked, so its field does not count.");
  const element = panel("Source", [form.element, unticked], tools);
  return titled(element, () => source.value && kindName(source.value));
}

function importPanel(editor: Editor): HTMLElement {
  const spec = bindSource(editor, editor.sourceIf(isImport));
  const entry = computed(() => editor.data.value.find(({ id }) => id === spec.get()?.data));
  const ofVoxels = onlyWhen(() => entry.value?.kind === "voxels", spec);
  const setProperty = (property: "density" | "susceptibility", gesture: object): void => {
    const present = spec.get();
    // The factor of one property is meaningless for the other.
    if (present) spec.set({ ...present, property, scale: 1 }, gesture);
  };
  const form = new Form().choice("Values are", { get: () => ofVoxels.get()?.property, set: setProperty }, () => ({
    density: PROPERTIES.density.label,
    susceptibility: PROPERTIES.susceptibility.label,
  }));
  addScaleChoice(form, "Their unit", () => spec.get()?.property ?? "density", bindKey(ofVoxels, "scale"))
    .number("Or as a factor", bindKey(ofVoxels, "scale"))
    .explain("The same setting as the unit: the file's values are multiplied by this once, to give kg/m³ or SI")
    .number(
      "Factor",
      bindKey(
        onlyWhen(() => !ofVoxels.get(), spec),
        "scale",
      ),
    )
    .explain("Multiplies the file's values, to give kg/m³, SI or A/m");
  const about = live(h("div"), () => entry.value && facts(fileFacts(entry.value)));
  return shownWhen(panel("Values", [form.element, about]), spec.get);
}

export function sourcePanels(editor: Editor): HTMLElement[] {
  return [
    namePanel(editor),
    importPanel(editor),
    surfacePanel(editor),
    densityPanel(editor),
    shownWhen(h("div", {}, magnetismPanel(editor)), () => !editor.needsGlobe.value),
    shapePanel(editor),
  ];
}
