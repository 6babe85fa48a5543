import { circlesGlobe, type StudyGeometry } from "./frame.ts";
import type { PropertyName } from "./layers.ts";
import type { Study } from "./study.ts";

/** @param index - among the ticked layers */
export function layerGridName(index: number, property: PropertyName): string {
  return `layer${index + 1}_${property}`;
}

/** Whether layers carry on past the region in the computed field. */
export function continuesEdges(study: Pick<Study, "continueEdges" | "layers">, geometry: StudyGeometry): boolean {
  const isWhole = circlesGlobe(geometry) && geometry.region.north - geometry.region.south >= 180;
  return study.continueEdges && !isWhole && study.layers.some(({ visible }) => visible);
}

/** Said of the exported sources of such a study. */
export const WITHOUT_EDGES =
  "Layers end at the region's edge in this file, but carry on past it in the study, so their fields differ. Untick Continue edges under Region to make them agree.";
