import { computed } from "@preact/signals-core";
import type { SectionPolygon, Shape } from "../../../data/shapes.ts";
import { editStudy } from "../../../project/study/edits.ts";
import { withSection } from "../../../project/study/section.ts";
import { button } from "../../widgets/buttons.ts";
import { h, shownWhen } from "../../widgets/dom.ts";
import { type Binding, bindKey, Form, onlyWhen } from "../../widgets/form.ts";
import { note, panel } from "../../widgets/panel.ts";
import { bindSource, tidied, withLimit } from "../bindings.ts";
import type { Editor } from "../editor.ts";
import { lineThrough } from "./cut-section.ts";
import { vertexTable } from "./vertex-table.ts";

/** A number of a shape: under `key`, or at `index` of the list there. */
interface Row {
  readonly label: string;
  readonly key: string;
  readonly index?: number;
  readonly help?: string;
}

const UP = "Positive up, so a depth is negative";
const CLOCKWISE = "Clockwise from the northing axis";
const LEVELS: readonly Row[] = [
  { label: "Top, m", key: "top", help: UP },
  { label: "Bottom, m", key: "bottom", help: UP },
];

function place(key: string, help: string): Row[] {
  return ["Easting, m", "Northing, m"].map((label, index) => ({ label, key, index, help }));
}

const ROWS: Record<Shape["kind"], readonly Row[]> = {
  box: [
    ...["West", "East", "South", "North"].map((side) => ({ label: `${side}, m`, key: side.toLowerCase() })),
    ...LEVELS,
  ],
  ellipsoid: [
    ...place("centre", "Of the centre"),
    { label: "Centre height, m", key: "centre", index: 2, help: UP },
    { label: "Semi-axis a, m", key: "semiAxes", index: 0, help: "Along the azimuth" },
    { label: "Semi-axis b, m", key: "semiAxes", index: 1, help: "Level, across the azimuth" },
    { label: "Semi-axis c, m", key: "semiAxes", index: 2, help: "Vertical, until the body plunges" },
    { label: "Azimuth, °", key: "azimuth", help: CLOCKWISE },
    { label: "Plunge, °", key: "plunge", help: "Of the axis a, below the horizontal" },
  ],
  dike: [
    ...place("centre", "Of the middle of its top"),
    ...LEVELS,
    { label: "Width, m", key: "width", help: "Horizontal, across the strike" },
    { label: "Length, m", key: "length", help: "Along the strike" },
    { label: "Strike, °", key: "strike", help: CLOCKWISE },
    { label: "Dip, °", key: "dip", help: "To the right of the strike; beyond 90 it dips to the left" },
  ],
  section_polygon: [
    ...place("origin", "Of the place from which the corners' distances count"),
    { label: "Azimuth, °", key: "azimuth", help: `Of the polygon's plane. ${CLOCKWISE}` },
  ],
  map_polygon: LEVELS,
};

function bindRow({ get, set }: Binding<Shape>, { key, index }: Row): Binding<number> {
  return tidied({
    get(): number | undefined {
      const value = Reflect.get(get() ?? {}, key);
      return index === undefined ? value : value?.[index];
    },
    set(value, gesture): void {
      const shape = get() as Shape;
      if (index === undefined) set(withLimit(shape, key, value), gesture);
      else set({ ...shape, [key]: Object.assign([...Reflect.get(shape, key)], { [index]: value }) }, gesture);
    },
  });
}

function addStrikeControls(form: Form, polygon: Binding<SectionPolygon>): void {
  const extent = (part: "length" | "middle"): Binding<number> => {
    const measures = ({ across: [from, to] }: SectionPolygon): Record<typeof part, number> => ({
      length: to - from,
      middle: (from + to) / 2,
    });
    return tidied({
      get: () =>
        polygon.get()?.endless || !polygon.get() ? undefined : measures(polygon.get() as SectionPolygon)[part],
      set(value, gesture): void {
        const shape = polygon.get() as SectionPolygon;
        const { length, middle } = Object.assign(measures(shape), { [part]: value });
        polygon.set({ ...shape, across: [middle - length / 2, middle + length / 2] }, gesture);
      },
    });
  };
  const { get, set } = bindKey(polygon, "endless");
  form
    .toggle("Endless (2-D)", { get: () => polygon.get() && !!get(), set })
    .number("Strike length, m", extent("length"))
    .explain("At right angles to the polygon's plane")
    .number("Strike shift, m", extent("middle"))
    .explain("How far the body's middle lies to the left of that plane");
}

export function shapePanel(editor: Editor): HTMLElement {
  const shape = bindKey(bindSource(editor, editor.body), "shape");
  const kind = computed(() => shape.get()?.kind);
  const forms = Object.entries(ROWS).map(([name, rows]) => {
    const own = onlyWhen(() => kind.value === name, shape);
    const form = new Form();
    if (name === "section_polygon") addStrikeControls(form, own as Binding<SectionPolygon>);
    for (const row of rows) form.number(row.label, bindRow(own, row)).explain(row.help ?? "");
    return shownWhen(form.element, () => kind.value === name);
  });
  const cut = (): void => {
    const [body, frame] = [shape.get(), editor.frame.value];
    if (body && frame) editor.apply(editStudy((study) => withSection(study, lineThrough(body, frame, study.section))));
  };
  const cutter = Object.assign(button("Cut the section", cut), { title: "Moves the section line through this body" });
  const origin = note(() => editor.study.value?.frame === "geographic" && "Metres count from the region's centre.");
  return shownWhen(
    h(
      "div",
      {},
      panel(
        "Shape",
        [...forms, origin],
        shownWhen(cutter, () => !editor.needsGlobe.value),
      ),
      vertexTable(editor, shape),
    ),
    () => kind.value,
  );
}
