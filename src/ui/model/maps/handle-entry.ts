import { effect } from "@preact/signals-core";
import { parseNumber } from "../../parse.ts";
import { iconButton } from "../../widgets/buttons.ts";
import { h, live, shownWhen } from "../../widgets/dom.ts";
import type { Board } from "./body-editing.ts";
import type { Point } from "./scene.ts";
import type { Views } from "./views.ts";

interface Coordinates {
  readonly names: readonly [string, string];
  readonly unit: string;
  readonly decimals: number;
  show(point: Point): Point;
  store(shown: Point): Point;
}

/** On a map they are the study's own: degrees in a geographic one. */
function coordinatesOn(board: Board, { scene }: Views): Coordinates {
  const { degrees, isGeographic } = scene.plane.value ?? {};
  if (board === "map" && isGeographic && degrees) {
    return { names: ["Longitude", "Latitude"], unit: "°", decimals: 5, show: degrees.to, store: degrees.from };
  }
  const names = board === "map" ? (["Easting", "Northing"] as const) : (["Distance", "Height"] as const);
  return { names, unit: "m", decimals: 2, show: (point) => point, store: (point) => point };
}

function coordinateBox(views: Views, axis: 0 | 1): HTMLElement {
  const { editing } = views;
  const show = (): void => {
    const chosen = editing.chosen.value;
    if (!chosen) return;
    const { names, unit, decimals, show } = coordinatesOn(chosen.board, views);
    name.textContent = `${names[axis]}, ${unit}`;
    input.ariaLabel = `${names[axis]} of the handle, ${unit}`;
    input.value = String(Number(show(chosen.handle.at)[axis].toFixed(decimals)));
  };
  const change = (): void => {
    const chosen = editing.chosen.value;
    if (!chosen) return;
    const coordinates = coordinatesOn(chosen.board, views);
    const [x, y] = coordinates.show(chosen.handle.at);
    editing.reshape(() => {
      const typed = parseNumber(input.value);
      return chosen.handle.move(coordinates.store(axis ? [x, typed] : [typed, y]));
    });
    show();
  };
  const [name, input] = [h("span"), h("input", { type: "text", change })];
  effect(show);
  return h("label", { class: "coordinate" }, name, input);
}

/** The chosen handle's coordinates, to read and to type. */
export function handleEntry(views: Views): HTMLElement {
  const { editing } = views;
  const { chosen } = editing;
  const onVertex = (icon: "vertex" | "trash", label: string, act: (board: Board, index: number) => void): HTMLElement =>
    shownWhen(
      iconButton(icon, label, () => chosen.value && act(chosen.value.board, chosen.value.index)),
      () => chosen.value && editing.grips[chosen.value.board].value.ring,
    );
  const entry = h(
    "div",
    { class: "handle-entry", role: "group", "aria-label": "Chosen handle" },
    live(h("b"), () => chosen.value?.handle.label),
    coordinateBox(views, 0),
    coordinateBox(views, 1),
    onVertex("vertex", "Insert a vertex after this one", (board, index) => editing.insertAfter(board, index)),
    onVertex("trash", "Delete this vertex", (board, index) => editing.remove(board, index)),
  );
  return shownWhen(entry, () => chosen.value);
}
