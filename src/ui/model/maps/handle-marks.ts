import { svg } from "../../figure/svg.ts";
import type { Board } from "./body-editing.ts";
import { edgeMiddles } from "./body-gestures.ts";
import type { Viewport } from "./map-lens.ts";
import { haloed, pathThrough } from "./map-lines.ts";
import type { Point } from "./scene.ts";
import type { Views } from "./views.ts";

/** The selected body's handles. Reads signals, and gives what draws them. */
export function handleMarks({ editor, editing }: Views, board: Board): (view: Viewport) => SVGElement[] {
  const tool = editor.tool.value;
  const isOffered = board === "map" ? tool === "move" : tool !== "polygon";
  const [grips, chosen, name] = [editing.grips[board].value, editing.chosen.value, editor.body.value?.name];
  return (view) => {
    if (!isOffered) return [];
    const middles = edgeMiddles(grips, view).flatMap((pixel) =>
      pixel
        ? svg("circle", { class: "new-vertex", cx: pixel[0], cy: pixel[1], r: 2.5 }, svg("title", {}, "Add a vertex"))
        : [],
    );
    const handles = grips.handles.map(({ label, at }, index) => {
      const [x, y] = view.toPixel(at);
      const isChosen = chosen?.board === board && chosen.index === index;
      const place = { x: x - 3.5, y: y - 3.5, width: 7, height: 7, rx: 1.5 };
      const access = {
        tabindex: 0,
        role: "button",
        "aria-label": `${name}: ${label}`,
        "aria-pressed": String(isChosen),
      };
      return svg("rect", { class: "handle", "data-handle": index, ...place, ...access }, svg("title", {}, label));
    });
    return [...middles, ...handles];
  };
}

/** The polygon that is being drawn, with its next side running to the pointer. */
export function draftMarks(view: Viewport, points: readonly Point[], pointer?: Point): SVGElement[] {
  if (points.length === 0) return [];
  const d = pathThrough(view, pointer ? [...points, pointer] : points);
  const corners = points.map((point, index) => {
    const [cx, cy] = view.toPixel(point);
    return svg("circle", { class: "corner", cx, cy, r: index ? 2.5 : 4.5 });
  });
  return [svg("path", { class: "draft", d }), haloed(d, 1.2), ...corners];
}

/** Replaces a drawing, and hands the focus on to what stands for the element that had it. */
export function redraw(parent: SVGElement, children: readonly (SVGElement | undefined | false)[]): void {
  const focused = parent.contains(document.activeElement) ? document.activeElement : null;
  const key = focused?.getAttribute("data-key");
  parent.replaceChildren(...children.flatMap((child) => child || []));
  if (!focused) return;
  const heir = parent.querySelector<SVGElement>(key ? `[data-key="${key}"]` : '.handle[aria-pressed="true"]');
  (heir ?? parent.closest<HTMLElement>("[tabindex]"))?.focus({ preventScroll: true });
}
