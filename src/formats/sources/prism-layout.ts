/** Finds a prism table's separator and columns among its first lines. */
import { InputError } from "../../numerics/errors.ts";
import { AmbiguousInput } from "../choices.ts";
import { numericRows } from "../coefficient-run.ts";
import type { FileContext, Reading } from "../format.ts";
import { previewOf } from "../points/column-choices.ts";
import { filledWidth, findRows, isNumber, isRow, labelRows, type PointLayout } from "../points/point-layout.ts";
import { isComment, splitCells } from "../text/cells.ts";
import { BOUNDS, COMPONENTS, prismColumns } from "./prism-columns.ts";

export interface PrismLayout extends PointLayout {
  readonly labels: readonly string[];
  /** Absent where the file does not name its columns. */
  readonly headerLine?: number;
}

const SEARCHED_LINES = 100;

/** A prism this many times taller than wide is more likely in mixed units. */
const NEEDLE = 200;

/** @param bounds - the four sides, then the two heights in either order */
export function isNeedle([west, east, south, north, one, other]: Iterable<number>): boolean {
  return Math.abs(one - other) > NEEDLE * Math.max(east - west, north - south);
}

function boundsNamed(labels: readonly string[], columnsOf = prismColumns): number {
  const roles = new Set(columnsOf(labels).map(({ role }) => role));
  return BOUNDS.filter((role) => roles.has(role)).length;
}

/** The last line above the rows that names at least that many of the six bounds. */
export function findHeader(head: readonly string[], least: number, columnsOf = prismColumns): PrismLayout | undefined {
  let found: PrismLayout | undefined;
  for (const [index, line] of head.slice(0, SEARCHED_LINES).entries()) {
    const named = labelRows(line).find(
      ({ labels }) => boundsNamed(labels, columnsOf) >= least && !labels.some(isNumber),
    );
    if (named) {
      // A header in a comment often has another separator than the rows.
      const separator = (isComment(line) && findRows(head.slice(index))?.separator) || named.separator;
      const { labels } = named;
      found = { separator, labels, width: filledWidth(labels), skippedLines: index + 1, headerLine: index + 1 };
    } else if (found && isRow(line)) break;
  }
  return found;
}

/** Rows of west, east, south, north, two heights and a density, in few sizes or under a comment that says so. */
export function isBlockList(head: readonly string[]): boolean {
  const rows = numericRows(head);
  if (rows.length === 0 || !rows.every((row) => row.length >= 7 && row[0] < row[1] && row[2] < row[3])) return false;
  // Unlike the first two columns of a table of points, these differ by only a few sizes.
  const sizes = new Set(rows.map(([west, east]) => (east - west).toPrecision(4)));
  const isRegular = rows[0].length === 7 && sizes.size <= Math.max(rows.length / 4, 1) && head.length > 1;
  return isRegular || head.some((line) => /^#.*(tesseroid|prism)/i.test(line));
}

export function isPrismTable(head: readonly string[], { expected, choices }: FileContext): boolean {
  if (choices.columns) return expected === "prisms" || boundsNamed(choices.columns.split(",")) === 6;
  if (expected === "prisms") return findHeader(head, 4) !== undefined || (findRows(head)?.width ?? 0) >= 6;
  // Tesseroids come in the same columns, but in degrees and with the top first.
  if (head.some((line) => /^#.*tesseroid/i.test(line))) return false;
  const risesUpward = numericRows(head).every((row) => row[4] <= row[5]);
  return findHeader(head, 6) !== undefined || (risesUpward && isBlockList(head));
}

const densities = (count: number): string[] => Array.from({ length: count }, (_, k) => `density${k || ""}`);

/** From the first line that is mostly numbers, so that a faulty row near the top is not passed over as a title. */
export function findBlockRows(head: readonly string[]): PointLayout | undefined {
  const rows = findRows(head);
  if (!rows) return undefined;
  const holdsBounds = (line: string): boolean =>
    !isComment(line) && (splitCells(line, rows.separator) ?? []).filter(isNumber).length >= BOUNDS.length - 1;
  const first = head.slice(0, rows.skippedLines).findIndex(holdsBounds);
  return first < 0 ? rows : { ...rows, skippedLines: first };
}

/** Words above the rows, one for each column, may name another order than the one that would be assumed. */
export function refuseUnknownHeader({ head, scanner }: Reading, rows: PointLayout, usual: readonly string[]): void {
  const above = head.slice(0, rows.skippedLines).findLastIndex(isRow);
  const words = splitCells(head[above] ?? "", rows.separator) ?? [];
  if (filledWidth(words) === rows.width && !words.some(isNumber)) {
    scanner.fail(`the header's names are not known. Use ${usual.join(",")}, with heights positive up.`, above + 1);
  }
}

function assumedLabels(reading: Reading, rows: PointLayout): string[] {
  const { head, scanner, warnings, expected, isMagnetic } = reading;
  refuseUnknownHeader(reading, rows, [...BOUNDS, "density"]);
  const [asDensity, asMagnetic] = [densities(Math.max(rows.width - 6, 0)), COMPONENTS].map((rest) => [
    ...BOUNDS,
    ...rest,
  ]);
  if (rows.width === 9 && expected !== "prisms") {
    const choices = [
      { value: asDensity.join(","), label: "A density that is quadratic in depth" },
      { value: asMagnetic.join(","), label: "Magnetisation to the east, north and up, in A/m" },
    ];
    const question = { option: "columns", prompt: "What do the last three columns hold?", choices } as const;
    const cause = `${scanner.place(rows.skippedLines + 1)}: the prisms have no header.`;
    throw new AmbiguousInput(cause, question, previewOf(head, rows));
  }
  const labels = rows.width === 9 && isMagnetic ? asMagnetic : asDensity;
  warnings.push(`No header: the columns are read as ${labels.join(",")}. For others, add a header.`);
  return labels;
}

export function settlePrismLayout(reading: Reading): PrismLayout {
  const { head, name, choices } = reading;
  const header = findHeader(head, 4);
  if (header && !choices.columns) return header;
  const rows = header ?? findBlockRows(head);
  if (!rows) throw new InputError(`${name}: there are no rows of numbers. Give each prism a row.`);
  const labels = choices.columns?.split(",").map((label) => label.trim()) ?? assumedLabels(reading, rows);
  if (labels.length > rows.width) {
    throw new InputError(`${name}: ${labels.length} columns are named, but the table has ${rows.width}.`);
  }
  return { ...rows, labels };
}
