/** Tells tables of spherical harmonics from other tables of numbers. */
import { parseDecimal } from "./text/decimal.ts";

const SAMPLE_ROWS = 200;
/** Long enough to pass the end of two degrees, which rows of coordinates do not imitate. */
const RUN_LENGTH = 8;

/** The first lines that are neither blank nor comments, as numbers; NaN stands for any other word. */
export function numericRows(head: readonly string[]): number[][] {
  return head
    .filter((line) => /^\s*[^\s#]/.test(line))
    .slice(0, SAMPLE_ROWS)
    .map((line) =>
      line
        .trim()
        .split(/[\s,]+/)
        .map(parseDecimal),
    );
}

/** Whether, somewhere, the first two columns count through degrees and orders: 2 0, 2 1, 2 2, 3 0 and so on. */
export function hasCoefficientRun(rows: readonly number[][]): boolean {
  let length = 0;
  let [degree, order] = [Number.NaN, Number.NaN];
  for (const row of rows) {
    const follows = order < degree ? row[0] === degree && row[1] === order + 1 : row[0] === degree + 1 && row[1] === 0;
    [degree, order] = row;
    length = follows && degree <= 5 && row.length >= (order === 0 ? 3 : 4) ? length + 1 : 1;
    if (length === RUN_LENGTH) return true;
  }
  return false;
}
