import type { FieldResult } from "../data/field.ts";
import type { LayerStack } from "../data/layer.ts";
import type { Stations } from "../data/stations.ts";
import type { Engine } from "../engine/engine.ts";
import { type ForwardOptions, forwardSources } from "./forward-sources.ts";

/** `forwardSources` for one stack of layers. */
export function forwardLayers(
  engine: Engine,
  stack: LayerStack,
  stations: Stations,
  options: ForwardOptions,
): Promise<FieldResult> {
  return forwardSources(engine, [{ ...stack, kind: "layers" }], stations, options);
}
