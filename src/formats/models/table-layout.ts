/** Tells tables of `degree order C S` from other tables of numbers, and finds their header and column order. */
import { leadingNumbers, numbersOf, wordsOf } from "./number-words.ts";

/** A PDS label may stand above the table. */
const MOST_TITLE_LINES = 500;
/** Enough to reach order 1 in a table of degree 2190 that is sorted by order. */
const SAMPLE_ROWS = 2300;
/** Long enough to pass the end of two degrees, which rows of coordinates do not imitate. */
const RUN_LENGTH = 8;

/** Column names, in the standard order, once signs and blanks are dropped. */
const COLUMN_NAMES = [
  /^(n|l|deg|degree)$/,
  /^(m|ord|order)$/,
  /^[cg](bar)?([nl]m)?$/,
  /^[sh](bar)?([nl]m)?$/,
  /^(s|d|e|sig|sigma|std|err|error)[cg]([nl]m)?$|^[cg]([nl]m)?(sig|sigma|std|err|error)$/,
  /^(s|d|e|sig|sigma|std|err|error)[sh]([nl]m)?$|^[sh]([nl]m)?(sig|sigma|std|err|error)$/,
];

export interface TableLayout {
  /** The lines above the first record. */
  readonly titles: readonly string[];
  /** Of the last of those that starts with a number. */
  readonly header: readonly number[];
  readonly headerLine: number;
  /** Where degree, order, C, S and the sigmas stand, unless in that order. */
  readonly columns?: readonly number[];
  /** The first records, in the standard order. NaN stands for a word that is no number. */
  readonly rows: readonly number[][];
  /** Whether degrees and orders count up as only a series's do. */
  readonly isSeries: boolean;
}

export const reorder = (numbers: number[], columns?: readonly number[]): number[] =>
  columns ? numbers.map((number, column) => numbers[columns[column] ?? column] ?? number) : numbers;

function namedColumns(line: string): number[] | undefined {
  const text = line
    .toLowerCase()
    .replace(/^\s*[#%]+/, "")
    .replace(/\b(sigma|sig|std) +/g, "$1");
  const names = wordsOf(text).map((word) => word.replace(/[^a-z]/g, ""));
  const columns = COLUMN_NAMES.slice(0, names.length).map((name) => names.findIndex((word) => name.test(word)));
  return [4, 6].includes(names.length) && !columns.includes(-1) ? columns : undefined;
}

/** 2 0, 2 1, 2 2, 3 0 and so on. */
function countsByDegree(rows: readonly number[][]): boolean {
  let [length, degreesEnded] = [0, 0];
  return rows.some((row, i) => {
    const [degree, order] = rows[i - 1] ?? [];
    const isNext = order < degree ? row[0] === degree && row[1] === order + 1 : row[0] === degree + 1 && row[1] === 0;
    const follows = isNext && row.length >= (row[1] === 0 ? 3 : 4);
    length = follows ? length + 1 : 1;
    degreesEnded = follows ? degreesEnded + Number(row[1] === 0) : 0;
    return length >= RUN_LENGTH && (degreesEnded >= 2 || (degreesEnded === 1 && row[0] <= 5));
  });
}

/** 2 0, 3 0, 4 0, then 2 1, 3 1, 4 1, then 2 2, 3 2, 4 2, then 3 3: the later orders start on the diagonal. */
function countsByOrder(rows: readonly number[][]): boolean {
  const isPossible = rows.slice(0, -1).every(([degree, order]) => order <= degree);
  const starts = rows.filter(([, order], i) => i > 0 && order === rows[i - 1][1] + 1);
  const rises = rows.every(([degree, order], i) => i === 0 || order !== rows[i - 1][1] || degree > rows[i - 1][0]);
  const onDiagonal = starts.every(
    ([degree, order, , s]) => degree === Math.max(order, starts[0][0]) && s !== undefined,
  );
  return isPossible && rises && onDiagonal && starts.length >= 3 && starts[0][0] <= 2;
}

/** A series starts at order 0, unless that record is missing. A header of constants such as `1.0, 1.0` is no record. */
function isFirstRecord(line: string, columns?: readonly number[]): boolean {
  const numbers = reorder(numbersOf(line), columns);
  const [degree, order] = numbers;
  const isLowDegree = degree <= 2 && (order === 1 || order === degree) && /^\s*\d[\s,;]/.test(line);
  return numbers.length >= 3 && Number.isInteger(degree) && degree >= 0 && (order === 0 || isLowDegree);
}

function layoutWith(head: readonly string[], columns?: readonly number[]): TableLayout | undefined {
  const start = head.slice(0, MOST_TITLE_LINES).findIndex((line) => isFirstRecord(line, columns));
  if (start < 0) return undefined;
  const titles = head.slice(0, start);
  const headerLine = titles.findLastIndex((line) => leadingNumbers(line).length > 0) + 1;
  const rows = head
    .slice(start, start + SAMPLE_ROWS)
    .map((line) => reorder(numbersOf(line), columns))
    .filter((row) => row.length > 0);
  const header = leadingNumbers(titles[headerLine - 1] ?? "");
  return { titles, header, headerLine, columns, rows, isSeries: countsByDegree(rows) || countsByOrder(rows) };
}

/** Undefined where no line could be a first record. */
export function tableLayout(head: readonly string[]): TableLayout | undefined {
  const named = head.slice(0, MOST_TITLE_LINES).map(namedColumns).find(Boolean);
  if (named) return layoutWith(head, named.every((column, place) => column === place) ? undefined : named);
  const standard = layoutWith(head);
  if (standard?.isSeries) return standard;
  const orderFirst = layoutWith(head, [1, 0]);
  return orderFirst?.isSeries ? orderFirst : standard;
}
