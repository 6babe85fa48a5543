/** A terrain grid as each station sees it: by distance and azimuth, whether the grid is in metres or in degrees. */
import type { Grid } from "../../data/grid.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { rangeOf } from "../figures.ts";
import { metresPerDegree } from "../projection.ts";
import type { TerrainGrid } from "../step-context.ts";
import { EARTH_RADIUS } from "./columns.ts";
import { TerrainPyramid } from "./terrain-pyramid.ts";

/** Writes the pyramid's place at an azimuth, given by its sine and cosine. */
export type Circle = (east: number, north: number, place: Float64Array) => void;

export interface TerrainView {
  readonly pyramid: TerrainPyramid;
  /** The terrain's height at the station; NaN where it has none. */
  readonly height: number;
  /** The longer side of a cell there, m. */
  readonly cellSize: number;
  circle(distance: number): Circle;
}

type Coordinates = ArrayLike<number>;

function planeViews(grid: Grid, x: Coordinates, y: Coordinates): (station: number) => TerrainView {
  const pyramid = new TerrainPyramid(grid.values, grid.columns);
  return (station) => {
    const [column, row] = [(x[station] - grid.west) / grid.stepX, (y[station] - grid.south) / grid.stepY];
    return {
      pyramid,
      height: pyramid.height(column, row),
      cellSize: Math.max(grid.stepX, grid.stepY),
      circle: (distance) => (east, north, place) => {
        place[0] = column + (distance * east) / grid.stepX;
        place[1] = row + (distance * north) / grid.stepY;
      },
    };
  };
}

/** The part of a grid within `radius` of the stations, laid out flat across the seam if the grid circles the globe. */
function windowAround(grid: Grid, longitudes: Coordinates, latitudes: Coordinates, radius: number): Grid {
  const { stepX, stepY, columns } = grid;
  const [[west, east], [south, north]] = [rangeOf(longitudes), rangeOf(latitudes)];
  // Twice the radius, so that no block at its rim is cut.
  const reach = (2 * radius) / EARTH_RADIUS / RADIANS_PER_DEGREE;
  const farthest = Math.min(90, Math.max(north, -south) + reach);
  const sideways = Math.min(200, reach / Math.cos(farthest * RADIANS_PER_DEGREE));
  const perTurn = Math.round(360 / stepX);
  const wraps = columns >= perTurn && Math.abs(perTurn * stepX - 360) < stepX / 100;
  const span = (low: number, high: number, count: number, isEndless = false): [first: number, count: number] => {
    const [first, last] = [Math.floor(low) - 1, Math.ceil(high) + 1];
    if (isEndless) return [first, last - first + 1];
    return [Math.max(0, first), Math.max(1, Math.min(count - 1, last) - Math.max(0, first) + 1)];
  };
  const [left, width] = span(
    (west - sideways - grid.west) / stepX,
    (east + sideways - grid.west) / stepX,
    columns,
    wraps,
  );
  const [lowest, rows] = span((south - reach - grid.south) / stepY, (north + reach - grid.south) / stepY, grid.rows);
  const values = new Float64Array(width * rows).map((_, node) => {
    const column = wraps ? (((left + (node % width)) % perTurn) + perTurn) % perTurn : left + (node % width);
    const row = lowest + Math.floor(node / width);
    return column < columns && row < grid.rows ? grid.values[row * columns + column] : Number.NaN;
  });
  return {
    west: grid.west + left * stepX,
    south: grid.south + lowest * stepY,
    stepX,
    stepY,
    columns: width,
    rows,
    values,
  };
}

function sphereViews(
  whole: Grid,
  x: Coordinates,
  latitudes: Coordinates,
  radius: number,
): (station: number) => TerrainView {
  const middle = whole.west + (whole.stepX * (whole.columns - 1)) / 2;
  const longitudes = Float64Array.from(x, (longitude) => longitude - 360 * Math.round((longitude - middle) / 360));
  const { west, south, stepX, stepY, columns, values } = windowAround(whole, longitudes, latitudes, radius);
  const pyramid = new TerrainPyramid(values, columns);
  return (station) => {
    const latitude = latitudes[station] * RADIANS_PER_DEGREE;
    const [sin, cos] = [Math.sin(latitude), Math.cos(latitude)];
    const [column, row] = [(longitudes[station] - west) / stepX, (latitudes[station] - south) / stepY];
    const [ofLongitude, ofLatitude] = metresPerDegree(latitudes[station]);
    // The ellipsoid's two radii at the station turn distances into angles.
    const [eastward, northward] = [(RADIANS_PER_DEGREE * cos) / ofLongitude, RADIANS_PER_DEGREE / ofLatitude];
    return {
      pyramid,
      height: pyramid.height(column, row),
      cellSize: Math.max(stepX * ofLongitude, stepY * ofLatitude),
      circle(distance): Circle {
        const angle = distance * Math.sqrt(eastward * northward);
        const [along, cosAngle] = [(distance * Math.sin(angle)) / angle, Math.cos(angle)];
        return (east, north, place) => {
          const toEast = along * eastward * east;
          const toNorth = along * northward * north;
          const outward = cos * cosAngle - sin * toNorth;
          const fromAxis = Math.sqrt(outward * outward + toEast * toEast);
          const reached = Math.atan2(sin * cosAngle + cos * toNorth, fromAxis);
          place[0] = column + Math.atan2(toEast, outward) / (stepX * RADIANS_PER_DEGREE);
          place[1] = row + (reached - latitude) / (stepY * RADIANS_PER_DEGREE);
        };
      },
    };
  };
}

/** @param x - with `y`, the stations in the grid's own coordinates */
export function terrainViews(
  { grid, isGeographic }: TerrainGrid,
  x: Coordinates,
  y: Coordinates,
  radius: number,
): (station: number) => TerrainView {
  return isGeographic ? sphereViews(grid, x, y, radius) : planeViews(grid, x, y);
}
