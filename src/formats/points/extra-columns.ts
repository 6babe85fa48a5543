/** Gathers the columns of a point table that are no coordinates. */
import type { ExtraColumn, Reading } from "../format.ts";
import { parseGrouped } from "../text/cells.ts";
import { formatDecimal, parseDecimal } from "../text/decimal.ts";
import { type LineScanner, quote } from "../text/line-scanner.ts";
import type { Column } from "./point-columns.ts";
import { isNumber, type PointLayout } from "./point-layout.ts";

/** What follows x, y and z in UBC's observation files. */
const UBC_LABELS = ["value", "uncertainty"];

/** From the line in which Plumbline's own CSV states them. */
function statedUnits(head: readonly string[]): Map<string, string> {
  const line = head.find((text) => text.startsWith("# Units: ")) ?? "";
  return new Map([...line.matchAll(/(\S+) \[(.*?)\]/g)].map(([, name, unit]) => [name, unit]));
}

/** A column of numbers with decimal commas gets points. Text, and numbers that need no change, stay as written. */
function withDecimalPoints(cells: string[], mark?: "." | ","): string[] {
  const hasComma = (cell: string): boolean => cell.includes(",");
  const isPlainComma = (cell: string): boolean => hasComma(cell) && !/,\d{3}(?!\d)/.test(cell);
  if (!cells.some(hasComma) || (mark ?? (cells.some(isPlainComma) ? "," : ".")) === ".") return cells;
  return cells.map((cell) => {
    const value = parseGrouped(cell, ",");
    if (Number.isNaN(value)) return cell;
    const swapped = cell.replaceAll(".", "").replace(",", ".");
    return parseDecimal(swapped) === value ? swapped : formatDecimal(value);
  });
}

export class ExtraColumns {
  private readonly reading: Reading;
  private readonly width: number;
  private readonly columns: { index: number; label: string; cells: string[] }[] = [];
  private hasMetAccents = false;

  constructor(reading: Reading, { header, width, statedCount }: PointLayout, coordinates: readonly Column[]) {
    this.reading = reading;
    this.width = width;
    for (let index = 0; index < width; index++) {
      if (coordinates.some((column) => column.index === index)) continue;
      const label = header?.labels[index] || (!header && statedCount && width <= 5 && UBC_LABELS[index - 3]);
      this.columns.push({ index, label: label || `column_${index + 1}`, cells: [] });
    }
  }

  /** @param row - if it has too many cells, they are the words of a name between blanks */
  add(row: string[], line: LineScanner): void {
    if (row.length > this.width && row.at(-1)) {
      const at = this.columns.find(({ index }) => !isNumber(row[index]))?.index ?? this.width - 1;
      const words = row.length - this.width + 1;
      row.splice(at, words, row.slice(at, at + words).join(" "));
    }
    for (const { index, cells } of this.columns) {
      cells.push(row[index] ?? "");
      if (!this.hasMetAccents && /[^\0-\x7f]/.test(row[index] ?? "")) this.checkEncoding(row[index], line);
    }
  }

  /** @param mark - the table's decimal mark, if its coordinates tell */
  finish(mark?: "." | ","): ExtraColumn[] | undefined {
    const units = statedUnits(this.reading.head);
    const finished = this.columns.map(({ label, cells }) => ({
      label,
      cells: withDecimalPoints(cells, mark),
      unit: units.get(label),
    }));
    return finished.length > 0 ? finished : undefined;
  }

  private checkEncoding(cell: string, line: LineScanner): void {
    this.hasMetAccents = true;
    if (line.isUnicode()) return;
    this.reading.warnings.push(
      `The text is not Unicode, and is read as windows-1252. If ${quote(cell)} on line ${line.lineNumber} is misspelt, name the code page (--encoding).`,
    );
  }
}
