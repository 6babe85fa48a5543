/** The settings of the selected source. */
import { computed } from "@preact/signals-core";
import { SHAPES } from "../../../forward/bodies/shapes.ts";
import { InputError } from "../../../numerics/errors.ts";
import { duplicateSource, moveSource } from "../../../project/study/edits.ts";
import type { ImportSpec } from "../../../project/study/imports.ts";
import { PROPERTIES } from "../../../project/study/layers.ts";
import { isBody, isImport, isLayer, type SourceSpec } from "../../../project/study/study.ts";
import { count } from "../../format.ts";
import { enabledWhen, iconButton, wideButton } from "../../widgets/buttons.ts";
import { h, live, shownWhen } from "../../widgets/dom.ts";
import { type Binding, bindKey, Form, onlyWhen } from "../../widgets/form.ts";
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

function cellsPanel(editor: Editor): HTMLElement {
  const spec = bindSource(editor, editor.sourceIf(isImport));
  const change = (changed: Partial<ImportSpec>, gesture: object): void => {
    const present = spec.get();
    if (present) spec.set({ ...present, ...changed }, gesture);
  };
  const factor = (): number => Math.abs(spec.get()?.scale ?? 1);
  const cutOff: Binding<number> = {
    get: () => Number(((spec.get()?.cutOff ?? 0) * factor()).toPrecision(7)),
    set: (size, gesture) => change({ cutOff: size && factor() ? size / factor() : undefined }, gesture),
  };
  const form = new Form();
  for (const property of ["density", "susceptibility"] as const) {
    form
      .number(
        `Cut-off, ${PROPERTIES[property].unit}`,
        onlyWhen(() => spec.get()?.property === property, cutOff),
        { min: 0 },
      )
      .explain("Cells of a smaller size count as zero, unless they are painted");
  }
  const paint = (): void => {
    editor.tool.value = "brush";
  };
  const painted = (): number => spec.get()?.painted?.cells.length ?? 0;
  const content = [
    form.element,
    shownWhen(
      wideButton("Paint or erase cells", paint),
      () => editor.tool.value !== "brush" && editor.app.workspace.value === "model",
    ),
    note(() => painted() > 0 && `${count(painted(), "cell")} painted or erased.`),
    shownWhen(
      wideButton("Restore all cells", () => change({ painted: undefined }, {})),
      painted,
    ),
  ];
  const isVoxels = (): boolean =>
    editor.data.value.some(({ id, kind }) => id === spec.get()?.data && kind === "voxels");
  return shownWhen(panel("Cells", content), isVoxels);
}

/** @param first - a workspace's own, which follow the name */
export function sourcePanels(editor: Editor, ...first: HTMLElement[]): HTMLElement[] {
  return [
    namePanel(editor),
    ...first,
    cellsPanel(editor),
    importPanel(editor),
    surfacePanel(editor),
    densityPanel(editor),
    shownWhen(h("div", {}, magnetismPanel(editor)), () => !editor.needsGlobe.value),
    shapePanel(editor),
  ];
}
