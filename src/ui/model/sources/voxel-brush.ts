import { computed, type ReadonlySignal, type Signal, signal } from "@preact/signals-core";
import { max, min, pairs } from "d3";
import type { Vector } from "../../../data/magnetism.ts";
import { changeSource } from "../../../project/study/edits.ts";
import { isImport } from "../../../project/study/study.ts";
import { cellsWithin, paintCells } from "../../../project/study/voxel-edits.ts";
import { shownWhen } from "../../widgets/dom.ts";
import type { Drag, Pixel } from "../../widgets/drag.ts";
import { type Binding, bindSignal, Form, labelsOf, onlyWhen } from "../../widgets/form.ts";
import { note, panel } from "../../widgets/panel.ts";
import type { SceneVoxels } from "../block/block-scene.ts";
import { chosenFor, onePer, type Views } from "../maps/views.ts";

const ACTIONS = {
  paint: { label: "Paint the value" },
  erase: { label: "Erase to zero" },
  restore: { label: "Restore" },
} as const;
/** Pixels between the places of a stroke that are looked up. */
const STRIDE = 4;

/** Has a usual value, until the user gives one for this model. */
interface Setting extends Binding<number> {
  readonly get: () => number;
}

function setting(subject: () => unknown, usual: () => number): Setting {
  const chosen = chosenFor<number>(subject);
  return { ...bindSignal(chosen), get: () => chosen.value ?? Number(usual().toPrecision(2)) };
}

/** The brush, while a voxel model is the selected source. */
class VoxelBrush {
  readonly #views: Views;
  readonly model: ReadonlySignal<SceneVoxels | undefined>;
  readonly action: Signal<keyof typeof ACTIONS> = signal("paint");
  /** kg/m³ or SI. */
  readonly value: Setting;
  /** m */
  readonly radius: Setting;
  readonly halfHeight: Setting;

  constructor(views: Views) {
    const { editor, scene } = views;
    this.#views = views;
    this.model = computed(() => {
      const source = scene.imports.value.find(({ id }) => id === editor.source.value?.id);
      return editor.tool.value === "brush" && source && "mesh" in source ? source : undefined;
    });
    const spec = editor.sourceIf(isImport);
    const subject = (): string => `${spec.value?.data} ${spec.value?.property}`;
    const finest = (axis: "x" | "z") => (): number =>
      min(pairs(this.model.value?.mesh[axis] ?? [], (low, high) => high - low)) ?? 1;
    this.value = setting(subject, () => {
      const entry = editor.data.value.find(({ id }) => id === spec.value?.data);
      const [low, high] = (entry?.kind === "voxels" && entry.range) || [0, 0];
      return (-low > high ? low : high) * (spec.value?.scale ?? 1);
    });
    this.radius = setting(subject, finest("x"));
    this.halfHeight = setting(subject, finest("z"));
  }

  /**
   * One stroke, which is one step to undo. Nothing if the brush is not in hand, or the press is off the model.
   *
   * @param placeAt - in the plane's metres
   */
  stroke(start: Pixel, down: PointerEvent, placeAt: (pixel: Pixel) => Vector | undefined): Drag | undefined {
    const { editor } = this.#views;
    const [model, spec] = [this.model.value, editor.source.value];
    if (!model || !spec || !isImport(spec) || !placeAt(start)) return undefined;
    const action = down.shiftKey ? "erase" : this.action.value;
    const value = { paint: spec.scale ? this.value.get() / spec.scale : 0, erase: 0, restore: undefined }[action];
    const reach: Vector = [this.radius.get(), this.radius.get(), this.halfHeight.get()];
    const touched = new Set<number>();
    let last = start;
    const move = (at: Pixel): void => {
      const [count, from] = [touched.size, last];
      const steps = Math.ceil((max([0, 1], (axis) => Math.abs(at[axis] - from[axis])) || 1) / STRIDE);
      for (let step = 1; step <= steps; step++) {
        const [x, y] = [0, 1].map((axis) => from[axis] + ((at[axis] - from[axis]) * step) / steps);
        const place = placeAt([x, y]);
        const cells = place ? cellsWithin(model.mesh, place, reach) : [];
        for (const cell of cells) if (!Number.isNaN(model.values[cell])) touched.add(cell);
      }
      last = at;
      if (touched.size === count) return;
      editor.apply(changeSource(spec.id, { painted: paintCells(spec.painted, touched, value) }), touched);
    };
    move(start);
    return { move };
  }
}

export const voxelBrushOf = onePer((views: Views) => new VoxelBrush(views));

export function voxelBrushPanel(views: Views): HTMLElement {
  const { model, action, value, radius, halfHeight } = voxelBrushOf(views);
  const form = new Form().choice("Action", bindSignal(action), () => labelsOf(ACTIONS));
  for (const unit of ["kg/m³", "SI"]) {
    form.number(
      `Value, ${unit}`,
      onlyWhen(() => action.value === "paint" && model.value?.unit === unit, value),
    );
  }
  form
    .number("Radius, m", radius, { min: 1e-3 })
    .explain("The brush is an ellipsoid, and takes every cell that it touches, on both sides of the section too")
    .number("Half-height, m", halfHeight, { min: 1e-3 });
  const hint = note("Drag in the section, or on a slice of the 3-D view. Shift erases.");
  return shownWhen(panel("Voxel brush", [form.element, hint]), () => model.value);
}
