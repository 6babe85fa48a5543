/** Prisms in delimited text: six bounds, then densities, a susceptibility or a magnetisation. */
import { toComponents } from "../../data/magnetism.ts";
import type { Prisms } from "../../data/sources.ts";
import type { Content, LineReader, Reading, TextFormat } from "../format.ts";
import { previewOf } from "../points/column-choices.ts";
import { filledWidth, isNumber } from "../points/point-layout.ts";
import { tableRows } from "../points/table-rows.ts";
import { DecimalMarks } from "../text/decimal-marks.ts";
import { type LineScanner, quote } from "../text/line-scanner.ts";
import { ANGLES, BOUNDS, COMPONENTS, type PrismColumn, prismColumns } from "./prism-columns.ts";
import { isPrismTable, type PrismLayout, settlePrismLayout } from "./prism-layout.ts";
import { DENSEST } from "./voxel-units.ts";

const MAX_PRISMS = 20_000_000;
/** A prism this many times taller than wide is more likely in mixed units. */
const NEEDLE = 200;
const PROPERTIES = "density, susceptibility, or mag_e, mag_n and mag_u";

/** With the six bounds first, in their order. */
function checkedColumns({ scanner }: Reading, layout: PrismLayout, units?: readonly string[]): PrismColumn[] {
  const columns = prismColumns(layout.labels, units);
  const fail = (cause: string): never => scanner.fail(cause, layout.headerLine ?? layout.skippedLines + 1);
  const find = (role: string): PrismColumn | undefined => columns.find((column) => column.role === role);
  for (const column of columns) {
    const { label, role, unit, factor } = column;
    const first = find(role) as PrismColumn;
    if (first !== column) fail(`${quote(first.label)} and ${quote(label)} name the same column. Rename one.`);
    if (!factor)
      fail(`the unit ${quote(unit)} of ${quote(label)} is not known. Use m, km, ft, kg/m³, g/cm³, SI or A/m.`);
  }
  for (const group of [BOUNDS, COMPONENTS, ANGLES]) {
    const missing = group.filter((role) => !find(role));
    if (missing.length > 0 && (group === BOUNDS || missing.length < group.length)) {
      fail(`no column is named ${missing.join(" or ")}. Prisms need all of ${group.join(", ")}.`);
    }
  }
  if (find(COMPONENTS[0]) && find(ANGLES[0])) fail("the magnetisation is given by components and by angles. Keep one.");
  if (columns.length === BOUNDS.length) fail(`the prisms have no property. Add a column of ${PROPERTIES}.`);
  return [...BOUNDS.flatMap((role) => find(role) ?? []), ...columns.filter(({ role }) => !BOUNDS.includes(role))];
}

function prismsOf(columns: readonly PrismColumn[], table: readonly number[]): Prisms {
  const count = table.length / columns.length;
  const gather = (roles: readonly string[]): Float64Array | undefined => {
    const places = roles.map((role) => columns.findIndex((column) => column.role === role));
    if (places[0] < 0) return undefined;
    const { length } = places;
    return new Float64Array(length * count).map(
      (_, at) => table[Math.floor(at / length) * columns.length + places[at % length]],
    );
  };
  const degree = Math.max(...columns.map(({ role }) => Number(/^density(\d*)$/.exec(role)?.[1] ?? -1)));
  const [density, ...depthTerms] = Array.from(
    { length: degree + 1 },
    (_, k) => gather([`density${k || ""}`]) ?? new Float64Array(count),
  );
  const angles = gather(ANGLES);
  for (let at = 0; angles && at < angles.length; at += 3) {
    angles.set(toComponents({ intensity: angles[at], inclination: angles[at + 1], declination: angles[at + 2] }), at);
  }
  return {
    kind: "prisms",
    bounds: gather(BOUNDS) as Float64Array,
    density,
    depthTerms: degree > 0 ? depthTerms : undefined,
    susceptibility: gather(["susceptibility"]),
    remanence: gather(COMPONENTS) ?? angles,
  };
}

function doubts({ labels }: PrismLayout, columns: readonly PrismColumn[], { bounds, density }: Prisms): string[] {
  const found: string[] = [];
  const unread = labels.filter((label, at) => /[^_]/.test(label) && !columns.some(({ index }) => index === at));
  if (unread.length > 0) found.push(`These columns are not used: ${unread.map(quote).join(", ")}.`);
  const isSmall = density?.some(Boolean) && density.every((value) => Math.abs(value) < DENSEST / 5);
  if (isSmall && !columns.find(({ role }) => role === "density")?.unit) {
    found.push('The densities are small, but are read as kg/m³. If they are not, name the column "density (g/cm3)".');
  }
  if (/z/i.test(columns[4].label) && bounds.every((value, at) => at % 6 !== 4 || value >= 0)) {
    found.push("z is read as height, positive up. If it is depth, name the columns depth_top and depth_bottom.");
  }
  const [west, east, south, north, bottom, top] = bounds;
  const isSmallPlace = bounds.every((value, at) => at % 6 > 3 || Math.abs(value) <= 360);
  if (isSmallPlace && top - bottom > NEEDLE * Math.max(east - west, north - south)) {
    found.push("The sides look like degrees or kilometres, but are read as metres.");
  }
  return found;
}

function open(reading: Reading): LineReader {
  const { scanner, head, choices, warnings } = reading;
  const layout = settlePrismLayout(reading);
  const marks = new DecimalMarks(scanner, layout.separator, previewOf(head, layout), choices.decimal);
  const table: number[] = [];
  let columns = checkedColumns(reading, layout);

  function readRow(cells: string[], line: LineScanner): void {
    const start = table.length;
    if (start === 0 && !cells.some(isNumber) && prismColumns(layout.labels, cells)[0].factor) {
      columns = checkedColumns(reading, layout, cells);
      return;
    }
    if (cells.length < layout.width || filledWidth(cells) > layout.width) {
      line.fail(
        `the row has ${cells.length} cells, but the table has ${layout.width} columns. Check its separators and decimal marks.`,
      );
    }
    if (start === MAX_PRISMS * columns.length) line.fail(`the limit is ${MAX_PRISMS} prisms. Split the file.`);
    for (const { index, label, factor = 1 } of columns) {
      const value = marks.parse(cells[index]);
      if (Number.isNaN(value))
        line.fail(`${label} is ${cells[index] ? quote(cells[index]) : "empty"}, but must be a plain decimal number.`);
      table.push(value * factor);
    }
    for (const low of [0, 2, 4]) {
      if (table[start + low] <= table[start + low + 1]) continue;
      const [one, other] = [columns[low], columns[low + 1]].map(({ label, index }) => `${label} (${cells[index]})`);
      line.fail(
        low < 4
          ? `${one} lies beyond ${other}. Swap them.`
          : `${one} lies above ${other}. Heights are positive up: swap them, or negate depths.`,
      );
    }
  }

  const rows = tableRows(reading, layout, readRow);

  function finish(): Content {
    rows.finish();
    marks.finish();
    if (table.length === 0) scanner.fail("the table has a header but no prisms. Add a row for each prism.");
    const prisms = prismsOf(columns, table);
    warnings.push(...doubts(layout, columns, prisms));
    return { kind: "prisms", prisms };
  }

  return { readLine: rows.readLine, finish };
}

export const prismTable: TextFormat = {
  name: "prism-table",
  description: "table of prisms",
  recognises: isPrismTable,
  open,
};
