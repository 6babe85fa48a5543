/** What the pointer and the keys do to bodies, alike on a map and in the section. */
import { minIndex } from "d3";
import { ARROW_KEYS, type Drag, type Pixel } from "../../widgets/drag.ts";
import type { Board } from "./body-editing.ts";
import { type Grips, midpoint, minus, tidy } from "./handles.ts";
import type { Viewport } from "./map-lens.ts";
import type { Point } from "./scene.ts";
import type { Views } from "./views.ts";

/** Pixels: within which a handle is hit; that a press must move to be a drag; of an edge that offers a new vertex. */
const REACH = 8;
const SLACK = 3;
const SHORTEST_EDGE = 30;
/** Pixels that an arrow key moves by, without and with Shift. */
const KEY_STEPS = [2, 20];

export const pixelsBetween = (a: Pixel, b: Pixel): number => Math.hypot(...minus(a, b));

/** The index of the nearest of some pixels, if it is within reach, or else −1. */
export function hitAmong(pixels: readonly (Pixel | undefined)[], at: Pixel): number {
  return minIndex(pixels, (pixel) =>
    pixel && pixelsBetween(pixel, at) <= REACH ? pixelsBetween(pixel, at) : undefined,
  );
}

/** Where a vertex can be added after each vertex. */
export function edgeMiddles({ handles, ring }: Grips, view: Viewport): (Pixel | undefined)[] {
  const pixels = ring ? handles.map(({ at }) => view.toPixel(at)) : [];
  return pixels.map((pixel, index) => {
    const next = pixels[(index + 1) % pixels.length];
    return pixelsBetween(pixel, next) >= SHORTEST_EDGE ? midpoint(pixel, next) : undefined;
  });
}

/** To the roundest number that a pixel can tell from its neighbours. */
export function snapped(view: Viewport, point: Point): Point {
  const pixel = minus(view.fromPixel([1, 1]), view.fromPixel([0, 0]));
  const [x, y] = point.map((value, axis) => {
    const step = 10 ** Math.floor(Math.log10(Math.abs(pixel[axis])));
    return tidy(step * Math.round(value / step));
  });
  return [x, y];
}

function shifted(view: Viewport, point: Point, [right, down]: Pixel): Point {
  const [x, y] = view.toPixel(point);
  const moved = snapped(view, view.fromPixel([x + right, y + down]));
  return [right ? moved[0] : point[0], down ? moved[1] : point[1]];
}

/** Calls `move` with the pixels from where the drag began, once it is clearly no click. */
export function dragFrom(start: Pixel, move: (by: Pixel, gesture: object) => void): Drag {
  let gesture: object | undefined;
  return {
    move(at): void {
      if (pixelsBetween(at, start) >= SLACK) gesture ??= {};
      if (gesture) move(minus(at, start), gesture);
    },
  };
}

/** Adds a corner. A click on the first one closes the polygon, and so does a second click on the last. */
export function clickCorner({ editing }: Views, board: Board, view: Viewport, at: Pixel): void {
  const points = editing.draft.value?.board === board ? editing.draft.value.points : [];
  const ends = [points.at(0), points.at(-1)].map((point) => point && view.toPixel(point));
  if (hitAmong(ends, at) < 0) editing.draft.value = { board, points: [...points, snapped(view, view.fromPixel(at))] };
  else if (points.length >= 3) editing.closeDraft();
}

export function dragHandle({ editing }: Views, board: Board, view: Viewport, at: Pixel): Drag | undefined {
  const grips = editing.grips[board];
  const gesture = {};
  let index = hitAmong(
    grips.value.handles.map((handle) => view.toPixel(handle.at)),
    at,
  );
  if (index < 0) {
    const edge = hitAmong(edgeMiddles(grips.value, view), at);
    if (edge < 0) return undefined;
    editing.insertAfter(board, edge, gesture);
    index = edge + 1;
  }
  editing.choose(board, index);
  const handle = grips.value.handles[index];
  return dragFrom(at, (by) => editing.follow(handle.move(shifted(view, handle.at, by)), gesture));
}

/** Selects the body under the pointer, and moves it whole. */
export function dragBody(views: Views, board: Board, view: Viewport, at: Pixel, { target }: Event): Drag | undefined {
  const id = (target as Element).closest(".body")?.getAttribute("data-source");
  const body = views.scene.bodies.value.find((other) => String(other.id) === id);
  views.editing.choose(board);
  if (!body) return undefined;
  views.editor.selectSource(body.id);
  return dragFrom(at, (by, gesture) =>
    views.editing.follow(views.editing.moved(body.shape, board, shifted(view, [0, 0], by)), gesture),
  );
}

function draftAction({ editing }: Views, key: string): (() => void) | undefined {
  const draft = editing.draft.value;
  const keep = (count: number) => (): void => {
    editing.draft.value = draft && count > 0 ? { ...draft, points: draft.points.slice(0, count) } : undefined;
  };
  const back = keep((draft?.points.length ?? 0) - 1);
  return draft && { Enter: () => editing.closeDraft(), Escape: keep(0), Backspace: back, Delete: back }[key];
}

function handleAction(
  { editing }: Views,
  board: Board,
  view: Viewport,
  event: KeyboardEvent,
): (() => void) | undefined {
  const chosen = editing.chosen.value;
  if (chosen?.board !== board) return undefined;
  const [{ handle, index }, arrow, step] = [chosen, ARROW_KEYS[event.key], KEY_STEPS[Number(event.shiftKey)]];
  if (arrow)
    return () => editing.reshape(() => handle.move(shifted(view, handle.at, [step * arrow[0], step * arrow[1]])));
  const [insert, remove] = [(): void => editing.insertAfter(board, index), (): void => editing.remove(board, index)];
  return { Insert: insert, i: insert, Delete: remove, Backspace: remove, Escape: () => editing.choose(board) }[
    event.key
  ];
}

/** Returns whether the key meant something for the polygon being drawn or for the chosen handle. */
export function pressKey(views: Views, board: Board, view: Viewport, event: KeyboardEvent): boolean {
  const action = draftAction(views, event.key) ?? handleAction(views, board, view, event);
  action?.();
  return action !== undefined;
}
