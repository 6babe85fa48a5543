/** A study's region and cells, and the section line within them. */
import type { Region } from "../../data/grid.ts";
import type { Frame } from "../../formats/format.ts";
import { InputError } from "../../numerics/errors.ts";
import { longitudeNear, regionCentre } from "../geography.ts";
import { contains, type Position, type StudyGeometry } from "./frame.ts";

export const MAX_CELLS = 512;
/** Arcminutes or metres. */
export const CELL_SIZES: Record<Frame, readonly number[]> = {
  geographic: [0.25, 0.5, 1, 2, 3, 5, 7.5, 10, 15, 20, 30, 60],
  local: [0.1, 1, 10, 100, 1000, 10_000].flatMap((decade) => [1, 2, 2.5, 5].map((step) => step * decade)),
};
/** A new study stays within this many cells a side, which keeps a drag live on the CPU too. */
const USUAL_CELLS = 128;
/** Degrees. Beyond these limits a flat frame is no model of the body. */
const MAX_SPAN = 60;
const MAX_LATITUDE = 85;

type Area = Pick<StudyGeometry, "frame" | "region">;
type Line = { readonly start: Position; readonly end: Position };

/** The finest offered cell size that covers a region with at most `cells` a side. */
export function finestCellSize({ frame, region: { west, east, south, north } }: Area, cells = MAX_CELLS): number {
  const span = (frame === "geographic" ? 60 : 1) * Math.max(east - west, north - south);
  return CELL_SIZES[frame].find((size) => Math.round(span / size) <= cells) ?? span / cells;
}

function checkDegrees(asked: Region): Region {
  const { west, south, north } = asked;
  const east = asked.east < west ? asked.east + 360 : asked.east;
  if (!(north > south && east > west)) {
    throw new InputError("A region's north must exceed its south, and its east must differ from its west.");
  }
  if (Math.max(east - west, north - south) > MAX_SPAN || Math.max(north, -south) > MAX_LATITUDE) {
    throw new InputError(
      `Layers are computed in a flat frame, so a region may span at most ${MAX_SPAN}° and reach ${MAX_LATITUDE}° of latitude. Choose a smaller one.`,
    );
  }
  return { west, east, south, north };
}

function checkMetres({ west, east, south, north }: Region): Region {
  if (north > south && east > west && Number.isFinite(east - west + north - south)) return { west, east, south, north };
  throw new InputError("A region's north must exceed its south, and its east its west.");
}

/** Checks a region, and takes coarser cells than were asked for if there would be too many. */
export function fitCells(
  { frame, crs }: Pick<StudyGeometry, "frame" | "crs">,
  asked: Region,
  askedCellSize?: number,
): StudyGeometry {
  const area = { frame, region: frame === "geographic" ? checkDegrees(asked) : checkMetres(asked) };
  const cellSize = Math.max(askedCellSize ?? finestCellSize(area, USUAL_CELLS), finestCellSize(area));
  return { ...area, ...(crs && { crs }), cellSize };
}

export function middleSection({ west, east, south, north }: Region): Line {
  const [y, margin] = [(south + north) / 2, (east - west) / 28];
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
