import type { Grid } from "../data/grid.ts";
import { formatDecimal } from "./text/decimal.ts";

/** A grid as ESRI ASCII text, a row at a time. Values read back exactly. */
export function* esriAsciiChunks({ west, south, stepX, stepY, columns, rows, values }: Grid): Iterable<string> {
  let noData = -99999;
  while (values.includes(noData)) noData = 10 * noData - 9;
  // dx and dy are GDAL's extension for cells that are not square.
  const steps = stepX === stepY ? `cellsize ${stepX}` : `dx ${stepX}\ndy ${stepY}`;
  yield `ncols ${columns}\nnrows ${rows}\nxllcenter ${west}\nyllcenter ${south}\n${steps}\nNODATA_value ${noData}\n`;
  const format = (value: number): string => formatDecimal(Number.isFinite(value) ? value : noData);
  for (let row = rows - 1; row >= 0; row--) {
    yield `${Array.from(values.subarray(row * columns, (row + 1) * columns), format).join(" ")}\n`;
  }
}
