/** A layer's surfaces, and the controls that its density and susceptibility share with them. */
import { changeProperty } from "../../../project/study/edits.ts";
import { gridUse } from "../../../project/study/from-data.ts";
import {
  type AiryDensities,
  type GridUse,
  gridKey,
  type LayerProperty,
  mapProperties,
  PROPERTIES,
  PROPERTY_NAMES,
  type PropertyName,
  SURFACE_BASES,
  type SurfaceBase,
  USUAL_AIRY,
} from "../../../project/study/layers.ts";
import { button } from "../../widgets/buttons.ts";
import { shownWhen } from "../../widgets/dom.ts";
import { type Binding, bindKey, Form, labelsOf, onlyWhen } from "../../widgets/form.ts";
import { panel } from "../../widgets/panel.ts";
import { bindSource, fileNames } from "../bindings.ts";
import type { Editor } from "../editor.ts";
import { addScaleChoice } from "../grid-scale.ts";

interface PropertyLabels {
  readonly base: string;
  readonly scale: string;
  /** Of the level, where it stands alone and where it is added to what the property follows. */
  readonly level: string;
  readonly shift: string;
  readonly help: string;
}

/** Adds what a property follows, which is one of `bases` or an open grid, and its level. */
export function addPropertyControls(
  form: Form,
  editor: Editor,
  name: PropertyName,
  labels: PropertyLabels,
  bases: Partial<Record<SurfaceBase, string>>,
): Form {
  const { layer, data, edit } = editor;
  const property: Binding<LayerProperty> = {
    get: () => layer.value?.[name],
    set: (changed, gesture) => edit(changeProperty(layer.value?.id ?? 0, name, changed), gesture),
  };
  // A crustal model has a grid of each of these properties for each of its layers.
  const parts = (): { grid: GridUse; label: string }[] =>
    data.value.flatMap((entry) =>
      entry.kind === "layers" && name !== "susceptibility"
        ? entry.layerNames.map((layerName, index) => ({
            grid: { id: entry.id, scale: 1, part: `${index}.${name}` },
            label: `${entry.name}: ${layerName.replaceAll("_", " ")}`,
          }))
        : [],
    );
  const options = (): Record<string, string> => ({
    ...bases,
    ...fileNames(editor, "grid"),
    ...Object.fromEntries(parts().map(({ grid, label }) => [gridKey(grid), label])),
  });
  const follows: Binding<string> = {
    get(): string | undefined {
      const { base, grid } = property.get() ?? {};
      if (base === "grid") return grid && gridKey(grid);
      return Object.keys(options()).length > 1 ? base : undefined;
    },
    set(key, gesture): void {
      const [before, entry] = [property.get() as LayerProperty, data.value.find(({ id }) => id === key)];
      // A level that was a height is no use as a shift.
      const isHeight = (base: string): boolean => base === "level" || base === "airy";
      const level = isHeight(before.base) && !isHeight(key) ? 0 : before.level;
      const grid =
        entry?.kind === "grid" ? gridUse(entry, name) : parts().find((part) => gridKey(part.grid) === key)?.grid;
      const base = { base: grid ? "grid" : key, grid };
      property.set({ ...before, ...base, level } as LayerProperty, gesture);
    },
  };
  const isFlat = (): boolean => ["level", "airy"].includes(property.get()?.base ?? "");
  const grid = onlyWhen(
    () => property.get()?.base === "grid" && !property.get()?.grid?.part,
    bindKey(property, "grid"),
  );
  const isAbsolute = (): boolean => name === "density" && !!editor.study.value?.reference;
  form.choice(labels.base, follows, options);
  addScaleChoice(form, labels.scale, () => name, bindKey(grid as Binding<GridUse>, "scale"));
  if (name === "density")
    form.number(
      "Density, kg/m³",
      onlyWhen(() => isFlat() && isAbsolute(), bindKey(property, "level")),
    );
  return form
    .number(
      labels.level,
      onlyWhen(() => isFlat() && !isAbsolute(), bindKey(property, "level")),
    )
    .explain(labels.help)
    .number(
      labels.shift,
      onlyWhen(() => !isFlat(), bindKey(property, "level")),
    )
    .explain(`Added to what it follows. ${labels.help}`);
}

/** The root balances the topography only at the contrast of crust minus mantle, so that follows. */
function addAiryControls(form: Form, editor: Editor): void {
  const { get, set } = bindSource(editor, editor.layer);
  const side = (): "top" | "bottom" | undefined =>
    (["bottom", "top"] as const).find((name) => get()?.[name].base === "airy");
  const densities: Binding<AiryDensities> = {
    get(): AiryDensities | undefined {
      const name = side();
      return name && (get()?.[name].airy ?? USUAL_AIRY);
    },
    set(airy, gesture): void {
      const [layer, name] = [get(), side()];
      if (!layer || !name) return;
      const density = layer.signed ? { ...layer.density, level: airy.crust - airy.mantle } : layer.density;
      set({ ...layer, [name]: { ...layer[name], airy }, density }, gesture);
    },
  };
  for (const label of ["Crust", "Mantle", "Water"]) {
    form.number(`${label}, kg/m³`, bindKey(densities, label.toLowerCase() as keyof AiryDensities), { min: 0 });
  }
}

export function surfacePanel(editor: Editor): HTMLElement {
  const layer = bindSource(editor, editor.layer);
  const { grid: _, ...bases } = labelsOf(SURFACE_BASES);
  const form = new Form();
  for (const side of ["top", "bottom"] as const) {
    const { label } = PROPERTIES[side];
    const labels = {
      base: label,
      scale: `${label} grid holds`,
      level: `${label} level, m`,
      shift: `${label} shift, m`,
      help: "Positive up, so a depth is negative",
    };
    addPropertyControls(form, editor, side, labels, bases);
  }
  addAiryControls(form, editor);
  form
    .toggle("In the stack", bindKey(layer, "stacked"))
    .explain(
      "It cannot rise into the stacked layers listed above it, and pushes down those below. Otherwise it may overlap them",
    )
    .toggle("Interface", bindKey(layer, "signed"))
    .explain("The top is only a reference level: where the bottom rises above it, the contrast changes sign");
  const clear = (): void => {
    const present = layer.get();
    if (present)
      layer.set(
        mapProperties(present, ({ painted: _painted, ...property }) => property),
        {},
      );
  };
  const reset = Object.assign(button("Clear edits", clear), {
    title: "Remove what brush and section have added to this layer",
  });
  const isPainted = (): boolean => PROPERTY_NAMES.some((name) => layer.get()?.[name].painted);
  return shownWhen(panel("Surfaces", [form.element], shownWhen(reset, isPainted)), layer.get);
}
