import { AmbiguousInput } from "../choices.ts";
import { parseCell, parseGrouped } from "./cells.ts";
import { type LineScanner, quote } from "./line-scanner.ts";

type Mark = "." | ",";

const MAY_BE_THOUSANDS = /^\D?[1-9]\d{0,2},\d{3}$/;
const MARKS = [
  { value: "point", mark: ".", label: "The point: 1,250 is above a thousand" },
  { value: "comma", mark: ",", label: "The comma: 1,250 is one and a quarter" },
] as const;

/** Reads a table's numbers, and watches that a thousands separator is never taken for a decimal mark. */
export class DecimalMarks {
  private readonly scanner: LineScanner;
  private readonly preview: string[][];
  private readonly chosen?: Mark;
  /** The first number that used each mark for its decimals. */
  private readonly uses: Partial<Record<Mark, { cell: string; lineNumber: number }>> = {};
  private isCommaDecimal: boolean;

  /** @param choice - the user's: "point" or "comma" */
  constructor(scanner: LineScanner, separator: string, preview: string[][], choice?: string) {
    this.scanner = scanner;
    this.preview = preview;
    this.chosen = MARKS.find(({ value }) => value === choice)?.mark;
    // Spreadsheets separate with semicolons just where the comma is the decimal mark.
    this.isCommaDecimal = separator === ";";
  }

  /** Whether it is settled that decimals start with a point. */
  get isPoint(): boolean {
    return this.chosen ? this.chosen === "." : this.uses["."] !== undefined;
  }

  /** NaN if the cell is no number. */
  parse(cell: string): number {
    if (this.chosen) return parseGrouped(cell, this.chosen);
    const [point, comma] = [cell.lastIndexOf("."), cell.lastIndexOf(",")];
    if (point === comma) return parseCell(cell);
    const last: Mark = point > comma ? "." : ",";
    // A mark that comes twice sets off thousands, and so the other is the decimal one.
    const mark = cell.indexOf(last) === Math.max(point, comma) ? last : last === "." ? "," : ".";
    const value = parseGrouped(cell, mark);
    if (!Number.isNaN(value)) this.note(cell, mark);
    return value;
  }

  /** Once all coordinates are read: the mark of the table's other numbers. Undefined if nothing tells. */
  finish(): Mark | undefined {
    const comma = this.uses[","];
    if (comma && !this.isCommaDecimal) {
      this.ask(`the comma in ${quote(comma.cell)} may mark decimals or thousands.`, comma.lineNumber);
    }
    return this.chosen ?? (this.uses["."] ? "." : this.isCommaDecimal ? "," : undefined);
  }

  private note(cell: string, mark: Mark): void {
    const { uses, scanner } = this;
    uses[mark] ??= { cell, lineNumber: scanner.lineNumber };
    if (mark === ",") this.isCommaDecimal ||= !MAY_BE_THOUSANDS.test(cell);
    if (!uses["."] || !uses[","]) return;
    const both = [uses["."], uses[","]].map((use) => `${quote(use.cell)} on line ${use.lineNumber}`).join(" and ");
    this.ask(`${both} disagree on the decimal mark.`, scanner.lineNumber);
  }

  private ask(cause: string, lineNumber: number): never {
    const choices = MARKS.map(({ value, label }) => ({ value, label }));
    const question = { option: "decimal", prompt: "Which mark starts the decimals?", choices } as const;
    throw new AmbiguousInput(`${this.scanner.place(lineNumber)}: ${cause}`, question, this.preview);
  }
}
