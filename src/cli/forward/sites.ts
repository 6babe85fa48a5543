/** Where `forward` computes: the stations as they are written, and the same on the sources' plane. */
import { type Command, Option } from "commander";
import { nodeExtent } from "../../data/extent.ts";
import { nodesInRegion, type Region } from "../../data/grid.ts";
import type { MagneticVector } from "../../data/magnetism.ts";
import { isLevelGrid, type LevelGrid, type Points, pickStations, type Stations } from "../../data/stations.ts";
import type { Frame } from "../../formats/format.ts";
import { checkGridSize } from "../../formats/grids/raster.ts";
import { type DrapedGrid, rangeOf } from "../../formats/results/provenance.ts";
import { InputError } from "../../numerics/errors.ts";
import { createProjection, type Projection } from "../../survey/projection.ts";
import type { Run } from "../run.ts";
import { addWhereOptions, type OpenFrame, stepValue, type WhereOptions } from "../where.ts";
import { convertRegion, mayBeDegrees, projectionOf, projectPoints, samplerOf } from "./plane.ts";
import { noteCrs, readSourceGrid, toMetres } from "./source-grid.ts";

export interface SiteOptions extends WhereOptions {
  /** The step, in degrees. */
  readonly geographicGrid?: number;
  readonly drape?: string;
  readonly crs?: string;
}

export interface Sites {
  /** As the output gives them. */
  readonly written: Points | DrapedGrid;
  readonly frame: Frame;
  /** In metres. */
  readonly stations: Stations;
  /** Where `stations` leaves some of `written` out: the place of each among them. */
  readonly places?: Int32Array;
  /** As the stations' file states it. */
  readonly ambient?: MagneticVector;
}

export function crsValue(text: string): string {
  createProjection(text);
  return text.trim().replace(/^(epsg[ :]*)?(?=\d+$)/i, "EPSG:");
}

export function addSiteOptions(command: Command, open?: OpenFrame): Command {
  const inDegrees = new Option(
    "--geographic-grid <step>",
    "a grid in degrees (0.25, 15m, 30s), with --region in degrees",
  );
  const drape = new Option("--drape <file>", "a grid of heights; --height is then the clearance above it");
  return addWhereOptions(command, "local", open)
    .addOption(inDegrees.argParser(stepValue("geographic")).conflicts(["points", "grid"]))
    .addOption(drape.conflicts("points"))
    .option(
      "--crs <system>",
      'of the metres, for whatever is in degrees: EPSG:32719, "UTM 19S", a PROJ string or WKT',
      crsValue,
    );
}

export function stationRegion(stations: Stations): Region {
  if (isLevelGrid(stations)) return nodeExtent(stations);
  const [[west, east], [south, north]] = [stations.x, stations.y].map(rangeOf);
  return { west, east, south, north };
}

async function pointSites(run: Run, path: string): Promise<Sites> {
  const { points, frame: stated, extra, crs, ambient } = await run.read(path, "points", { frame: "local" });
  const region = stationRegion(points);
  run.extraColumns = extra;
  if (stated === "geographic") {
    const projection = projectionOf(
      run,
      `${path} gives lon,lat,height, but this command needs easting,northing,upward`,
      region,
    );
    return { written: points, frame: stated, stations: projectPoints(points, projection) };
  }
  if (run.crs && mayBeDegrees(region)) {
    run.warn(
      `${path}: the positions are read as metres. If they are degrees, name the columns lon and lat (--columns).`,
    );
  }
  noteCrs(run, path, crs);
  return { written: points, frame: "local", stations: points, ambient };
}

/** Whole multiples of the step, around a region in metres. */
function degreesAround(region: Region, step: number, { toDegrees }: Projection): Region {
  const [middle] = toDegrees((region.west + region.east) / 2, (region.south + region.north) / 2);
  const { west, east, south, north } = convertRegion(region, (x, y) => {
    const [longitude, latitude] = toDegrees(x, y);
    return [longitude - 360 * Math.round((longitude - middle) / 360), latitude];
  });
  const round = (value: number, how: (steps: number) => number): number => how(value / step) / (1 / step);
  return {
    west: round(west, Math.floor),
    east: round(east, Math.ceil),
    south: round(south, Math.floor),
    north: round(north, Math.ceil),
  };
}

function allNodes(grid: LevelGrid): Points {
  checkGridSize("The grid of stations", grid.columns, grid.rows);
  return pickStations(
    grid,
    new Int32Array(grid.columns * grid.rows).map((_, index) => index),
  );
}

async function gridSites(run: Run, options: SiteOptions, whole: Region): Promise<Sites> {
  const { geographicGrid, grid: step = geographicGrid as number, region, height = 0, drape } = options;
  const surface = drape === undefined ? undefined : await readSourceGrid(run, drape, toMetres);
  if (geographicGrid && region && !mayBeDegrees(region))
    throw new InputError("With --geographic-grid, give --region in degrees.");
  const projection = geographicGrid ? projectionOf(run, "The grid of stations is in degrees", region) : undefined;
  const frame = projection ? "geographic" : "local";
  const level = {
    ...nodesInRegion(region ?? (projection ? degreesAround(whole, step, projection) : whole), step),
    height,
  };
  if (!projection && !surface) return { written: level, frame, stations: level };
  const points = projection ? projectPoints(allNodes(level), projection) : allNodes(level);
  if (!drape || !surface) return { written: level, frame, stations: points };

  return { frame, ...drapedSites(run, drape, level, samplerOf(run, drape, surface), points) };
}

/** @param points - the grid's nodes, where `sample` takes other coordinates than the grid's own */
export function drapedSites(
  run: Run,
  drape: string,
  level: LevelGrid,
  sample: (x: number, y: number) => number,
  points: Points = allNodes(level),
): Omit<Sites, "frame"> {
  const heights = Float64Array.from(points.x, (x, node) => sample(x, points.y[node]) + level.height);
  const places = Int32Array.from(heights.keys()).filter((node) => !Number.isNaN(heights[node]));
  if (places.length === 0) throw new InputError(`${drape} covers none of the grid's nodes. Check --region and --crs.`);
  const left = heights.length - places.length;
  if (left > 0) run.warn(`${drape} has no height at ${left} of ${heights.length} nodes, which are left as gaps.`);
  return { written: { ...level, heights }, stations: pickStations({ ...points, z: heights }, places), places };
}

/** @param whole - the default region, in metres */
export function readSites(run: Run, options: SiteOptions, whole: Region): Promise<Sites> {
  return options.points === undefined ? gridSites(run, options, whole) : pointSites(run, options.points);
}
