import { computed } from "@preact/signals-core";
import { addLayer, changeLayer, changeProperty, removeLayer } from "../../project/edits.ts";
import {
  createLayer,
  LAYER_PRESETS,
  type LayerProperty,
  type LayerSpec,
  mapProperties,
  PROPERTIES,
  PROPERTY_NAMES,
  type PresetName,
  type PropertyName,
  SURFACE_BASES,
} from "../../project/study/layers.ts";
import { fixed } from "../format.ts";
import { parseNumbers } from "../parse.ts";
import { button, menu } from "../widgets/buttons.ts";
import { h, live, shownWhen } from "../widgets/dom.ts";
import { type Binding, Form, labelsOf } from "../widgets/form.ts";
import { listRow, panel } from "../widgets/panel.ts";
import type { Editor } from "./editor.ts";

export function layerList(editor: Editor): HTMLElement {
  const add = (preset: PresetName): void => {
    const layer = createLayer(preset, editor.study.value?.layers ?? []);
    editor.apply(addLayer(layer));
    editor.selectedId.value = layer.id;
  };
  const row = ({ id, name, colour, visible, density }: LayerSpec): HTMLElement => {
    const change = (): void => editor.apply(changeLayer(id, { visible: !visible }));
    const shown = h("input", {
      type: "checkbox",
      checked: visible,
      "aria-label": `Include ${name}`,
      "data-key": `shown ${id}`,
      change,
    });
    shown.style.accentColor = colour;
    return listRow({
      key: String(id),
      name,
      detail: `${fixed(density.level, 0)} kg/m³`,
      lead: shown,
      isSelected: id === editor.layer.value?.id,
      select: () => {
        editor.selectedId.value = id;
      },
      remove: () => editor.apply(removeLayer(id)),
    });
  };
  const list = live(h("ul", { class: "list" }), () => editor.study.value?.layers.map(row));
  const presets = Object.entries(LAYER_PRESETS).map(([preset, { name }]) => ({
    label: name,
    run: () => add(preset as PresetName),
  }));
  return shownWhen(
    panel(
      "Layers",
      [list],
      menu("Add", () => presets),
    ),
    () => editor.study.value,
  );
}

/** Typed per km of depth, held per metre. */
function depthTermsBinding(editor: Editor): Binding<string> {
  const perKilometre = (term: number, index: number): number => Number((term * 1000 ** (index + 1)).toPrecision(12));
  return {
    get: () => editor.layer.value?.depthTerms.map(perKilometre).join(", "),
    set(text): void {
      const depthTerms = parseNumbers(text).map((term, index) => term / 1000 ** (index + 1));
      editor.apply(changeLayer(editor.layer.value?.id ?? 0, { depthTerms }));
    },
  };
}

export function layerPanel(editor: Editor): HTMLElement {
  const { layer } = editor;
  const id = (): number => layer.value?.id ?? 0;
  const own = <Name extends "name" | "signed">(name: Name): Binding<LayerSpec[Name]> => ({
    get: () => layer.value?.[name],
    set: (value) => editor.apply(changeLayer(id(), { [name]: value })),
  });
  const part = <Key extends "base" | "level">(name: PropertyName, key: Key): Binding<LayerProperty[Key]> => ({
    get: () => layer.value?.[name][key],
    set: (value, gesture) => editor.apply(changeProperty(id(), name, { [key]: value }), gesture),
  });

  const form = new Form().text("Name", own("name"));
  for (const side of ["top", "bottom"] as const) {
    const { label } = PROPERTIES[side];
    const { get, set } = part(side, "level");
    const level = (isFlat: boolean): Binding<number> => ({
      get: () => ((layer.value?.[side].base === "level") === isFlat ? get() : undefined),
      set,
    });
    form
      .choice(label, part(side, "base"), () => labelsOf(SURFACE_BASES))
      .number(`${label} level, m`, level(true))
      .explain("Positive up, so a depth is negative")
      .number(`${label} shift, m`, level(false))
      .explain("Added to the surface that it follows, positive up");
  }
  form
    .number("Contrast, kg/m³", part("density", "level"))
    .text("Depth terms", depthTermsBinding(editor))
    .explain("a, b, … add a·d + b·d² + … to the contrast, with d in km below the top")
    .toggle("May cross", own("signed"))
    .explain("Where the bottom rises above the top, the contrast changes sign: an interface about a reference level");
  const isPainted = computed(() => PROPERTY_NAMES.some((name) => layer.value?.[name].painted));
  const clear = (): void => {
    if (layer.value)
      editor.apply(
        changeLayer(
          id(),
          mapProperties(layer.value, ({ base, level }) => ({ base, level })),
        ),
      );
  };
  const reset = Object.assign(button("Clear edits", clear), {
    title: "Remove what brush and section have added to this layer",
  });
  return shownWhen(
    panel(
      "Layer",
      [form.element],
      shownWhen(reset, () => isPainted.value),
    ),
    () => layer.value,
  );
}
