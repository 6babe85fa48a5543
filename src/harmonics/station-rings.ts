/** Arranges stations as the engines want them. A row is a parallel of a grid, or a single point. */
import { NODE_TOLERANCE, rowY } from "../data/grid.ts";
import { isLevelGrid, type LevelGrid, type Points, type Stations } from "../data/stations.ts";
import type { HarmonicJob } from "../engine/jobs.ts";
import { type Ellipsoid, type Geocentric, toGeocentric } from "../geodesy/ellipsoid.ts";
import { InputError } from "../numerics/errors.ts";

export interface StationRings extends Pick<HarmonicJob, "rings" | "longitudes"> {
  /** One for each row. */
  readonly places: readonly Geocentric[];
  readonly columns: number;
}

/** Degrees. Rows that miss each other's mirror image by less, a rounding error, share a recurrence. */
const MIRROR_TOLERANCE = 1e-13;

function gridLatitudes(grid: LevelGrid): Float64Array {
  const latitudes = Float64Array.from({ length: grid.rows }, (_, row) => rowY(grid, row));
  const [south, north] = [latitudes[0], latitudes[grid.rows - 1]];
  if (Math.max(-south, north) > 90 + NODE_TOLERANCE * grid.stepY) {
    throw new InputError(
      `The grid runs from latitude ${south}° to ${north}°, beyond a pole. Regions are given as W/E/S/N.`,
    );
  }
  return latitudes.map((latitude) => Math.max(-90, Math.min(90, latitude)));
}

function pointLatitudes({ x, y }: Points): Float64Array {
  const latitudes = Float64Array.from(y);
  const point = latitudes.findIndex((latitude) => Math.abs(latitude) > 90);
  if (point < 0) return latitudes;
  throw new InputError(
    `Point ${point + 1} (${x[point]}, ${y[point]}) has a latitude beyond ±90°. Give longitude, then latitude, in degrees.`,
  );
}

export function arrangeStations(stations: Stations, ellipsoid: Ellipsoid, referenceRadius: number): StationRings {
  const isGrid = isLevelGrid(stations);
  const latitudes = isGrid ? gridLatitudes(stations) : pointLatitudes(stations);
  const places = Array.from(latitudes, (latitude, row) => {
    const height = isGrid ? stations.height : stations.z[row];
    if (height < -ellipsoid.semiMajorAxis / 2) {
      throw new InputError(`A height of ${height} m is deep inside the body. Heights are in metres, positive up.`);
    }
    return toGeocentric(ellipsoid, latitude, height);
  });

  const sorted = Int32Array.from(latitudes.keys()).sort(
    (a, b) =>
      Math.abs(places[a].sinLatitude) -
      places[a].cosLatitude -
      (Math.abs(places[b].sinLatitude) - places[b].cosLatitude),
  );
  const ringRows: number[] = [];
  const rows: number[] = [];
  for (let i = 0; i < sorted.length; i++) {
    const row = sorted[i];
    const isMirrored = isGrid && Math.abs(latitudes[row] + latitudes[sorted[i + 1]]) < MIRROR_TOLERANCE;
    const mirror = isMirrored ? sorted[++i] : -1;
    ringRows.push(row);
    if (latitudes[row] >= 0) rows.push(row, mirror);
    else rows.push(mirror, row);
  }

  const forRings = (value: (row: number) => number): Float64Array => Float64Array.from(ringRows, value);
  return {
    places,
    columns: isGrid ? stations.columns : 1,
    rings: {
      sinLatitude: forRings((row) => Math.abs(places[row].sinLatitude)),
      cosLatitude: forRings((row) => places[row].cosLatitude),
      radiusRatio: forRings((row) => referenceRadius / places[row].radius),
      rows: Int32Array.from(rows),
    },
    longitudes: isGrid
      ? { first: stations.west, step: stations.stepX, count: stations.columns }
      : forRings((row) => stations.x[row]),
  };
}
