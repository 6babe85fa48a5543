import type { FieldResult } from "../data/field.ts";
import { columnX, rowY } from "../data/grid.ts";
import { isLevelGrid, type Stations } from "../data/stations.ts";
import type { ExtraColumn, Frame } from "./format.ts";
import { formatDecimal, parseDecimal } from "./text/decimal.ts";

const COORDINATES: Record<Frame, { names: string[]; units: string[] }> = {
  geographic: { names: ["lon", "lat", "height"], units: ["degrees", "degrees", "m"] },
  local: { names: ["easting", "northing", "upward"], units: ["m", "m", "m"] },
};
const POINTS_PER_CHUNK = 2000;

/** Text from a file's header must neither start a row nor, in a spreadsheet, a cell with a formula. */
export function csvComment(text: string): string {
  return `# ${text.replace(/\p{Cc}+/gu, " ").replace(/([,;]"?)(?=[=+@-])/g, "$1 ")}\n`;
}

/** A user's text as one cell, with an apostrophe before what a spreadsheet would run as a formula. */
function textCell(text: string): string {
  if (!Number.isNaN(parseDecimal(text))) return text;
  // Spreadsheets in many countries split at semicolons and tabs, whatever the quotes.
  const safe = text.replace(/(^|[;\t\r\n])(?=[\s"]*[=+@-][^;])/g, "$1'");
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** The labels of passed columns, with "input_" before any that is taken. */
function freeLabels(extra: readonly ExtraColumn[], names: readonly string[]): string[] {
  const taken = new Set(names);
  return extra.map(({ label }) => {
    let free = label;
    while (taken.has(free.toLowerCase())) free = `input_${free}`;
    taken.add(free.toLowerCase());
    return textCell(free);
  });
}

function header({ fields, conventions, warnings }: FieldResult, frame: Frame, extra: readonly ExtraColumn[]): string {
  const names = [...COORDINATES[frame].names, ...fields.map(({ name }) => name)];
  const units = [...COORDINATES[frame].units, ...fields.map(({ unit }) => unit)];
  const notes = [
    ...Object.entries(conventions).map(([label, text]) => `${label}: ${text}`),
    `Units: ${names.map((name, column) => `${name} [${units[column]}]`).join(" ")}`,
    ...warnings.map((warning) => `Warning: ${warning}`),
  ];
  return `${notes.map(csvComment).join("")}${[...names, ...freeLabels(extra, names)].join(",")}\n`;
}

/**
 * A result as CSV, in pieces: `#` lines with the conventions, a header, then values that read back exactly.
 * Points keep their order; a grid runs west to east, in rows from north to south.
 *
 * @param extra - columns of the points' table, which follow the quantities
 */
export function* csvChunks(
  stations: Stations,
  result: FieldResult,
  frame: Frame,
  extra: readonly ExtraColumn[] = [],
): Iterable<string> {
  yield header(result, frame, extra);
  const record = (position: string, station: number): string => {
    let text = position;
    for (const { values } of result.fields) text += `,${formatDecimal(values[station])}`;
    for (const { cells } of extra) text += `,${textCell(cells[station])}`;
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
