/** What the pointer and the keys do in the section. */
import type { Signal } from "@preact/signals-core";
import type { Vector } from "../../../data/magnetism.ts";
import { clamp } from "../../../project/geography.ts";
import { displace, sectionWeights } from "../../../project/study/sculpt.ts";
import { placeOnSection } from "../../../project/study/section.ts";
import type { Range } from "../../colour/colour-scale.ts";
import { ARROW_KEYS, type Drag, type Pixel } from "../../widgets/drag.ts";
import { clickCorner, dragBody, dragHandle } from "../maps/body-gestures.ts";
import { CLICK, type Navigation } from "../maps/navigation.ts";
import type { Views } from "../maps/views.ts";
import { voxelBrushOf } from "../sources/voxel-brush.ts";
import type { SectionLens } from "./section-lens.ts";

/** The share of an axis that one press of an arrow key covers. */
const KEY_STEP = 0.025;
/** Metres: the least and the most that an axis may span. */
const SPAN = { least: 1, most: 2e7 };

type SurfaceMove = (distance: number, metres: number, cause: Event) => void;

/** Selects the layer whose surface an event is for. Returns what moves that surface, from where it is now. */
function holdSurface({ editor, scene }: Views, { target: element }: Event): SurfaceMove | undefined {
  const { source, side } = (element as Element).closest<SVGElement>(".surface")?.dataset ?? {};
  const [study, frame, track] = [editor.study.value, editor.frame.value, scene.track.value];
  const layer = study?.layers.find(({ id }) => String(id) === source);
  const target = editor.target(layer, side === "top" ? "top" : "bottom");
  if (!target || !frame || !study || !track) return undefined;
  editor.selectSource(target.layer.id);
  const reach = { along: 1000 * editor.reach.along.value, across: 1000 * editor.reach.across.value };
  return (distance, metres, cause) => {
    const weights = sectionWeights(
      frame,
      study.section,
      placeOnSection(frame, study.section, distance / track.length),
      reach,
    );
    editor.paint(target, displace(target, weights, metres), cause);
  };
}

function dragSurface(views: Views, lens: SectionLens, start: Pixel, down: Event): Drag | undefined {
  const move = holdSurface(views, down);
  if (!move) return undefined;
  return {
    move(at, event): void {
      const [distance, height] = lens.fromPixel(at);
      move(clamp(distance, ...lens.distances), clamp(height, ...lens.heights) - lens.fromPixel(start)[1], event);
    },
  };
}

function stretched([low, high]: Range, factor: number, about = (low + high) / 2): Range {
  const ratio = clamp((high - low) / factor, SPAN.least, SPAN.most) / (high - low);
  return [about + (low - about) * ratio, about + (high - about) * ratio];
}

/** @param place - the distance along the line at which keys move a surface */
export function sectionNavigation(
  views: Views,
  view: () => SectionLens | undefined,
  place: Signal<number | undefined>,
): Navigation<SectionLens> {
  const { editor, scene } = views;
  const showAlong = ([from, to]: Range): void => {
    const length = scene.track.value?.length ?? 0;
    const start = clamp(from, 0, length - (to - from));
    views.distances.value = to - from < length ? [start, start + to - from] : undefined;
  };
  return {
    board: "section",
    view,
    begin(lens, at, event): Drag | undefined {
      const { left, right, top, bottom } = lens.lower;
      const isInGround = at[0] >= left && at[0] <= right && at[1] >= top && at[1] <= bottom;
      if (editor.tool.value === "polygon") {
        if (isInGround) clickCorner(views, "section", lens, at);
        return CLICK;
      }
      const placeAt = (pixel: Pixel): Vector | undefined => {
        const [distance, height] = lens.fromPixel(pixel);
        const point = scene.track.value?.at(distance);
        return point && [...point, height];
      };
      const drag =
        (isInGround ? voxelBrushOf(views).stroke(at, event, placeAt) : undefined) ??
        dragHandle(views, "section", lens, at) ??
        dragBody(views, "section", lens, at, event) ??
        dragSurface(views, lens, at, event);
      const layer = (event.target as Element).closest(".layer")?.getAttribute("data-source");
      if (!drag && layer) editor.selectSource(Number(layer));
      return drag;
    },
    press({ distances: [from, to], heights }, event): boolean {
      const arrow = ARROW_KEYS[event.key];
      const move = arrow && holdSurface(views, event);
      if (!arrow || !move) return false;
      place.value = clamp((place.value ?? (from + to) / 2) + KEY_STEP * arrow[0] * (to - from), from, to);
      if (arrow[1]) move(place.value, -KEY_STEP * arrow[1] * (heights[1] - heights[0]), event);
      return true;
    },
    pan({ x, height, lower: { left, right, top, bottom } }, [across, down]): void {
      if (views.distances.value) showAlong([x.invert(left - across), x.invert(right - across)]);
      // A click that slips by a pixel should not end the automatic range.
      if (views.heights.value || Math.abs(down) > 3)
        views.heights.value = [height.invert(bottom - down), height.invert(top - down)];
    },
    zoom(lens, factor, about, event): void {
      const [distance, height] = about ? lens.fromPixel(about) : [undefined, lens.heights[1]];
      if (event?.shiftKey || (about && about[1] < lens.lower.top))
        showAlong(stretched(lens.distances, factor, distance));
      else views.heights.value = stretched(lens.heights, factor, height);
    },
  };
}
