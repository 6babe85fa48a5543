/** Positions in delimited text, under a header that names the coordinates or in the order x, y, z. */
import type { Content, LineReader, Reading, TextFormat } from "../format.ts";
import { BLANKS, isComment, parseCell, splitCells } from "../text/cells.ts";
import { DecimalMarks } from "../text/decimal-marks.ts";
import { type LineScanner, quote } from "../text/line-scanner.ts";
import { type Axis, type Column, plainUnit, unitFactor } from "./point-columns.ts";
import { findPointLayout, holdsPoint, type PointLayout } from "./point-layout.ts";

const AXES: readonly Axis[] = ["x", "y", "z"];
const MAX_POINTS = 50_000_000;
/** A quoted cell may hold line breaks; one longer than this has lost its closing quote. */
const MAX_LINES_IN_ROW = 100;

/** The columns of x, y and, if there is one, z. */
function chooseColumns({ header, width }: PointLayout, { scanner, warnings }: Reading): Column[] {
  if (!header) {
    const meaning = width === 2 ? "and height 0" : "then height";
    const rest = width > 3 ? `, and the other ${width - 3} are not used` : "";
    warnings.push(`No header: the columns are read as longitude or easting, latitude or northing, ${meaning}${rest}.`);
    return AXES.slice(0, width).map((_, index) => ({ index, label: `column ${index + 1}`, unit: "" }));
  }
  const { candidates, labels, lineNumber } = header;
  for (const [first, second] of Object.values(candidates)) {
    if (second)
      scanner.fail(
        `${quote(first.label)} and ${quote(second.label)} name the same coordinate. Rename one.`,
        lineNumber,
      );
  }
  const columns = AXES.flatMap((axis) => candidates[axis]);
  if (columns.length === 2) {
    const others = labels.filter((label, index) => label && columns.every((column) => column.index !== index));
    const hint = others.length > 0 ? ` If one of ${others.map(quote).join(", ")} is the height, name it "height".` : "";
    warnings.push(`No height column: all heights are 0.${hint}`);
  } else if (header.isAboveSeaLevel && header.frame === "geographic") {
    warnings.push(`${quote(columns[2].label)} is above sea level, but is used as height above the ellipsoid.`);
  }
  return columns;
}

function open(reading: Reading): LineReader {
  const { scanner } = reading;
  const layout = findPointLayout(reading.head, reading.frame) as PointLayout;
  const { separator, skippedLines, width, header } = layout;
  const frame = header?.frame;
  const columns = chooseColumns(layout, reading);
  const factorOf = (unit: string, axis: number): number | undefined => unitFactor(unit, AXES[axis], frame);
  let factors = columns.map(
    ({ label, unit }, axis) =>
      factorOf(unit, axis) ??
      scanner.fail(`the unit of ${quote(label)} is not known. Use degrees, m, km or ft.`, header?.lineNumber),
  );
  // Between blanks, a name of several words adds cells: harmless only after the coordinates.
  const allowsMoreCells =
    separator === BLANKS && width > columns.length && columns.every(({ index }) => index < columns.length);
  const coordinates: number[][] = [[], [], []];
  const marks = new DecimalMarks(scanner, separator);
  const hiddenRows: number[] = [];
  let openRow: string[] = [];

  function takeAsUnits(cells: string[]): boolean {
    const units = columns.map(({ index }) => plainUnit(cells[index] ?? ""));
    const found = units.map(factorOf).filter((factor) => factor !== undefined);
    if (found.length < columns.length || columns.every(({ index }) => !cells[index])) return false;
    factors = found.map((factor, axis) => (units[axis] ? factor : factors[axis]));
    return true;
  }

  function readRow(cells: string[], line: LineScanner): void {
    if (!cells.some(Boolean) || (coordinates[0].length === 0 && header && takeAsUnits(cells))) return;
    if (cells.length < width || (!allowsMoreCells && cells.findLastIndex(Boolean) >= width)) {
      const expected = header ? `the header on line ${header.lineNumber}` : "the first row";
      line.fail(
        `the row has ${cells.length} cells, but ${expected} has ${width}. Check its separators and decimal marks.`,
      );
    }
    if (coordinates[0].length === MAX_POINTS) line.fail(`the limit is ${MAX_POINTS} points. Split the file.`);
    columns.forEach(({ index, label }, axis) => {
      const cell = cells[index];
      const value = parseCell(cell) * factors[axis];
      if (Number.isNaN(value))
        line.fail(`${label} is ${cell ? quote(cell) : "empty"}, but must be a plain decimal number.`);
      if (frame === "geographic" && axis < 2 && Math.abs(value) > [360, 90][axis]) {
        line.fail(`${label} is ${cell}, beyond ±${[360, 90][axis]}°. Check the columns' names and units.`);
      }
      marks.note(cell);
      coordinates[axis].push(value);
    });
  }

  return {
    readLine(line: LineScanner): void {
      if (line.lineNumber <= skippedLines) return;
      const text = line.peekText();
      if (openRow.length === 0 && (isComment(text) || text.trim() === "" || text === "\x1a")) {
        // A station may be named "#12".
        if (/^\s*\S\w/.test(text) && holdsPoint(text, layout)) hiddenRows.push(line.lineNumber);
        return;
      }
      openRow.push(text);
      const cells = splitCells(openRow.join("\n"), separator);
      if (cells) {
        openRow = [];
        readRow(cells, line);
      } else if (openRow.length > MAX_LINES_IN_ROW) this.finish();
    },
    finish(): Content {
      if (openRow.length > 0)
        scanner.fail("a quote is never closed. Close or remove it.", scanner.lineNumber - openRow.length + 1);
      if (coordinates[0].length === 0) scanner.fail("the table has a header but no points. Add a row for each point.");
      marks.checkUnambiguous();
      if (hiddenRows.length > 0) {
        reading.warnings.push(
          `Rows that start as comments are skipped: ${hiddenRows.length}, from line ${hiddenRows[0]} on.`,
        );
      }
      const [x, y, z] = coordinates.map((values) => Float64Array.from(values));
      return { kind: "points", points: { x, y, z: columns.length > 2 ? z : new Float64Array(x.length) }, frame };
    },
  };
}

export const pointTable: TextFormat = {
  name: "point-table",
  description: "table of points",
  recognises: (head) => findPointLayout(head) !== undefined,
  open,
};
