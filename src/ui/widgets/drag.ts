/** CSS pixels from an element's top left corner. */
export type Pixel = readonly [x: number, y: number];

export interface Drag {
  move(at: Pixel, event: PointerEvent): void;
  end?(): void;
}

export function pointerIn(element: Element, { clientX, clientY }: MouseEvent): Pixel {
  const { left, top } = element.getBoundingClientRect();
  return [clientX - left, clientY - top];
}

/** Follows drags with the primary button. `begin` returns nothing to ignore one. */
export function onDrag(element: HTMLElement, begin: (at: Pixel, event: PointerEvent) => Drag | undefined): void {
  element.addEventListener("pointerdown", (down) => {
    // A value that is still being typed applies before the drag reads it.
    if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
    const drag = down.button === 0 && down.isPrimary ? begin(pointerIn(element, down), down) : undefined;
    if (!drag) return;
    const listeners = new AbortController();
    const end = (): void => {
      listeners.abort();
      drag.end?.();
    };
    const move = (event: PointerEvent): void => {
      if (event.pointerId === down.pointerId) drag.move(pointerIn(element, event), event);
    };
    element.setPointerCapture(down.pointerId);
    element.addEventListener("pointermove", move, { signal: listeners.signal });
    element.addEventListener("pointerup", end, { signal: listeners.signal });
    element.addEventListener("pointercancel", end, { signal: listeners.signal });
  });
}

/** Screen directions of the arrow keys, for views that can also be worked by keyboard. */
export const ARROW_KEYS: Readonly<Record<string, Pixel | undefined>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
