/** What a drag on one of the study's maps does. */
import { changeStudy } from "../../project/edits.ts";
import { clamp, type Place } from "../../project/geography.ts";
import { displace, erase, strokeWeights } from "../../project/study/sculpt.ts";
import type { Lens } from "../map/lens.ts";
import type { Drag, Pixel } from "../widgets/drag.ts";
import { BRUSH_MODES, type Editor, type TOOLS } from "./editor.ts";

/** Pixels. */
const HANDLE_RADIUS = 9;
const SHORTEST_LINE = 12;

type Tool = (editor: Editor, lens: Lens, at: Pixel, event: PointerEvent) => Drag | undefined;

function placeInside(lens: Lens, [x, y]: Pixel): Place {
  return lens.invert([clamp(x, 0, lens.size.width), clamp(y, 0, lens.size.height)]) as Place;
}

/** Moves the end of the section line that is under the pointer, or else draws a new line. */
const drawSection: Tool = (editor, lens, at) => {
  const line = editor.study.value?.section;
  if (!line) return undefined;
  const pixelsFrom = ({ lon, lat }: Place, [x, y]: Pixel): number => {
    const [placeX, placeY] = lens.project(lon, lat);
    return Math.hypot(placeX - x, placeY - y);
  };
  const held = (["start", "end"] as const).find((end) => pixelsFrom(line[end], at) < HANDLE_RADIUS);
  const base = held ? line : { ...line, start: placeInside(lens, at) };
  const gesture = {};
  return {
    move(pixel): void {
      const section = { ...base, [held ?? "end"]: placeInside(lens, pixel) };
      const [endX, endY] = lens.project(section.end.lon, section.end.lat);
      if (pixelsFrom(section.start, [endX, endY]) >= SHORTEST_LINE) editor.apply(changeStudy({ section }), gesture);
    },
  };
};

const paint: Tool = (editor, lens, at, down) => {
  const { property, mode, radius, metres, density } = editor.brush;
  const [target, frame] = [editor.target(editor.layer.value, property.value), editor.frame.value];
  if (!target || !frame) return undefined;
  if (!target.layer.visible) {
    editor.app.notices.info(`${target.layer.name} is hidden. Show it to paint on it.`);
    return undefined;
  }
  const sign = BRUSH_MODES[mode.value].sign * (down.shiftKey ? -1 : 1);
  const amount = sign * (property.value === "density" ? density : metres).value;
  let start = lens.invert(at) as Place;
  let weights: Float64Array | undefined;
  const move: Drag["move"] = (pixel, event) => {
    const end = lens.invert(pixel) as Place;
    weights = strokeWeights(frame, { start, end }, 1000 * radius.value, weights);
    start = end;
    editor.paint(target, sign === 0 ? erase(target, weights) : displace(target, weights, amount), event);
  };
  move(at, down);
  return { move };
};

export const MAP_TOOLS: Record<keyof typeof TOOLS, Tool> = { section: drawSection, brush: paint };
