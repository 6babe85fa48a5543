import type { GridNodes, Region } from "../data/grid.ts";

export { nodeExtent } from "../data/extent.ts";

/** Degrees. */
export interface Place {
  readonly lon: number;
  readonly lat: number;
}

export const WHOLE_GLOBE: Region = { west: -180, east: 180, south: -90, north: 90 };

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

/** The same meridian, within half a turn of `centre`. */
export function longitudeNear(lon: number, centre = 0): number {
  return lon - 360 * Math.round((lon - centre) / 360);
}

export function regionCentre({ west, east, south, north }: Region): Place {
  return { lon: (west + east) / 2, lat: (south + north) / 2 };
}

/** Values on nodes of longitude and latitude. */
export interface Raster {
  readonly nodes: GridNodes;
  readonly values: ArrayLike<number>;
}

/** Bilinear interpolation. Beyond the outer nodes it wraps if the raster circles the globe, and else holds their value. */
export function sampleRaster({ nodes, values }: Raster, lon: number, lat: number): number {
  const { west, south, stepX, stepY, columns, rows } = nodes;
  const wraps = Math.abs(columns * stepX - 360) < stepX / 2;
  const free = (longitudeNear(lon, west + ((columns - 1) * stepX) / 2) - west) / stepX;
  const x = wraps ? (free + columns) % columns : clamp(free, 0, columns - 1);
  const y = clamp((lat - south) / stepY, 0, rows - 1);
  const left = Math.floor(x);
  const right = (left + 1) % columns;
  const lower = Math.floor(y);
  const alongRow = (row: number): number => {
    const first = values[row * columns + left];
    return first + (x - left) * (values[row * columns + right] - first);
  };
  const below = alongRow(lower);
  return below + (y - lower) * (alongRow(Math.min(lower + 1, rows - 1)) - below);
}

/** A value for each node, west to east, rows from south to north. */
export function mapNodes(nodes: GridNodes, value: (x: number, y: number) => number): Float64Array {
  const values = new Float64Array(nodes.columns * nodes.rows);
  for (let row = 0, index = 0; row < nodes.rows; row++) {
    const y = nodes.south + row * nodes.stepY;
    for (let column = 0; column < nodes.columns; column++)
      values[index++] = value(nodes.west + column * nodes.stepX, y);
  }
  return values;
}

export function regionContains(region: Region, { lon, lat }: Place): boolean {
  const near = longitudeNear(lon, regionCentre(region).lon);
  return near >= region.west && near <= region.east && lat >= region.south && lat <= region.north;
}
