import { extent, max } from "d3";
import { G } from "../../geodesy/units.ts";
import type { LayerSpec } from "./layers.ts";
import type { Observation } from "./results.ts";

/** m/s² */
const MILLIGAL = 1e-5;
/** A body of finite width, or one that compacts, is up to this many times thicker than the slab of its anomaly. */
const OVER_SLAB = 3.5;

/** How thick the layer of the strongest contrast may have to be to explain the observed gravity; m. 0 if unknown. */
export function likelyThickness(layers: readonly LayerSpec[], observation: Observation | undefined): number {
  const contrast = max(layers, ({ density }) => Math.abs(density.level));
  if (!contrast || observation?.field !== "g_z" || observation.unit !== "mGal") return 0;
  const [low = 0, high = 0] = extent(observation.values);
  return (OVER_SLAB * (high - low) * MILLIGAL) / (2 * Math.PI * G * contrast);
}
