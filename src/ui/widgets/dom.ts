import { effect, type ReadonlySignal, signal } from "@preact/signals-core";

type Child = Node | string | undefined | false;
type Attributes = Record<string, string | number | boolean | undefined | ((event: never) => void)>;

/** Creates an element. Strings become text nodes, never markup; functions become listeners (`click: …`). */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value as EventListener);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  return fill(element, children);
}

function fill<Parent extends Element>(parent: Parent, children: readonly Child[]): Parent {
  parent.replaceChildren(...children.filter((child) => child !== undefined && child !== false));
  return parent;
}

/** Rebuilds an element's children when a signal they read changes. Focus returns to the child with the same `data-key`. */
export function live<Parent extends Element>(parent: Parent, children: () => Child | Child[]): Parent {
  effect(() => {
    const focused = parent.contains(document.activeElement) && document.activeElement?.getAttribute("data-key");
    fill(parent, [children()].flat());
    if (focused) parent.querySelector<HTMLElement>(`[data-key="${CSS.escape(focused)}"]`)?.focus();
  });
  return parent;
}

export function shownWhen<Shown extends HTMLElement>(element: Shown, condition: () => unknown): Shown {
  effect(() => {
    element.hidden = !condition();
  });
  return element;
}

/** CSS pixels. */
export interface Size {
  readonly width: number;
  readonly height: number;
}

/** The element's size, which is zero while it is hidden. */
export function sizeOf(element: Element): ReadonlySignal<Size> {
  const size = signal<Size>({ width: 0, height: 0 });
  new ResizeObserver(([{ contentRect }]) => {
    size.value = { width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) };
  }).observe(element);
  return size;
}

/** Like an effect, but `draw` runs at most once a frame, with the latest of what `read` returns. */
export function drawOnChange<Scene>(read: () => Scene | undefined, draw: (scene: Scene) => void): void {
  let request = 0;
  effect(() => {
    const scene = read();
    cancelAnimationFrame(request);
    if (scene !== undefined) request = requestAnimationFrame(() => draw(scene));
  });
}

/** Clears a canvas, matches it to the screen's pixels and returns a context that draws in CSS pixels. */
export function freshContext(canvas: HTMLCanvasElement, { width, height }: Size): CanvasRenderingContext2D {
  const [columns, rows] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
  if (canvas.width !== columns || canvas.height !== rows) Object.assign(canvas, { width: columns, height: rows });
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.reset();
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}

export function download(name: string, content: Blob): void {
  const url = URL.createObjectURL(content);
  h("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}
