import { columnX, type GridNodes, rowY } from "./grid.ts";

/** Scattered positions: longitude, geodetic latitude (degrees) and height, or easting, northing and upward (m). */
export interface Points {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  /** m, positive up. */
  readonly z: ArrayLike<number>;
}

/** A grid of positions at one height. */
export interface LevelGrid extends GridNodes {
  /** m, positive up. */
  readonly height: number;
}

/** Where a field is computed. */
export type Stations = Points | LevelGrid;

export function isLevelGrid(stations: Stations): stations is LevelGrid {
  return "columns" in stations;
}

export function stationCount(stations: Stations): number {
  return isLevelGrid(stations) ? stations.columns * stations.rows : stations.x.length;
}

/** Whether any station is off height 0. */
export function hasHeights(stations: Stations): boolean {
  return isLevelGrid(stations) ? stations.height !== 0 : Array.prototype.some.call(stations.z, Boolean);
}

/** The stations with the given indices, as points. */
export function pickStations(stations: Stations, indices: ArrayLike<number>): Points {
  const pick = (value: (index: number) => number): Float64Array => Float64Array.from(indices, value);
  if (!isLevelGrid(stations)) {
    return { x: pick((i) => stations.x[i]), y: pick((i) => stations.y[i]), z: pick((i) => stations.z[i]) };
  }
  return {
    x: pick((i) => columnX(stations, i % stations.columns)),
    y: pick((i) => rowY(stations, Math.floor(i / stations.columns))),
    z: pick(() => stations.height),
  };
}

export function asPoints(stations: Stations): Points {
  if (!isLevelGrid(stations)) return stations;
  const { columns, rows, height } = stations;
  const eastings = new Float64Array(columns).map((_, column) => columnX(stations, column));
  const [x, y] = [new Float64Array(columns * rows), new Float64Array(columns * rows)];
  for (let row = 0; row < rows; row++) {
    x.set(eastings, row * columns);
    y.fill(rowY(stations, row), row * columns, (row + 1) * columns);
  }
  return { x, y, z: new Float64Array(columns * rows).fill(height) };
}
