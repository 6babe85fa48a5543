import type { PropertyName } from "./layers.ts";

/** @param index - among the ticked layers */
export function layerGridName(index: number, property: PropertyName): string {
  return `layer${index + 1}_${property}`;
}
