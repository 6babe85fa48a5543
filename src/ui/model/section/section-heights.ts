import { computed, type ReadonlySignal } from "@preact/signals-core";
import { extent, min } from "d3";
import { likelyThickness } from "../../../project/study/slab-depth.ts";
import type { Range } from "../../colour/colour-scale.ts";
import type { Views } from "../maps/views.ts";
import { type Geology, heightsOf } from "./profiles.ts";

/** Times a layer's level, and times the depth of what is cut: how deep the view goes, which leaves room to drag. */
const ROOM_UNDER = { level: 2.3, solids: 1.25 };
/** Of the depth. */
const HEADROOM = 0.06;
/** The depth of an empty section: a share of its length, but no more metres than a thick crust has. */
const EMPTY = { share: 0.2, most: 60_000 };

/**
 * The heights in view until the user zooms. They hold under a drag, and after it for as long as they suit.
 *
 * @param painted - the tops and bottoms of the backdrop and of what imports are cut
 */
export function automaticHeights(
  { editor, scene, isDragging }: Views,
  geology: ReadonlySignal<Geology | undefined>,
  painted: ReadonlySignal<readonly number[]>,
): ReadonlySignal<Range> {
  let held: { key: string; range: Range } | undefined;
  return computed(() => {
    const { layers = [], bodies = [], ground = [], stations = [], length = 1 } = geology.value ?? {};
    const surface = scene.observation.value?.surface ?? 0;
    const solids = heightsOf([
      ...layers.flatMap(({ top, bottom }) => [top, bottom]),
      ...bodies.flatMap(({ outlines }) => outlines),
    ]);
    const [low = surface, high = surface] = extent([...solids, ...heightsOf([ground, stations])]);
    const top = Math.max(high, surface);
    const specs = editor.study.value?.layers.filter(({ visible }) => visible) ?? [];
    const level = min(specs, ({ top, bottom }) => Math.min(top.level, bottom.level)) ?? 0;
    const isEmpty = painted.value.length === 0 && (solids.length === 0 || top === low);
    const needed = isEmpty ? Infinity : likelyThickness(specs, scene.observation.value);
    const depth = Math.max(
      (solids.length > 0 ? ROOM_UNDER.solids : 1) * (top - low),
      level < 0 ? top - ROOM_UNDER.level * level : 0,
      Math.min(needed, EMPTY.share * length, EMPTY.most),
    );
    const [paintedLow = top, paintedHigh = top] = extent(painted.value);
    const bottom = Math.min(top - depth, paintedLow);
    const wanted: Range = [bottom, Math.max(top + HEADROOM * (top - bottom), paintedHigh)];
    const key = JSON.stringify([
      scene.track.value,
      specs.map(({ id }) => id),
      level,
      surface,
      needed > 0,
      stations.length > 0,
      painted.value,
    ]);
    const [floor, ceiling] = held?.range ?? wanted;
    const suits = held?.key === key && low >= floor && top <= ceiling && wanted[1] - bottom > (ceiling - floor) / 3;
    if (!held || !(suits || isDragging.value)) held = { key, range: wanted };
    return held.range;
  });
}
