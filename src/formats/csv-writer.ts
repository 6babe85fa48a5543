import type { FieldResult } from "../data/field.ts";
import { columnX, rowY } from "../data/grid.ts";
import { isLevelGrid, type Stations } from "../data/stations.ts";
import type { Frame } from "./format.ts";
import { formatDecimal } from "./text/decimal.ts";

const COORDINATES: Record<Frame, { names: string[]; units: string[] }> = {
  geographic: { names: ["lon", "lat", "height"], units: ["degrees", "degrees", "m"] },
  local: { names: ["easting", "northing", "upward"], units: ["m", "m", "m"] },
};
const POINTS_PER_CHUNK = 2000;

/** Text from a file's header must neither start a row nor, in a spreadsheet, a cell with a formula. */
function comment(text: string): string {
  return `# ${text.replace(/\p{Cc}+/gu, " ").replace(/([,;]"?)(?=[=+@-])/g, "$1 ")}\n`;
}

function header({ fields, conventions, warnings }: FieldResult, frame: Frame): string {
  const names = [...COORDINATES[frame].names, ...fields.map(({ name }) => name)];
  const units = [...COORDINATES[frame].units, ...fields.map(({ unit }) => unit)];
  const notes = [
    ...Object.entries(conventions).map(([label, text]) => `${label}: ${text}`),
    `Units: ${names.map((name, column) => `${name} [${units[column]}]`).join(" ")}`,
    ...warnings.map((warning) => `Warning: ${warning}`),
  ];
  return `${notes.map(comment).join("")}${names.join(",")}\n`;
}

/**
 * A result as CSV, in pieces: `#` lines with the conventions, a header, then values that read back exactly.
 * Points keep their order; a grid runs west to east, in rows from north to south.
 */
export function* csvChunks(stations: Stations, result: FieldResult, frame: Frame): Iterable<string> {
  yield header(result, frame);
  const record = (position: string, station: number): string => {
    let text = position;
    for (const { values } of result.fields) text += `,${formatDecimal(values[station])}`;
    return `${text}\n`;
  };
  if (isLevelGrid(stations)) {
    const xs = Array.from({ length: stations.columns }, (_, column) => String(columnX(stations, column)));
    for (let row = stations.rows - 1; row >= 0; row--) {
      const rest = `,${rowY(stations, row)},${stations.height}`;
      yield xs.map((x, column) => record(x + rest, row * stations.columns + column)).join("");
    }
    return;
  }
  const { x, y, z } = stations;
  for (let start = 0; start < x.length; start += POINTS_PER_CHUNK) {
    let text = "";
    for (let i = start; i < Math.min(start + POINTS_PER_CHUNK, x.length); i++)
      text += record(`${x[i]},${y[i]},${z[i]}`, i);
    yield text;
  }
}
