import { blur, blur2, max } from "d3";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { mapNodes, type Raster, sampleRaster } from "../geography.ts";

const NODES = { west: -180, south: -90, stepX: 2, stepY: 2, columns: 180, rows: 91 };

/** The field's broad shape, from −1 to 1. The globe's mesh can follow this; the rest is left to shading. */
export function broadShape(image: Raster): Raster {
  const { columns, rows, south, stepY } = NODES;
  const values = mapNodes(NODES, (lon, lat) => sampleRaster(image, lon, lat));
  blur2({ data: values, width: columns, height: rows }, 0, 1);
  for (let row = 0; row < rows; row++) {
    const parallel = values.subarray(row * columns, (row + 1) * columns);
    const radius = 1 / Math.cos((south + row * stepY) * RADIANS_PER_DEGREE);
    // Three turns in a row let the blur run on over the date line. At a pole the surface must close.
    const turns = [...parallel, ...parallel, ...parallel];
    if (radius < columns) parallel.set(Array.from(blur(turns, radius)).slice(columns, 2 * columns));
    else parallel.fill(parallel.reduce((sum, value) => sum + value) / columns);
  }
  const peak = max(values, Math.abs) || 1;
  return { nodes: NODES, values: values.map((value) => value / peak) };
}
