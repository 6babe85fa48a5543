import { nodeExtent } from "../../data/extent.ts";
import type { Region } from "../../data/grid.ts";
import type { ForwardSource } from "../../data/sources.ts";
import { rangeOf } from "../../formats/results/provenance.ts";
import { shapeBounds } from "../../forward/bodies/shapes.ts";
import { regionAround } from "./plane.ts";

function regionOf([west, east]: readonly number[], [south, north]: readonly number[]): Region {
  return { west, east, south, north };
}

const outerCentres = (edges: Float64Array): number[] =>
  [0, edges.length - 2].map((at) => (edges[at] + edges[at + 1]) / 2);

/** Cells give their centres, so that a grid with their step stands above each of them. */
const REGIONS: { [Kind in ForwardSource["kind"]]: (source: Extract<ForwardSource, { kind: Kind }>) => Region } = {
  layers: ({ cells }) => nodeExtent(cells),
  voxels: ({ mesh }) => regionOf(outerCentres(mesh.x), outerCentres(mesh.y)),
  prisms({ bounds }): Region {
    const [x, y] = [0, 1].map((axis) => rangeOf(bounds.filter((_, at) => (at % 6) >> 1 === axis)));
    return regionOf(x, y);
  },
  body: ({ shape }) => shapeBounds(shape),
};

export function sourceRegion(sources: readonly ForwardSource[]): Region {
  const regions = sources.map((source) => (REGIONS[source.kind] as (source: ForwardSource) => Region)(source));
  return regionAround(
    regions.flatMap(({ west, east, south, north }) => [[west, south] as const, [east, north] as const]),
  );
}
