import { blur2, max } from "d3";
import type { FieldImage } from "../../project/compute/field-image.ts";
import { globalNodes } from "../../project/evaluation/view-grid.ts";
import { mapNodes, type Raster, sampleRaster } from "../../project/geography.ts";

const NODES = globalNodes(2);

/** The field's broad shape, from −1 to 1. The globe's mesh can follow this; the rest is left to shading. */
export function broadShape(image: FieldImage): Raster {
  const { columns, rows } = NODES;
  const values = mapNodes(NODES, (lon, lat) => sampleRaster(image, lon, lat));
  blur2({ data: values, width: columns, height: rows }, 1);
  for (let row = 0; row < rows; row++) {
    const parallel = values.subarray(row * columns, (row + 1) * columns);
    // The blur knows nothing of the date line and the poles, and the surface must close at both.
    if (row === 0 || row === rows - 1) parallel.fill(parallel.reduce((sum, value) => sum + value) / columns);
    else parallel[0] = parallel[columns - 1] = (parallel[0] + parallel[columns - 1]) / 2;
  }
  const peak = max(values, Math.abs) || 1;
  return { nodes: NODES, values: values.map((value) => value / peak) };
}
