/** Layers to begin with, for a study that has none. */
import type { StudyFrame } from "../../study/frame.ts";
import { createLayer, flat, type LayerSpec } from "../../study/layers.ts";
import { isMagneticStudy } from "../../study/request.ts";
import { type Study, studySources } from "../../study/study.ts";

/** m. No narrower region shows the Moho's relief. */
const WIDE_ENOUGH_FOR_MOHO = 200e3;
/** SI, as of a granitic to dioritic basement. */
const BASEMENT_SUSCEPTIBILITY = 0.02;

/**
 * The likeliest comes first.
 *
 * @param ground - the height of the lowest station, or sea level; m
 */
export function startingLayers(study: Study, { bounds }: StudyFrame, ground: number): LayerSpec[] {
  const others = studySources(study);
  const width = Math.max(bounds.east - bounds.west, bounds.north - bounds.south);
  const under = (share: number): number => Math.floor(ground) - Number(Math.min(share * width, 20e3).toPrecision(1));
  if (isMagneticStudy(study)) {
    const basement = { name: "Basement", top: flat(under(0.04)), bottom: flat(under(0.3) + under(0.04) - under(0)) };
    return [{ ...createLayer("body", others), ...basement, susceptibility: flat(BASEMENT_SUSCEPTIBILITY) }];
  }
  // It starts without thickness, and so becomes the thinnest fill that fits.
  const surface = study.terrain ? ({ base: "topography", level: 0 } as const) : flat(under(0));
  const fill = { ...createLayer("sediments", others), top: surface, bottom: surface };
  return width < WIDE_ENOUGH_FOR_MOHO ? [fill] : [createLayer("moho", others), fill];
}
