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
  element.append(...toNodes(children));
  return element;
}

function toNodes(children: readonly Child[]): Node[] {
  return children.flatMap((child) => (typeof child === "string" ? new Text(child) : child || []));
}

/**
 * Rebuilds an element's children when a signal they read changes. Children that would look the same are kept, so their
 * listeners must not depend on more than they show. Focus returns to the child with the same `data-key`.
 */
export function live<Parent extends Element>(parent: Parent, children: () => Child | Child[]): Parent {
  effect(() => {
    const [nodes, old] = [toNodes([children()].flat()), parent.childNodes];
    if (nodes.length === old.length && nodes.every((node, index) => node.isEqualNode(old[index]))) return;
    const focused = parent.contains(document.activeElement) && document.activeElement?.getAttribute("data-key");
    parent.replaceChildren(...nodes);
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

/** Elements that show and hide together. */
export function group(isShown: () => unknown, ...elements: HTMLElement[]): HTMLElement {
  return shownWhen(h("div", {}, ...elements), isShown);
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
