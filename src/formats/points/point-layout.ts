/** Finds a point table's separator, header and first row among its first lines. */
import type { Frame } from "../format.ts";
import { BLANKS, isComment, parseCell, SEPARATORS, splitCells } from "../text/cells.ts";
import { type NamedColumns, nameColumns } from "./point-columns.ts";

export interface PointLayout {
  readonly separator: string;
  /** Lines before the first that may hold a point. */
  readonly skippedLines: number;
  /** Cells in a row. */
  readonly width: number;
  readonly header?: NamedColumns & { readonly labels: string[]; readonly lineNumber: number };
}

const SEARCHED_LINES = 500;
/** Longer lines are no headers, and would be slow to try as such. */
const LONGEST_HEADER = 20_000;

/** Marks a title that only mentions the coordinates. */
const SENTENCE = /\s(and|are|at|for|from|in|is|of|the|with)\s/i;

const isNumber = (cell: string | undefined): boolean => !Number.isNaN(parseCell(cell ?? ""));
const filledWidth = (cells: string[]): number => cells.findLastIndex(Boolean) + 1;

function headerLayout(line: string, index: number, frame?: Frame): PointLayout | undefined {
  if (line.length > LONGEST_HEADER) return undefined;
  const text = isComment(line) ? line.replace(/^[\s#%/]+((columns?|fields?|format)[^:]*:)?/i, "") : line;
  for (const separator of SEPARATORS) {
    const labels = splitCells(separator === BLANKS ? text.replace(/\s+(?=[([])/g, "") : text, separator) ?? [];
    const named = nameColumns(labels, frame);
    if (!named || (separator === BLANKS && SENTENCE.test(text.replace(/[([].*?[)\]]/g, "")))) continue;
    const header = { ...named, labels, lineNumber: index + 1 };
    return { separator, skippedLines: index + 1, width: filledWidth(labels), header };
  }
  return undefined;
}

/** The layout of a line that starts with two numbers, taken as the first point. */
function bareLayout(line: string, index: number): PointLayout | undefined {
  // Blanks come before commas, for "10,5 45,2" is two numbers.
  for (const separator of [";", "\t", "|", BLANKS, ","]) {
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
  if (commented.width !== bare.width && x[0].index < y[0].index) return bare;
  // A header in a comment often has another separator than the rows.
  return { ...commented, separator: bare.separator };
}

export function holdsPoint(line: string, { separator, header }: PointLayout): boolean {
  const cells = splitCells(line, separator) ?? [];
  return !!header && isNumber(cells[header.candidates.x[0].index]) && isNumber(cells[header.candidates.y[0].index]);
}

/** Undefined if the lines are not a point table. */
export function findPointLayout(head: readonly string[], frame?: Frame): PointLayout | undefined {
  let titled: PointLayout | undefined;
  let commented: PointLayout | undefined;
  let hasText = false;
  for (const [index, line] of head.slice(0, SEARCHED_LINES).entries()) {
    if (isComment(line)) {
      commented = headerLayout(line, index, frame) ?? commented;
      continue;
    }
    if (titled && holdsPoint(line, titled)) break;
    // A title may mention longitude and latitude, so the last header above the points counts.
    const header = headerLayout(line, index, frame);
    titled = header ?? titled;
    if (titled || line.trim() === "") continue;
    const bare = hasText ? undefined : bareLayout(line, index);
    if (bare) return commented ? underComment(bare, commented) : bare;
    if (commented && holdsPoint(line, commented)) return commented;
    hasText = true;
  }
  return titled;
}
