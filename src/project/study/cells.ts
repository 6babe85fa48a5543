/** A study's region and cells, and the section line within them. */
import type { Region } from "../../data/grid.ts";
import type { Frame } from "../../formats/format.ts";
import { InputError } from "../../numerics/errors.ts";
import { longitudeNear, regionCentre } from "../geography.ts";
import { contains, hasGreatCircles, type Position, type StudyGeometry } from "./frame.ts";

export const MAX_CELLS = 512;
/** Half a degree round the globe. */
const MAX_SPHERICAL_CELLS = 720;
/** Arcminutes or metres. */
export const CELL_SIZES: Record<Frame, readonly number[]> = {
  geographic: [0.25, 0.5, 1, 2, 3, 5, 7.5, 10, 15, 20, 30, 60, 120, 180, 300],
  local: [0.1, 1, 10, 100, 1000, 10_000].flatMap((decade) => [1, 2, 2.5, 5].map((step) => step * decade)),
};
/** A new study stays within this many cells a side, which keeps a drag live on the CPU too. */
const USUAL_CELLS = 128;
/** Arcminutes. A wide region starts with more cells than that, and no coarser ones than these. */
const COARSEST_USUAL = 60;
/** Degrees. Beyond these limits a flat frame is no model of the body. */
const MAX_SPAN = 60;
const MAX_LATITUDE = 85;
/** Of a local region on a sphere, which shrinks its northern and southern edges by 8% at this width. */
const MAX_METRES = 5e6;

/** Degrees of longitude. */
const LONGEST_USUAL_SECTION = 160;

type Area = Pick<StudyGeometry, "frame" | "region" | "spherical">;
type Line = { readonly start: Position; readonly end: Position };

/** The finest offered cell size that covers a region with at most `cells` a side. */
export function finestCellSize(area: Area, cells = hasGreatCircles(area) ? MAX_SPHERICAL_CELLS : MAX_CELLS): number {
  const { frame, region } = area;
  const { west, east, south, north } = region;
  const span = (frame === "geographic" ? 60 : 1) * Math.max(east - west, north - south);
  return CELL_SIZES[frame].find((size) => Math.round(span / size) <= cells) ?? span / cells;
}

/** Why a flat frame cannot hold the region, if it cannot. */
export function flatLimit({ frame, region: { west, east, south, north } }: Area): string | undefined {
  const isBeyond = Math.max(east - west, north - south) > MAX_SPAN || Math.max(north, -south) > MAX_LATITUDE;
  return frame === "geographic" && isBeyond
    ? `In a flat frame a region may span at most ${MAX_SPAN}° and reach ${MAX_LATITUDE}° of latitude.`
    : undefined;
}

export function fitsFlatFrame(area: Area): boolean {
  return flatLimit(area) === undefined;
}

/** Why the sphere cannot hold the region, if it cannot. */
export function sphereLimit({ frame, region: { west, east, south, north } }: Area): string | undefined {
  return frame === "local" && Math.max(east - west, north - south) > MAX_METRES
    ? `A region in metres may be at most ${MAX_METRES / 1000} km wide on a sphere.`
    : undefined;
}

/** Cut at the poles, and at one whole turn. */
export function withinGlobe({ west, east, south, north }: Region): Region {
  const meridians = east - west >= 360 ? { west: -180, east: 180 } : { west, east };
  return { ...meridians, south: Math.max(south, -90), north: Math.min(north, 90) };
}

function checkDegrees(asked: Region): Region {
  const { west, south, north } = asked;
  const east = asked.east < west ? asked.east + 360 : asked.east;
  if (!(north > south && east > west)) {
    throw new InputError("A region's north must exceed its south, and its east must differ from its west.");
  }
  if (Math.max(north, -south) > 90) {
    throw new InputError("Latitudes end at 90°. A region over a pole reaches to 90° and takes all 360° of longitude.");
  }
  if (east - west > 360) throw new InputError("A region spans at most 360° of longitude.");
  return { west, east, south, north };
}

function checkMetres({ west, east, south, north }: Region): Region {
  if (north > south && east > west && Number.isFinite(east - west + north - south)) return { west, east, south, north };
  throw new InputError("A region's north must exceed its south, and its east its west.");
}

/** Checks a region, and takes coarser cells than were asked for if there would be too many. */
export function fitCells(
  { frame, crs, spherical }: Pick<StudyGeometry, "frame" | "crs" | "spherical">,
  asked: Region,
  askedCellSize?: number,
): StudyGeometry {
  const region = frame === "geographic" ? checkDegrees(asked) : checkMetres(asked);
  const area = { frame, region, ...(spherical && { spherical }) };
  const limit = spherical ? sphereLimit(area) : flatLimit(area);
  if (limit) throw new InputError(`${limit} Choose a smaller one${spherical ? "" : ", or compute on the sphere"}.`);
  const usual = Math.min(finestCellSize(area, USUAL_CELLS), frame === "geographic" ? COARSEST_USUAL : Infinity);
  const cellSize = Math.max(askedCellSize ?? usual, finestCellSize(area));
  return { ...area, ...(crs && { crs }), cellSize };
}

/** From west to east. On the sphere it is the shorter way round, and crosses the pole of a cap. */
export function middleSection(area: Area): Line {
  const { west, east, south, north } = area.region;
  const [y, span] = [(south + north) / 2, east - west];
  if (hasGreatCircles(area) && span > 180 && (north === 90) !== (south === -90) && south * north > 0) {
    const [x, rim] = [(west + east) / 2, north === 90 ? south + (90 - south) / 14 : north - (90 + north) / 14];
    return { start: { x: x - 90, y: rim }, end: { x: x + 90, y: rim } };
  }
  const margin = hasGreatCircles(area) ? Math.max(span / 28, (span - LONGEST_USUAL_SECTION) / 2) : span / 28;
  return { start: { x: west + margin, y }, end: { x: east - margin, y } };
}

/** The same place, in the region's own longitudes. */
export function nearRegion({ frame, region }: Area, { x, y }: Position): Position {
  return { x: frame === "geographic" ? longitudeNear(x, regionCentre(region).lon) : x, y };
}

export function lineWithin(area: Area, line: Line): Line | undefined {
  const [start, end] = [nearRegion(area, line.start), nearRegion(area, line.end)];
  return contains(area.region, start) && contains(area.region, end) ? { start, end } : undefined;
}
