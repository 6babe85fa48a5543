/** Finds a point table's separator, header and first row among its first lines. */
import type { Frame } from "../format.ts";
import { BLANKS, isComment, parseAngle, parseCell, parseGrouped, SEPARATORS, splitCells } from "../text/cells.ts";
import { type NamedColumns, nameColumns } from "./point-columns.ts";

export interface PointLayout {
  readonly separator: string;
  /** Lines before the first that may hold a point. */
  readonly skippedLines: number;
  /** Cells in a row. */
  readonly width: number;
  /** Where a line above the rows gives their number, as in UBC's observation files. */
  readonly statedCount?: number;
  readonly header?: NamedColumns & { readonly labels: string[]; readonly lineNumber: number };
}

const SEARCHED_LINES = 500;
/** Longer lines are no headers, and would be slow to try as such. */
const LONGEST_HEADER = 20_000;

/** Blanks come before commas, for "10,5 45,2" is two numbers. */
const ROW_SEPARATORS = [";", "\t", "|", BLANKS, ","];

/** Geosoft starts each survey line so. */
export const isLineMark = (line: string): boolean => /^\s*(line|tie)\s+[\w.:]*\d[\w.:]*\s*$/i.test(line);

/** Marks a title that only mentions the coordinates. */
const SENTENCE = /\s(and|are|at|for|from|in|is|of|the|with)\s/i;

export const isNumber = (cell: string | undefined): boolean => !Number.isNaN(parseCell(cell ?? ""));
const isCoordinate = (cell = ""): boolean =>
  [
    parseCell(cell),
    parseGrouped(cell, "."),
    parseGrouped(cell, ","),
    parseAngle(cell, "EW"),
    parseAngle(cell, "NS"),
  ].some(Number.isFinite);
export const filledWidth = (cells: string[]): number => cells.findLastIndex(Boolean) + 1;

/** The ways to split a line into labels, also if it is a comment. */
export function labelRows(line: string): { separator: string; labels: string[] }[] {
  if (line.length > LONGEST_HEADER) return [];
  const text = isComment(line) ? line.replace(/^[\s#%/!]+((columns?|fields?|format)[^:]*:)?/i, "") : line;
  const isSentence = SENTENCE.test(text.replace(/[([].*?[)\]]/g, ""));
  return SEPARATORS.filter((separator) => separator !== BLANKS || !isSentence).map((separator) => ({
    separator,
    labels: splitCells(separator === BLANKS ? text.replace(/(?<!\s)\s+(?=[([])/g, "") : text, separator) ?? [],
  }));
}

function headerLayout(line: string, index: number, frame?: Frame): PointLayout | undefined {
  for (const { separator, labels } of labelRows(line)) {
    const named = nameColumns(labels, frame);
    if (!named) continue;
    const header = { ...named, labels, lineNumber: index + 1 };
    return { separator, skippedLines: index + 1, width: filledWidth(labels), header };
  }
  return undefined;
}

/** The layout of a line that starts with two numbers, taken as the first point. */
function bareLayout(line: string, index: number): PointLayout | undefined {
  for (const separator of ROW_SEPARATORS) {
    const cells = splitCells(line, separator) ?? [];
    if (isNumber(cells[0]) && isNumber(cells[1]) && !cells[0].endsWith(",")) {
      return { separator, skippedLines: index, width: filledWidth(cells) };
    }
  }
  return undefined;
}

/** A comment that does not fit the rows is passed over, unless it puts y first: then the misfit must be reported. */
function underComment(bare: PointLayout, commented: PointLayout): PointLayout {
  const { x, y } = (commented.header as NamedColumns).candidates;
  if (commented.width !== bare.width && x[0].index < y[0].index && !commented.header?.isGeocentric) return bare;
  // A header in a comment often has another separator than the rows.
  return { ...commented, separator: bare.separator };
}

export function holdsPoint(line: string, { separator, header }: PointLayout): boolean {
  const cells = splitCells(line, separator) ?? [];
  return !!header && [header.candidates.x[0], header.candidates.y[0]].every(({ index }) => isCoordinate(cells[index]));
}

export const isRow = (line: string): boolean => /[^\s,;]/.test(line) && !isComment(line) && !isLineMark(line);

/** The cells of the first rows from a line on. */
export function sampleRows(head: readonly string[], separator: string, from: number, count: number): string[][] {
  const rows = head.slice(from, from + SEARCHED_LINES).filter(isRow);
  return rows.slice(0, count).map((line) => splitCells(line, separator) ?? [line]);
}

/** Where rows of one width with two or more numbers start, whatever their columns are called. */
export function findRows(head: readonly string[]): PointLayout | undefined {
  const holdsNumbers = (cells: string[]): boolean =>
    cells.filter(isCoordinate).length >= 2 && !cells.some((cell) => cell.endsWith(","));
  for (const [index, line] of head.slice(0, SEARCHED_LINES).entries()) {
    if (!isRow(line) || line.length > LONGEST_HEADER) continue;
    for (const separator of ROW_SEPARATORS) {
      const rows = sampleRows(head, separator, index, 4);
      if (rows.every((cells) => holdsNumbers(cells) && cells.length === rows[0].length)) {
        return { separator, skippedLines: index, width: Math.max(...rows.map(filledWidth)) };
      }
    }
  }
  return undefined;
}

/** Undefined unless a header names the coordinates, or the first line starts with two numbers. */
export function findPointLayout(head: readonly string[], frame?: Frame): PointLayout | undefined {
  let titled: PointLayout | undefined;
  let commented: PointLayout | undefined;
  let hasText = false;
  let statedCount: number | undefined;
  for (const [index, line] of head.slice(0, SEARCHED_LINES).entries()) {
    if (isComment(line)) {
      commented = headerLayout(line, index, frame) ?? commented;
      continue;
    }
    if (titled && holdsPoint(line, titled)) break;
    // A title may mention longitude and latitude, so the last header above the points counts.
    const header = headerLayout(line, index, frame);
    titled = header ?? titled;
    if (titled || line.trim() === "" || isLineMark(line)) continue;
    if (!hasText && statedCount === undefined && /^\s*\d+\s*(!.*)?$/.test(line)) {
      statedCount = Number.parseInt(line, 10);
      continue;
    }
    const bare = hasText ? undefined : bareLayout(line, index);
    if (bare) return { ...(commented ? underComment(bare, commented) : bare), statedCount };
    if (commented && holdsPoint(line, commented)) return commented;
    hasText = true;
  }
  return titled;
}
