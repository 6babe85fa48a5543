import type { Reading } from "../format.ts";
import { type LineScanner, quote } from "../text/line-scanner.ts";

const COMMA = 44;

/** The body of a text grid: a known count of numbers, in rows that may wrap. */
export class ValueRows {
  private readonly reading: Reading;
  private readonly columns: number;
  private readonly rows: number;
  private readonly values: Float64Array;
  private count = 0;
  private lines = 0;
  /** Names the first line that is not one whole row. Rows may wrap, so that alone is no fault. */
  private oddLine = "";

  /** @param sample - the body's first lines */
  constructor(reading: Reading, columns: number, rows: number, sample: readonly string[]) {
    [this.reading, this.columns, this.rows] = [reading, columns, rows];
    this.values = new Float64Array(columns * rows);
    // ArcGIS and Surfer write the decimal mark of the computer's locale.
    const has = (mark: string): boolean => sample.some((line) => !/^\s*#/.test(line) && line.includes(mark));
    if (has(",") && !has(".")) reading.scanner.decimalMark = COMMA;
  }

  read(line: LineScanner): void {
    if (line.isFinished()) return;
    const { values, columns, rows, oddLine } = this;
    let count = line.readNumbers(values, this.count);
    for (; !line.isFinished(); count = line.readNumbers(values, count)) {
      if (count === values.length) {
        line.fail(`there are more than the header's ${columns} × ${rows} values${oddLine}. Correct the file.`);
      }
      if (line.skipWord("nan") || line.skipWord("-nan")) values[count++] = Number.NaN;
      else line.fail(`${quote(line.peekWord())} is not a number. Correct it; a gap takes the no-data value.`);
    }
    if (count - this.count !== columns) this.oddLine ||= ` (line ${line.lineNumber} has ${count - this.count})`;
    this.count = count;
    this.lines++;
  }

  finish(): Float64Array {
    const { values, columns, rows, count, oddLine } = this;
    const { scanner, warnings } = this.reading;
    if (count < values.length) {
      scanner.fail(
        `the file ends after ${count} of the header's ${columns} × ${rows} values${oddLine}. If it is cut off, copy it again.`,
      );
    }
    if (oddLine && this.lines === rows) {
      scanner.fail(`the rows do not all have the header's ${columns} values${oddLine}. Correct the file.`);
    }
    if (scanner.isUnterminated) {
      warnings.push(
        `Line ${scanner.lineNumber} has no line break: check that its last value, ${values[count - 1]}, is whole.`,
      );
    }
    return values;
  }
}
