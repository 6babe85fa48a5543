/** Brings grids in degrees onto the plane of the sources. */
import { nodeExtent } from "../../data/extent.ts";
import { columnX, type GridNodes, type Region, rowY } from "../../data/grid.ts";
import type { Points } from "../../data/stations.ts";
import type { GridContent } from "../../formats/format.ts";
import { checkGridSize } from "../../formats/grids/raster.ts";
import { InputError } from "../../numerics/errors.ts";
import { sampleGrid } from "../../project/compute/study/ground.ts";
import {
  createProjection,
  metresPerDegree,
  type Projection,
  scaleWarnings,
  suggestCrs,
} from "../../survey/projection.ts";
import type { Run } from "../run.ts";

export type Sampler = (easting: number, northing: number) => number;

/** Points along each side of a region, whose image may bulge. */
const OUTLINE_POINTS = 16;

/**
 * That of --crs, or else of the grids read so far.
 *
 * @param need - why it is needed, as a sentence without its full stop
 * @param region - in degrees, to suggest a system
 */
export function projectionOf(run: Run, need: string, region?: Region): Projection {
  if (run.crs) return createProjection(run.crs);
  const example = region ? suggestCrs(region) : "EPSG:32719";
  throw new InputError(
    `${need}. Name the sources' map projection, such as --crs ${/ /.test(example) ? `"${example}"` : example}.`,
  );
}

export function projectPoints({ x, y, z }: Points, { toMetres }: Projection): Points {
  const [easting, northing] = [new Float64Array(x.length), new Float64Array(x.length)];
  for (let i = 0; i < x.length; i++) [easting[i], northing[i]] = toMetres(x[i], y[i]);
  return { x: easting, y: northing, z };
}

/** A system that a file merely names may be one that is not built in, and nothing can then be said. */
export function warnOfScale(run: Run, region: Region, crs = run.crs): void {
  try {
    for (const warning of crs ? scaleWarnings(createProjection(crs), region) : []) run.warn(warning);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

export function regionAround(points: readonly (readonly [number, number])[]): Region {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  return { west: Math.min(...xs), east: Math.max(...xs), south: Math.min(...ys), north: Math.max(...ys) };
}

export function convertRegion({ west, east, south, north }: Region, convert: Projection["toMetres"]): Region {
  const outline = Array.from({ length: OUTLINE_POINTS + 1 }, (_, index) => {
    const [x, y] = [
      west + ((east - west) * index) / OUTLINE_POINTS,
      south + ((north - south) * index) / OUTLINE_POINTS,
    ];
    return [convert(x, south), convert(x, north), convert(west, y), convert(east, y)];
  });
  return regionAround(outline.flat());
}

export const mayBeDegrees = ({ west, east, south, north }: Region): boolean =>
  west >= -180 && east <= 360 && south >= -90 && north <= 90;

/** Cells in metres that cover a grid in degrees, and are about as large as its own. */
export function projectCells(path: string, nodes: GridNodes, projection: Projection): GridNodes {
  const { west, east, south, north } = nodeExtent(nodes);
  const [halfX, halfY] = [nodes.stepX / 2, nodes.stepY / 2];
  const edges = {
    west: west - halfX,
    east: east + halfX,
    south: Math.max(south - halfY, -90),
    north: Math.min(north + halfY, 90),
  };
  const covered = convertRegion(edges, projection.toMetres);
  const [perLongitude, perLatitude] = metresPerDegree((south + north) / 2);
  const [stepX, stepY] = [perLongitude * nodes.stepX, perLatitude * nodes.stepY].map((step) =>
    Number(step.toPrecision(2)),
  );
  const [firstColumn, firstRow] = [Math.ceil(covered.west / stepX), Math.ceil(covered.south / stepY)];
  const columns = Math.floor(covered.east / stepX) - firstColumn + 1;
  const rows = Math.floor(covered.north / stepY) - firstRow + 1;
  checkGridSize(`${path}, once projected`, columns, rows);
  return { west: firstColumn * stepX, south: firstRow * stepY, stepX, stepY, columns, rows };
}

/** NaN in gaps and outside the grid. */
export function samplerOf(run: Run, path: string, { grid, frame }: GridContent): Sampler {
  if (frame !== "geographic") return (x, y) => sampleGrid(grid, "local", x, y);
  const { toDegrees } = projectionOf(run, `${path} is a grid in degrees`, nodeExtent(grid));
  return (x, y) => sampleGrid(grid, frame, ...toDegrees(x, y));
}

export function sampleCells(cells: GridNodes, sample: Sampler): Float64Array {
  const { columns, rows } = cells;
  return new Float64Array(columns * rows).map((_, cell) =>
    sample(columnX(cells, cell % columns), rowY(cells, Math.floor(cell / columns))),
  );
}
