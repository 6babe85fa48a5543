/** How large a block is drawn. */
import { extent } from "d3";
import type { Region } from "../../../data/grid.ts";
import type { CellValues } from "../../../data/layer.ts";
import type { Range } from "../../colour/colour-scale.ts";
import { roundLength } from "../../map/scale-bar.ts";
import type { SceneImport } from "../maps/scene.ts";

/** Unless the user says otherwise, the block is stretched until it is up to this share of its length tall. */
const USUAL_HEIGHT = 0.42;

export function limitsOf(values: CellValues | ArrayLike<number>): number[] {
  return typeof values === "number" ? [values] : extent(values as Float64Array).filter((limit) => limit !== undefined);
}

/** Along easting, northing and upward. */
export function importLimits(sources: readonly SceneImport[]): number[][] {
  const along = (source: SceneImport, axis: number): Float64Array =>
    "mesh" in source
      ? [source.mesh.x, source.mesh.y, source.mesh.z][axis]
      : source.bounds.filter((_, index) => (index % 6) >> 1 === axis);
  return [0, 1, 2].map((axis) => limitsOf(sources.flatMap((source) => limitsOf(along(source, axis)))));
}

/** The region, widened to hold these eastings and northings. */
export function widened(region: Region, [eastings, northings]: readonly number[][]): Region {
  const [west, east] = limitsOf([region.west, region.east, ...eastings]);
  const [south, north] = limitsOf([region.south, region.north, ...northings]);
  return { west, east, south, north };
}

export function longerSide({ west, east, south, north }: Region): number {
  return Math.max(east - west, north - south);
}

export function usualExaggeration(span: number, [low, high]: Range): number {
  return Math.max(1, roundLength((USUAL_HEIGHT * span) / (high - low)));
}
