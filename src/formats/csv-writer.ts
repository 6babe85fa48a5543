import type { FieldResult } from "../data/field.ts";
import { columnX, rowY } from "../data/grid.ts";
import type { Points } from "../data/stations.ts";
import type { ExtraColumn, Frame } from "./format.ts";
import type { Bytes } from "./results/encode.ts";
import type { DrapedGrid } from "./results/provenance.ts";
import { parseDecimal } from "./text/decimal.ts";
import { pieceOf, TextBytes } from "./text/text-bytes.ts";

const COORDINATES: Record<Frame, { names: string[]; units: string[] }> = {
  geographic: { names: ["lon", "lat", "height"], units: ["degrees", "degrees", "m"] },
  local: { names: ["easting", "northing", "upward"], units: ["m", "m", "m"] },
};
const COMMA = 44;
const NEWLINE = 10;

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
  stations: Points | DrapedGrid,
  result: FieldResult,
  frame: Frame,
  extra: readonly ExtraColumn[] = [],
): Iterable<Bytes> {
  const out = new TextBytes();
  out.addText(header(result, frame, extra));
  const columns = result.fields.map(({ values }) => values);
  const endRecord = (station: number): void => {
    for (let i = 0; i < columns.length; i++) out.addNumber(columns[i][station], COMMA);
    for (const { cells } of extra) out.addText(`,${textCell(cells[station])}`);
    out.addByte(NEWLINE);
  };
  if ("columns" in stations) {
    const { heights } = stations;
    const xs = Array.from({ length: stations.columns }, (_, column) => pieceOf(`${columnX(stations, column)}`));
    for (let row = stations.rows - 1; row >= 0; row--) {
      const rest = pieceOf(`,${rowY(stations, row)}${heights ? "" : `,${stations.height}`}`);
      for (let column = 0; column < xs.length; column++) {
        out.addPiece(xs[column]);
        out.addPiece(rest);
        if (heights) out.addNumber(heights[row * xs.length + column], COMMA);
        endRecord(row * xs.length + column);
      }
      if (out.isFull) yield out.take();
    }
  } else {
    const { x, y, z } = stations;
    for (let point = 0; point < x.length; point++) {
      out.addNumber(x[point]);
      out.addNumber(y[point], COMMA);
      out.addNumber(z[point], COMMA);
      endRecord(point);
      if (out.isFull) yield out.take();
    }
  }
  yield out.take();
}
