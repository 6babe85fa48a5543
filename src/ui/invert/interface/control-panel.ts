import { computed, effect } from "@preact/signals-core";
import type { ControlPoint } from "../../../inversion/interface/problem.ts";
import { mayHoldControls } from "../../../project/invert/interface/control-columns.ts";
import { count } from "../../format.ts";
import { tidy } from "../../model/bindings.ts";
import { parseNumber } from "../../parse.ts";
import { pickFiles } from "../../shell/open-files.ts";
import { iconButton, type MenuItem, menu, wideButton } from "../../widgets/buttons.ts";
import { h, live, shownWhen } from "../../widgets/dom.ts";
import { note, panel } from "../../widgets/panel.ts";
import { accept, refuse } from "../../widgets/verdict.ts";
import type { Controls } from "./controls.ts";

const MOST_ROWS = 30;

type Column = readonly [key: keyof ControlPoint, name: string, unit: string, decimals: number];

const HEIGHT: Column = ["height", "Height", "m", 2];
const COLUMNS: Record<"local" | "geographic", readonly Column[]> = {
  local: [["x", "Easting", "m", 1], ["y", "Northing", "m", 1], HEIGHT],
  geographic: [["x", "Longitude", "°", 4], ["y", "Latitude", "°", 4], HEIGHT],
};

function pointTable(controls: Controls): HTMLElement {
  const { points, selected, context } = controls;
  const columns = computed(() => COLUMNS[context.editor.study.value?.frame ?? "local"]);
  // A long list shows the part with the selected point.
  const first = computed(
    () => MOST_ROWS * Math.floor(Math.min(selected.value ?? 0, points.value.length - 1) / MOST_ROWS),
  );
  const rowCount = computed(() => points.value.slice(first.value, first.value + MOST_ROWS).length);
  const showValues = (): void => {
    const listed = points.value.slice(first.value, first.value + rowCount.value);
    const texts = listed.flatMap((point) =>
      columns.value.map(([key, , , decimals]) => String(tidy(point[key], decimals))),
    );
    for (const [index, input] of table.querySelectorAll("input").entries()) input.value = texts[index];
  };
  const box = (index: number, [key, name]: Column): HTMLElement => {
    const label = `${name} of point ${index + 1}`;
    const change = (): void => {
      try {
        controls.change(index, { [key]: parseNumber(input.value) });
        accept(table);
      } catch (error) {
        refuse(table, error);
      }
      showValues();
    };
    const input = h("input", { "aria-label": label, "data-key": label, change });
    return h("td", {}, input);
  };
  const row = (index: number): HTMLElement => {
    const remove = (): void => controls.set(points.value.filter((_, at) => at !== index));
    const focusin = (): void => {
      selected.value = index;
    };
    const boxes = columns.value.map((column) => box(index, column));
    const remover = h("td", {}, iconButton("close", `Remove point ${index + 1}`, remove));
    return h("tr", { focusin }, h("th", {}, String(index + 1)), ...boxes, remover);
  };
  const table: HTMLTableElement = live(h("table", { class: "corners control-points" }), () => [
    h("tr", {}, h("th"), ...columns.value.map(([, name, unit]) => h("th", {}, `${name}, ${unit}`)), h("th")),
    ...Array.from({ length: rowCount.value }, (_, at) => row(first.value + at)),
  ]);
  effect(showValues);
  effect(() => {
    const marked = (selected.value ?? -1) - first.value + 1;
    for (let at = 1; at <= rowCount.value; at++) table.rows[at]?.classList.toggle("selected", at === marked);
  });
  return shownWhen(table, () => rowCount.value);
}

/** Lets the user type the height of the point that was just added. */
export function focusHeight({ selected }: Controls): void {
  const box = document.querySelector<HTMLInputElement>(`[data-key="Height of point ${(selected.value ?? 0) + 1}"]`);
  box?.focus();
  box?.select();
}

function waysToAdd(controls: Controls): MenuItem[] {
  const { app, editor } = controls.context;
  const place = (): void => {
    controls.isPlacing.value = true;
  };
  const type = (): void => {
    if (editor.frame.value) controls.add(editor.frame.value.centre);
    focusHeight(controls);
  };
  const files = editor.data.value.filter(mayHoldControls).filter(({ id }) => id !== editor.survey.value?.data);
  return [
    { label: "On the map", run: place },
    { label: "By typing", run: type },
    { label: "From a file…", run: () => pickFiles(app), help: "A table of positions, with heights or depths" },
    ...files.map((entry) => ({ label: `From ${entry.name}`, run: () => void controls.addFile(entry) })),
  ];
}

export function controlPanel(controls: Controls): HTMLElement {
  const total = (): number => controls.points.value.length;
  const content = [
    pointTable(controls),
    note(() => total() > MOST_ROWS && `${count(total(), "point")} in all. Click one on the map to list it.`),
    note(() =>
      total() > 0
        ? "Heights are positive up, so a depth is negative."
        : "Wells or seismic depths. The surface passes through them, and they settle its level against the offset.",
    ),
    shownWhen(
      wideButton("Remove all points", () => controls.set([])),
      () => total() > 1,
    ),
  ];
  return panel(
    "Control points",
    content,
    menu("Add", () => waysToAdd(controls)),
  );
}
