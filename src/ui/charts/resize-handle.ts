import { clamp } from "../../project/geography.ts";
import { h } from "../widgets/dom.ts";
import { ARROW_KEYS, onDrag } from "../widgets/drag.ts";

/** Pixels: the least height, what is left for the rest of the page, and a key's step. */
const HEIGHT = { least: 170, spared: 340, step: 24 };

/** An upper edge by which an element is made taller, with the pointer or the arrow keys. */
export function resizeHandle(element: HTMLElement): HTMLElement {
  const resize = (height: number): void => {
    element.style.height = `clamp(${HEIGHT.least}px, ${height}px, 100vh - ${HEIGHT.spared}px)`;
    handle.ariaValueNow = String(Math.round(clamp((100 * element.offsetHeight) / innerHeight, 0, 100)));
  };
  const keydown = (event: KeyboardEvent): void => {
    const down = ARROW_KEYS[event.key]?.[1];
    if (down) resize(element.offsetHeight - HEIGHT.step * down);
  };
  const handle = h("hr", {
    class: "resize-handle",
    tabindex: 0,
    "aria-label": "Height of the chart",
    "aria-valuenow": 29,
    keydown,
  });
  onDrag(handle, (_, start) => {
    const height = element.offsetHeight;
    return { move: (_at, { clientY }) => resize(height + start.clientY - clientY) };
  });
  return handle;
}
