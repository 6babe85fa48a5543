/** The input that a map and the section have in common. */
import { type ReadonlySignal, signal } from "@preact/signals-core";
import { clamp } from "../../../project/geography.ts";
import { enabledWhen, iconButton } from "../../widgets/buttons.ts";
import { h } from "../../widgets/dom.ts";
import { ARROW_KEYS, type Drag, onDrag, type Pixel, pointerIn } from "../../widgets/drag.ts";
import type { Board } from "./body-editing.ts";
import { pressKey } from "./body-gestures.ts";
import type { Viewport } from "./map-lens.ts";
import type { Views } from "./views.ts";

const ZOOM_STEP = 1.5;
const ZOOM_KEYS: Readonly<Record<string, number | undefined>> = { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP };
/** Pixels. */
const PAN_STEP = 30;

export interface Navigation<View extends Viewport> {
  /** Absent where no body is edited. */
  readonly board?: Board;
  readonly view: () => View | undefined;
  /** May take a press for a tool. Any other, and any with Alt, moves the view. */
  begin(view: View, at: Pixel, event: PointerEvent): Drag | undefined;
  /** May take a key before bodies and the view do. */
  press?(view: View, event: KeyboardEvent): boolean;
  /** @param view - as it was when the move began */
  pan(view: View, by: Pixel): void;
  zoom(view: View, factor: number, about?: Pixel, event?: WheelEvent): void;
}

/** For a press that did all there is to do. */
export const CLICK: Drag = { move: () => undefined };

/** Returns where the pointer is, while it is over the element. */
export function panAndZoom<View extends Viewport>(
  element: HTMLElement,
  { view: current, begin, press, pan, zoom }: Omit<Navigation<View>, "board">,
  isDragging = signal(false),
): ReadonlySignal<Pixel | undefined> {
  onDrag(element, (start, event) => {
    const view = current();
    if (!view) return undefined;
    const drag = event.altKey ? undefined : begin(view, start, event);
    if (!drag) return { move: ([x, y]) => pan(view, [x - start[0], y - start[1]]) };
    isDragging.value = true;
    const end = (): void => {
      isDragging.value = false;
      drag.end?.();
    };
    return { move: drag.move, end };
  });
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    // Shift turns the wheel sideways; a pinch arrives as small turns with the control key.
    const pixels = (event.deltaY || (event.shiftKey ? event.deltaX : 0)) * (event.deltaMode ? 30 : 1);
    const [view, factor] = [current(), 2 ** clamp(-pixels / (event.ctrlKey ? 100 : 350), -1, 1)];
    if (view && !isDragging.value) zoom(view, factor, pointerIn(element, event), event);
  };
  element.addEventListener("wheel", onWheel, { passive: false });
  element.addEventListener("keydown", (event) => {
    const [view, arrow, factor] = [current(), ARROW_KEYS[event.key], ZOOM_KEYS[event.key]];
    if (!view || event.ctrlKey || event.metaKey || event.altKey) return;
    const isTaken = press?.(view, event);
    if (isTaken || arrow || factor) event.preventDefault();
    if (!isTaken && arrow) pan(view, [-PAN_STEP * arrow[0], -PAN_STEP * arrow[1]]);
    if (!isTaken && factor) zoom(view, factor);
  });
  const pointer = signal<Pixel>();
  element.addEventListener("pointermove", (event) => {
    pointer.value = pointerIn(element, event);
  });
  element.addEventListener("pointerleave", () => {
    pointer.value = undefined;
  });
  return pointer;
}

/** The same in a view of the study, where keys and the focus also reach the selected body's handles. */
export function navigate<View extends Viewport>(
  views: Views,
  element: HTMLElement,
  { board, ...navigation }: Navigation<View>,
): ReadonlySignal<Pixel | undefined> {
  element.addEventListener("focusin", ({ target }) => {
    if (!board) return;
    const index = (target as Element).getAttribute("data-handle");
    // A press has made its own choice, of the nearest handle.
    const isNew = views.editing.chosen.value?.board !== board || views.editing.chosen.value.index !== Number(index);
    if (index && isNew && !views.isDragging.value) views.editing.choose(board, Number(index));
  });
  const press = (view: View, event: KeyboardEvent): boolean =>
    navigation.press?.(view, event) || (!!board && pressKey(views, board, view, event));
  return panAndZoom(element, { ...navigation, press }, views.isDragging);
}

/** @param subject - completes the buttons' names */
export function zoomButtons(
  subject: string,
  zoom: (factor: number) => void,
  reset: () => void,
  isMoved: () => unknown = () => true,
): HTMLElement {
  return h(
    "div",
    { class: "zoom-buttons" },
    iconButton("minus", `Zoom out of ${subject}`, () => zoom(1 / ZOOM_STEP)),
    iconButton("plus", `Zoom into ${subject}`, () => zoom(ZOOM_STEP)),
    enabledWhen(iconButton("home", `Reset ${subject}`, reset), isMoved),
  );
}
