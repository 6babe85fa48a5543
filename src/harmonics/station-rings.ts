/** Arranges stations as the engines want them. A row is a parallel of a grid, or a single point. */
import { type GridNodes, NODE_TOLERANCE, rowY } from "../data/grid.ts";
import { isLevelGrid, type LevelGrid, type Points, type Stations } from "../data/stations.ts";
import type { HarmonicJob, RegularLongitudes, Rings } from "../engine/jobs.ts";
import { type Ellipsoid, type Geocentric, toGeocentric } from "../geodesy/ellipsoid.ts";
import { InputError } from "../numerics/errors.ts";

export interface StationRings extends Pick<HarmonicJob, "longitudes"> {
  /** One for each row. */
  readonly places: readonly Geocentric[];
  readonly columns: number;
  /** For a series of that reference radius; without one, for a function on the sphere. */
  readonly ringsFor: (radius?: number) => Rings;
}

/** Radians. Rows that miss each other's mirror image by less, a rounding error, share a recurrence. */
const MIRROR_TOLERANCE = 2e-15;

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

/** Rows given by their geocentric places, with the same longitudes on each or one longitude each. */
export function arrangeRows(
  places: readonly Geocentric[],
  longitudes: RegularLongitudes | ArrayLike<number>,
): StationRings {
  const isGrid = "step" in longitudes;
  // This rises from the equator to the pole, and resolves both ends.
  const keys = places.map(({ sinLatitude, cosLatitude }) => Math.abs(sinLatitude) - cosLatitude);
  const sorted = Int32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);
  const ringRows: number[] = [];
  const rows: number[] = [];
  for (let i = 0; i < sorted.length; i++) {
    const [row, next] = [sorted[i], sorted[i + 1]];
    const isNorthern = places[row].sinLatitude >= 0;
    const isMirrored =
      isGrid && keys[next] - keys[row] < MIRROR_TOLERANCE && isNorthern !== places[next].sinLatitude >= 0;
    const mirror = isMirrored ? sorted[++i] : -1;
    ringRows.push(row);
    if (isNorthern) rows.push(row, mirror);
    else rows.push(mirror, row);
  }

  const forRings = (value: (row: number) => number): Float64Array => Float64Array.from(ringRows, value);
  return {
    places,
    columns: isGrid ? longitudes.count : 1,
    longitudes: isGrid ? longitudes : forRings((row) => longitudes[row]),
    ringsFor: (radius) => ({
      sinLatitude: forRings((row) => Math.abs(places[row].sinLatitude)),
      cosLatitude: forRings((row) => places[row].cosLatitude),
      radiusRatio: forRings((row) => (radius ? radius / places[row].radius : 1)),
      rows: Int32Array.from(rows),
    }),
  };
}

export function placeAt(ellipsoid: Ellipsoid, latitude: number, height: number): Geocentric {
  if (height < -ellipsoid.semiMajorAxis / 2) {
    throw new InputError(`A height of ${height} m is deep inside the body. Heights are in metres, positive up.`);
  }
  return toGeocentric(ellipsoid, latitude, height);
}

/** Geodetic, for each row. */
export function rowLatitudes(stations: Stations): Float64Array {
  return isLevelGrid(stations) ? gridLatitudes(stations) : pointLatitudes(stations);
}

export function gridLongitudes({ west, stepX, columns }: GridNodes): RegularLongitudes {
  return { first: west, step: stepX, count: columns };
}

export function arrangeStations(stations: Stations, ellipsoid: Ellipsoid): StationRings {
  const isGrid = isLevelGrid(stations);
  const places = Array.from(rowLatitudes(stations), (latitude, row) =>
    placeAt(ellipsoid, latitude, isGrid ? stations.height : stations.z[row]),
  );
  return arrangeRows(places, isGrid ? gridLongitudes(stations) : stations.x);
}
