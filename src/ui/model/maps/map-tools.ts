/** What a drag on one of the study's maps does. */
import type { Signal } from "@preact/signals-core";
import { clamp } from "../../../project/geography.ts";
import { changeStudy } from "../../../project/study/edits.ts";
import type { Position, StudyFrame } from "../../../project/study/frame.ts";
import { displace, erase, strokeWeights } from "../../../project/study/sculpt.ts";
import type { Drag, Pixel } from "../../widgets/drag.ts";
import { BRUSH_MODES, type Editor, type TOOLS } from "../editor.ts";
import { clickCorner, dragBody, dragHandle, hitAmong, pixelsBetween } from "./body-gestures.ts";
import type { Viewport } from "./map-lens.ts";
import { CLICK } from "./navigation.ts";
import type { Views } from "./views.ts";

/** Pixels. */
const SHORTEST_LINE = 12;
const ENDS = ["start", "end"] as const;

type Tool = (views: Views, lens: Viewport, at: Pixel, event: PointerEvent) => Drag | undefined;

/** What one stroke adds to the property that the brush paints. */
export function strokeAmount({ brush }: Editor): Signal<number> {
  const { metres, density, susceptibility } = brush;
  return { top: metres, bottom: metres, density, susceptibility }[brush.property.value];
}

/** Nothing beside a globe. */
export function positionAt(frame: StudyFrame, lens: Viewport, pixel: Pixel): Position | undefined {
  const position = frame.fromMetres(...lens.fromPixel(pixel));
  return Number.isNaN(position.x + position.y) ? undefined : position;
}

/** Moves the end of the section line that is under the pointer. Elsewhere it draws a new line, if it `mayDraw`. */
export function dragLine({ editor }: Views, lens: Viewport, at: Pixel, mayDraw: boolean): Drag | undefined {
  const [line, frame] = [editor.study.value?.section, editor.frame.value];
  if (!line || !frame) return undefined;
  const { west, east, south, north } = frame.geometry.region;
  const inside = (pixel: Pixel): Position => {
    const { x, y } = frame.fromMetres(...lens.fromPixel(pixel));
    return { x: clamp(x, west, east), y: clamp(y, south, north) };
  };
  const pixelOf = (position: Position): Pixel => lens.toPixel(frame.toMetres(position));
  const held = ENDS[hitAmong([pixelOf(line.start), pixelOf(line.end)], at)];
  if (!held && !mayDraw) return undefined;
  const [base, gesture] = [held ? line : { ...line, start: inside(at) }, {}];
  return {
    move(pixel): void {
      if (!positionAt(frame, lens, pixel)) return;
      const section = { ...base, [held ?? "end"]: inside(pixel) };
      const isLong = pixelsBetween(pixelOf(section.start), pixelOf(section.end)) >= SHORTEST_LINE;
      if (isLong) editor.apply(changeStudy({ section }), gesture);
    },
  };
}

export const paintAt: Tool = ({ editor }, lens, at, down) => {
  const { property, mode, radius } = editor.brush;
  const [target, frame] = [editor.target(editor.layer.value, property.value), editor.frame.value];
  if (!target?.layer.visible || !frame) {
    const advice = target
      ? `${target.layer.name} is hidden. Show it to paint on it.`
      : "Select a layer to paint on. Voxels are painted in the section, or on a slice.";
    editor.app.notices.info(advice);
    return CLICK;
  }
  const sign = BRUSH_MODES[mode.value].sign * (down.shiftKey ? -1 : 1);
  const amount = sign * strokeAmount(editor).value;
  let start: Position | undefined;
  let weights: Float64Array | undefined;
  const move: Drag["move"] = (pixel, event) => {
    // The brush lifts where the pointer leaves a globe.
    const end = positionAt(frame, lens, pixel);
    if (end) weights = strokeWeights(frame, { start: start ?? end, end }, 1000 * radius.value, weights);
    start = end;
    if (end && weights)
      editor.paint(target, sign === 0 ? erase(target, weights) : displace(target, weights, amount), event);
  };
  move(at, down);
  return { move };
};

export const MAP_TOOLS: Record<keyof typeof TOOLS, Tool> = {
  move: (views, lens, at, event) =>
    dragHandle(views, "map", lens, at) ?? dragLine(views, lens, at, false) ?? dragBody(views, "map", lens, at, event),
  section: (views, lens, at) => dragLine(views, lens, at, true),
  polygon(views, lens, at): Drag {
    clickCorner(views, "map", lens, at);
    return CLICK;
  },
  brush: paintAt,
};
