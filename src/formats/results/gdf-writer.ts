/** One quantity on a geographic grid, in the layout of ICGEM's calculation service. */
import type { FieldResult } from "../../data/field.ts";
import { columnX, rowY } from "../../data/grid.ts";
import { formatDecimal } from "../text/decimal.ts";
import { type DrapedGrid, provenance, rangeOf } from "./provenance.ts";

const ICGEM_UNITS: Record<string, string> = { m: "meter", mGal: "mgal", "m²/s²": "m**2/s**2", E: "Eotvos" };

/** Values read back exactly. Rows run from north to south. */
export function* gdfChunks(grid: DrapedGrid, result: FieldResult): Iterable<string> {
  const { columns, rows, stepX, stepY } = grid;
  const [{ name, values, unit: ownUnit }] = result.fields;
  const unit = ICGEM_UNITS[ownUnit] ?? (ownUnit.replaceAll(" ", "*") || "1");
  let gap = 9999999;
  while (values.includes(gap)) gap = 10 * gap + 9;
  const [minvalue, maxvalue] = rangeOf(values);
  const layout = {
    functional: name,
    unit,
    long_lat_unit: "degree",
    latlimit_north: rowY(grid, rows - 1),
    latlimit_south: grid.south,
    longlimit_west: grid.west,
    longlimit_east: columnX(grid, columns - 1),
    ...(stepX === stepY ? { gridstep: stepX } : { gridstep_long: stepX, gridstep_lat: stepY }),
    ...(!grid.heights && { height_over_ell: `${grid.height} m` }),
    latitude_parallels: rows,
    longitude_parallels: columns,
    number_of_gridpoints: columns * rows,
    gapvalue: gap,
    maxvalue: `${maxvalue} ${unit}`,
    minvalue: `${minvalue} ${unit}`,
    grid_format: "long_lat_value",
  };
  const header = { ...Object.fromEntries(provenance(grid, result)), ...layout };
  for (const [keyword, value] of Object.entries(header)) yield `${keyword.padStart(20)}     ${value}\n`;
  const record = (x: string, y: string, value: string): string =>
    `${x.padStart(19)} ${y.padStart(11)} ${value.padStart(24)}\n`;
  yield `\n${record("longitude", "latitude", name)}${record("[deg.]", "[deg.]", `[${unit}]`)}`;
  yield `end_of_head ${"=".repeat(44)}\n`;
  const xs = Array.from({ length: columns }, (_, column) => String(columnX(grid, column)));
  const format = (value: number): string => formatDecimal(Number.isFinite(value) ? value : gap);
  for (let row = rows - 1; row >= 0; row--) {
    const y = String(rowY(grid, row));
    yield xs.map((x, column) => record(x, y, format(values[row * columns + column]))).join("");
  }
}
