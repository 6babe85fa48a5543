/** Chooses the nodes on which a field is computed for the screen. */
import type { GridNodes, Region } from "../../data/grid.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { clamp } from "../geography.ts";

/** What a view can see. */
export interface Viewport {
  /** May run past ±180°. */
  readonly region: Region;
  /** Degrees of latitude that one pixel spans. */
  readonly pixelSize: number;
}

/** With interpolation, nodes this far apart look sharp. */
const PIXELS_PER_NODE = 2.5;
/** Eight nodes in the shortest half wavelength leave nothing for more nodes to show. */
const MAX_OVERSAMPLING = 8;
/** The smallest texture size that WebGL 2 guarantees. */
const MAX_NODES_A_SIDE = 2048;

/** Steps are 1° times a power of two, so they divide the circle and nodes of all zoom levels coincide. */
function stepAtMost(degrees: number): number {
  return 2 ** Math.floor(Math.log2(degrees));
}

export function globalNodes(step: number): GridNodes {
  return { west: -180, south: -90, stepX: step, stepY: step, columns: 360 / step + 1, rows: 180 / step + 1 };
}

/** Degrees between the nodes of the whole-globe image. */
export function globalStep(maxDegree: number): number {
  return clamp(stepAtMost(180 / Math.max(maxDegree, 1) / 4), 0.25, 1);
}

/** Nodes that cover the view as finely as the screen and the model allow; none if the whole-globe image does. */
export function detailNodes({ region, pixelSize }: Viewport, maxDegree: number): GridNodes | undefined {
  const finest = stepAtMost(180 / Math.max(maxDegree, 1) / MAX_OVERSAMPLING);
  const cover = (low: number, high: number, wanted: number): { first: number; step: number; count: number } => {
    let step = wanted;
    while ((high - low) / step + 3 > MAX_NODES_A_SIDE) step *= 2;
    const first = Math.floor(low / step);
    return { first: first * step, step, count: Math.ceil(high / step) - first + 1 };
  };
  const y = cover(region.south, region.north, Math.max(finest, stepAtMost(pixelSize * PIXELS_PER_NODE)));
  if (y.step >= globalStep(maxDegree)) return undefined;
  // Meridians converge, so near a pole fewer of them give the same spacing on the ground.
  const widestParallel = Math.cos(clamp(0, region.south, region.north) * RADIANS_PER_DEGREE);
  const [west, east] = region.east - region.west >= 360 ? [-180, 180] : [region.west, region.east];
  const x = cover(west, east, Math.min(1, stepAtMost(y.step / widestParallel)));
  return { west: x.first, south: y.first, stepX: x.step, stepY: y.step, columns: x.count, rows: y.count };
}
