import { computed, effect } from "@preact/signals-core";
import type { MapPolygon, Shape } from "../../../data/shapes.ts";
import { parseNumber } from "../../parse.ts";
import { button, iconButton } from "../../widgets/buttons.ts";
import { h, live, shownWhen } from "../../widgets/dom.ts";
import type { Binding } from "../../widgets/form.ts";
import { panel } from "../../widgets/panel.ts";
import { accept, refuse } from "../../widgets/verdict.ts";
import { tidy } from "../bindings.ts";
import type { Editor } from "../editor.ts";

type Vertices = MapPolygon["vertices"];

/** The corners of the selected polygon, to type. The row with the focus is the corner that the views mark. */
export function vertexTable({ vertex }: Editor, shape: Binding<Shape>): HTMLElement {
  const vertices = computed((): Vertices => Reflect.get(shape.get() ?? {}, "vertices") ?? []);
  const count = computed(() => vertices.value.length);
  const isOnMap = computed(() => shape.get()?.kind === "map_polygon");
  const axes = (): string[] => (isOnMap.value ? ["Easting", "Northing"] : ["Distance", "Height"]);

  const showValues = (): void => {
    const values = vertices.value.flat();
    for (const [index, input] of table.querySelectorAll("input").entries()) input.value = String(tidy(values[index]));
    for (const [index, row] of [...table.rows].slice(1).entries())
      row.classList.toggle("selected", index === vertex.value);
  };
  const change = (edit: (corners: [number, number][]) => void): void => {
    try {
      const corners = vertices.value.map(([one, other]): [number, number] => [one, other]);
      edit(corners);
      shape.set({ ...shape.get(), vertices: corners } as Shape, {});
      accept(table);
    } catch (error) {
      refuse(table, error);
    }
    showValues();
  };
  const row = (index: number): HTMLElement => {
    const boxes = axes().map((name, axis) => {
      const set = (corners: [number, number][]): void => {
        corners[index][axis] = parseNumber(input.value);
      };
      const label = `${name} of corner ${index + 1}`;
      const input: HTMLInputElement = h("input", { "aria-label": label, "data-key": label, change: () => change(set) });
      return h("td", {}, input);
    });
    const remove = iconButton("close", `Remove corner ${index + 1}`, () =>
      change((corners) => corners.splice(index, 1)),
    );
    remove.disabled = count.value <= 3;
    const focusin = (): void => {
      vertex.value = index;
    };
    return h("tr", { focusin }, h("th", {}, String(index + 1)), ...boxes, h("td", {}, remove));
  };
  const table: HTMLTableElement = live(h("table", { class: "corners" }), () => [
    h("tr", {}, h("th"), ...axes().map((name) => h("th", {}, `${name}, m`)), h("th")),
    ...Array.from({ length: count.value }, (_, index) => row(index)),
  ]);
  effect(() => {
    // The rows are made anew for another kind of polygon.
    axes();
    showValues();
  });

  const add = (): void => {
    const after = Math.min(vertex.value ?? Infinity, count.value - 1);
    const [from, to] = [vertices.value[after], vertices.value[(after + 1) % count.value]];
    change((corners) => corners.splice(after + 1, 0, [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2]));
    vertex.value = after + 1;
  };
  const adder = Object.assign(button("Add corner", add), { title: "Halves the side after the selected corner" });
  return shownWhen(panel("Corners", [table], adder), () => count.value);
}
