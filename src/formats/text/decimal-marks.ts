import { type LineScanner, quote } from "./line-scanner.ts";

const MAY_BE_THOUSANDS = /^\D?[1-9]\d{0,2},\d{3}$/;
const ADVICE = "Save the numbers with one decimal mark and no thousands separator.";

/** Watches a table's numbers so that a thousands separator is never read as a decimal mark. */
export class DecimalMarks {
  private readonly scanner: LineScanner;
  private point?: { cell: string; lineNumber: number };
  private comma?: { cell: string; lineNumber: number };
  private isCommaDecimal: boolean;

  constructor(scanner: LineScanner, separator: string) {
    this.scanner = scanner;
    // Spreadsheets separate with semicolons just where the comma is the decimal mark.
    this.isCommaDecimal = separator === ";";
  }

  note(cell: string): void {
    const { lineNumber } = this.scanner;
    if (cell.includes(",")) {
      this.comma ??= { cell, lineNumber };
      this.isCommaDecimal ||= !MAY_BE_THOUSANDS.test(cell);
    } else if (cell.includes(".")) this.point ??= { cell, lineNumber };
    if (this.comma && this.point) {
      const both = [this.point, this.comma].map((use) => `${quote(use.cell)} on line ${use.lineNumber}`).join(" and ");
      this.scanner.fail(`${both} disagree on the decimal mark. ${ADVICE}`);
    }
  }

  checkUnambiguous(): void {
    if (!this.comma || this.isCommaDecimal) return;
    const { cell, lineNumber } = this.comma;
    this.scanner.fail(`the comma in ${quote(cell)} may mark decimals or thousands. Use a decimal point.`, lineNumber);
  }
}
