/** What tables of prisms and of tesseroids share: rows of six bounds, then properties. */
import type { Content, LineReader, Reading } from "../format.ts";
import { previewOf } from "../points/column-choices.ts";
import { filledWidth, isNumber } from "../points/point-layout.ts";
import { tableRows } from "../points/table-rows.ts";
import { DecimalMarks } from "../text/decimal-marks.ts";
import { type LineScanner, quote } from "../text/line-scanner.ts";
import { ANGLES, BOUNDS, COMPONENTS, type PrismColumn } from "./prism-columns.ts";
import type { PrismLayout } from "./prism-layout.ts";
import { DENSEST } from "./voxel-units.ts";

export interface BlockTable {
  /** The six bounds first, in their order. */
  readonly columns: readonly PrismColumn[];
  /** Row by row, in SI units and degrees. */
  readonly values: readonly number[];
}

export interface BlockKind {
  readonly noun: "prism" | "tesseroid";
  /** Those that it may have, and the units that it knows, for messages. */
  readonly properties: string;
  readonly units: string;
  columnsOf(labels: readonly string[], units?: readonly string[]): PrismColumn[];
  /** What is wrong with the four sides that start at `values[at]`. `named` gives one's label and text. */
  faultOfSides(values: readonly number[], at: number, named: (bound: number) => string): string | undefined;
  content(table: BlockTable, warnings: string[]): Content;
}

const MAX_BLOCKS = 20_000_000;

function checkedColumns(kind: BlockKind, reading: Reading, layout: PrismLayout, units?: string[]): PrismColumn[] {
  const columns = kind.columnsOf(layout.labels, units);
  const fail = (cause: string): never => reading.scanner.fail(cause, layout.headerLine ?? layout.skippedLines + 1);
  const find = (role: string): PrismColumn | undefined => columns.find((column) => column.role === role);
  for (const column of columns) {
    const { label, role, unit, factor } = column;
    const first = find(role) as PrismColumn;
    if (first !== column) fail(`${quote(first.label)} and ${quote(label)} name the same column. Rename one.`);
    if (!factor) fail(`the unit ${quote(unit)} of ${quote(label)} is not known. Use ${kind.units}.`);
  }
  for (const group of [BOUNDS, COMPONENTS, ANGLES]) {
    const missing = group.filter((role) => !find(role));
    if (missing.length > 0 && (group === BOUNDS || missing.length < group.length)) {
      const plural = kind.noun.replace(/^./, (letter) => letter.toUpperCase());
      fail(`no column is named ${missing.join(" or ")}. ${plural}s need all of ${group.join(", ")}.`);
    }
  }
  if (find(COMPONENTS[0]) && find(ANGLES[0])) fail("the magnetisation is given by components and by angles. Keep one.");
  if (columns.length === BOUNDS.length) fail(`the ${kind.noun}s have no property. Add a column of ${kind.properties}.`);
  return [...BOUNDS.flatMap((role) => find(role) ?? []), ...columns.filter(({ role }) => !BOUNDS.includes(role))];
}

/** Those columns' values, block by block. */
export function gather({ columns, values }: BlockTable, roles: readonly string[]): Float64Array | undefined {
  const places = roles.map((role) => columns.findIndex((column) => column.role === role));
  if (places[0] < 0) return undefined;
  const { length } = places;
  return new Float64Array((length * values.length) / columns.length).map(
    (_, at) => values[Math.floor(at / length) * columns.length + places[at % length]],
  );
}

export function densitiesOf(table: BlockTable): { density?: Float64Array; depthTerms?: Float64Array[] } {
  const { columns, values } = table;
  const degree = Math.max(...columns.map(({ role }) => Number(/^density(\d*)$/.exec(role)?.[1] ?? -1)));
  const [density, ...depthTerms] = Array.from(
    { length: degree + 1 },
    (_, k) => gather(table, [`density${k || ""}`]) ?? new Float64Array(values.length / columns.length),
  );
  return { density, depthTerms: degree > 0 ? depthTerms : undefined };
}

function doubts({ labels }: PrismLayout, { columns, values }: BlockTable): string[] {
  const found: string[] = [];
  const unread = labels.filter((label, at) => /[^_]/.test(label) && !columns.some(({ index }) => index === at));
  if (unread.length > 0) found.push(`These columns are not used: ${unread.map(quote).join(", ")}.`);
  const density = gather({ columns, values }, ["density"]);
  const isSmall = density?.some(Boolean) && density.every((value) => Math.abs(value) < DENSEST / 5);
  if (isSmall && !columns.find(({ role }) => role === "density")?.unit) {
    found.push('The densities are small, but are read as kg/m³. If they are not, name the column "density (g/cm3)".');
  }
  if (/z/i.test(columns[4].label) && values.every((value, at) => at % columns.length !== 4 || value >= 0)) {
    found.push("z is read as height, positive up. If it is depth, name the columns depth_top and depth_bottom.");
  }
  return found;
}

export function readBlocks(kind: BlockKind, reading: Reading, layout: PrismLayout): LineReader {
  const { scanner, head, choices, warnings } = reading;
  const marks = new DecimalMarks(scanner, layout.separator, previewOf(head, layout), choices.decimal);
  const values: number[] = [];
  let columns = checkedColumns(kind, reading, layout);

  function readRow(cells: string[], line: LineScanner): void {
    const start = values.length;
    if (start === 0 && !cells.some(isNumber) && kind.columnsOf(layout.labels, cells)[0].factor) {
      columns = checkedColumns(kind, reading, layout, cells);
      return;
    }
    if (cells.length < layout.width || filledWidth(cells) > layout.width) {
      line.fail(
        `the row has ${cells.length} cells, but the table has ${layout.width} columns. Check its separators and decimal marks.`,
      );
    }
    if (start === MAX_BLOCKS * columns.length) line.fail(`the limit is ${MAX_BLOCKS} ${kind.noun}s. Split the file.`);
    for (const { index, label, factor = 1 } of columns) {
      const value = marks.parse(cells[index]);
      if (Number.isNaN(value))
        line.fail(`${label} is ${cells[index] ? quote(cells[index]) : "empty"}, but must be a plain decimal number.`);
      values.push(value * factor);
    }
    const named = (bound: number): string => `${columns[bound].label} (${cells[columns[bound].index]})`;
    const fault = kind.faultOfSides(values, start, named);
    if (fault) line.fail(fault);
    if (values[start + 4] > values[start + 5]) {
      line.fail(`${named(4)} lies above ${named(5)}. Heights are positive up: swap them, or negate depths.`);
    }
  }

  const rows = tableRows(reading, layout, readRow);

  function finish(): Content {
    rows.finish();
    marks.finish();
    if (values.length === 0)
      scanner.fail(`the table has a header but no ${kind.noun}s. Add a row for each ${kind.noun}.`);
    warnings.push(...doubts(layout, { columns, values }));
    return kind.content({ columns, values }, warnings);
  }

  return { readLine: rows.readLine, finish };
}
