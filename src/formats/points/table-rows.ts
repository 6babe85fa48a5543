/** From a table's lines to its rows of cells. */
import type { Reading } from "../format.ts";
import { isComment, splitCells } from "../text/cells.ts";
import type { LineScanner } from "../text/line-scanner.ts";
import { holdsPoint, isLineMark, type PointLayout } from "./point-layout.ts";

/** A quoted cell may hold line breaks; one longer than this has lost its closing quote. */
const MAX_LINES_IN_ROW = 100;

/** Starts a spreadsheet's last row, whose sums would pass for a position. */
const SUMMARY = /^((grand |sub)?totals?|sum|mean|average):?$/i;

/** Calls `visit` on every row below the header that is neither empty nor a comment. */
export function tableRows(
  { scanner, warnings }: Reading,
  layout: PointLayout,
  visit: (cells: string[], line: LineScanner) => void,
): { readLine(line: LineScanner): void; finish(): void } {
  const hiddenRows: number[] = [];
  let openRow: string[] = [];

  function finish(): void {
    if (openRow.length > 0) {
      scanner.fail("a quote is never closed. Close or remove it.", scanner.lineNumber - openRow.length + 1);
    }
    if (hiddenRows.length > 0) {
      warnings.push(`Rows that start as comments are skipped: ${hiddenRows.length}, from line ${hiddenRows[0]} on.`);
    }
  }

  function readLine(line: LineScanner): void {
    if (line.lineNumber <= layout.skippedLines) return;
    const text = line.peekText();
    if (openRow.length === 0 && (isComment(text) || isLineMark(text) || text.trim() === "" || text === "\x1a")) {
      // A station may be named "#12".
      if (/^\s*\S\w/.test(text) && holdsPoint(text, layout)) hiddenRows.push(line.lineNumber);
      return;
    }
    const cells = splitCells(openRow.length > 0 ? [...openRow, text].join("\n") : text, layout.separator);
    if (cells) {
      openRow = [];
      const first = cells.find(Boolean);
      if (first && SUMMARY.test(first)) warnings.push(`Line ${line.lineNumber}, "${first}", is skipped as a summary.`);
      else if (first) visit(cells, line);
    } else if (openRow.push(text) > MAX_LINES_IN_ROW) finish();
  }

  return { readLine, finish };
}
