/** Global relief at 15′, averaged from NOAA's ETOPO5. */
import { existsSync, readFileSync } from "node:fs";
import { NetCDFReader } from "netcdfjs";
import { type Grid, nodesInRegion } from "../../src/data/grid.ts";
import { RADIANS_PER_DEGREE } from "../../src/geodesy/units.ts";
import { installDebianPackage } from "../setup/debian.mjs";

/** ETOPO5's nodes lie 5′ apart, from 0°E eastwards and from the south pole northwards. */
const NODES_PER_DEGREE = 12;
const COLUMNS = 360 * NODES_PER_DEGREE;
const ROWS = 180 * NODES_PER_DEGREE + 1;

export const GLOBAL_NODES = nodesInRegion({ west: -180, east: 180, south: -90, north: 90 }, 0.25);

/** Heights above sea level, m. */
export function readEtopo5(): Float64Array {
  const path = process.env.PLUMBLINE_ETOPO5 ?? "/usr/share/ferret-vis/data/etopo5.cdf";
  if (!existsSync(path)) installDebianPackage("ferret-datasets");
  if (!existsSync(path)) {
    throw new Error(`${path} is missing. Install Debian's ferret-datasets, or set PLUMBLINE_ETOPO5 to its etopo5.cdf.`);
  }
  const heights = Float64Array.from(new NetCDFReader(readFileSync(path)).getDataVariable("ROSE") as number[]);
  if (heights.length !== COLUMNS * ROWS) throw new Error(`${path} is not a grid of ${COLUMNS} × ${ROWS} heights.`);
  return heights;
}

/**
 * Area-weighted means about each of `GLOBAL_NODES`. At a pole that area is a cap, the same for every longitude.
 *
 * @param reach - ETOPO5 nodes taken on each side: 1 for a 15′ cell
 */
export function blockMeans(etopo5: Float64Array, reach: number): Grid {
  const { columns, rows, stepX } = GLOBAL_NODES;
  const stride = stepX * NODES_PER_DEGREE;
  const sinOfEdge = (row: number): number =>
    Math.sin((Math.min(Math.max(row, 0), ROWS - 1) / NODES_PER_DEGREE - 90) * RADIANS_PER_DEGREE);
  const values = new Float64Array(columns * rows);
  for (let row = 0; row < rows; row++) {
    const means = values.subarray(row * columns, (row + 1) * columns);
    let area = 0;
    for (let fine = Math.max(row * stride - reach, 0); fine <= Math.min(row * stride + reach, ROWS - 1); fine++) {
      const weight = sinOfEdge(fine + 0.5) - sinOfEdge(fine - 0.5);
      area += weight * (2 * reach + 1);
      for (let column = 0; column < columns; column++) {
        for (let offset = -reach; offset <= reach; offset++) {
          means[column] += weight * etopo5[fine * COLUMNS + ((column * stride + offset + COLUMNS / 2) % COLUMNS)];
        }
      }
    }
    means.set(means.map((sum) => sum / area));
    if (row === 0 || row === rows - 1) means.fill(means.subarray(1).reduce((a, b) => a + b) / (columns - 1));
  }
  return { ...GLOBAL_NODES, values };
}

/** In whole metres. */
export function topography(etopo5: Float64Array): Grid {
  const means = blockMeans(etopo5, 1);
  return { ...means, values: means.values.map((height) => Math.round(height) || 0) };
}
