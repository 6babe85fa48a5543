/** Cells of delimited text, as people and spreadsheets write them. */
import Papa from "papaparse";
import { parseDecimal } from "./decimal.ts";

/** Stands for any run of spaces and tabs. */
export const BLANKS = " ";
export const SEPARATORS = ["\t", ";", ",", "|", BLANKS];

/** A comment, or the fence around a table copied from Markdown. */
export const isComment = (line: string): boolean => /^\s*(#(?![A-Z/0]+[!?]|N\/A)|%|\/\/|```)/.test(line);

/** The trimmed cells of a row; undefined while a quoted cell is still open at its end. */
export function splitCells(row: string, separator: string): string[] | undefined {
  if (!row.includes('"')) {
    return separator === BLANKS ? row.trim().split(/[ \t]+/) : row.split(separator).map((cell) => cell.trim());
  }
  const text =
    separator === BLANKS ? row.trim().replace(/[ \t]+/g, BLANKS) : row.replaceAll(`${separator} "`, `${separator}"`);
  const { data, errors } = Papa.parse<string[]>(text.replace(/^ +| +$/g, ""), { delimiter: separator, newline: "\r" });
  return errors.some(({ code }) => code === "MissingQuotes") ? undefined : data.flat().map((cell) => cell.trim());
}

/** A number with a decimal point or comma, perhaps a typographic minus, perhaps thousands set off by spaces; or NaN. */
export function parseCell(cell: string): number {
  const plain = parseDecimal(cell);
  if (!Number.isNaN(plain)) return plain;
  const ascii = cell.replace(/[\u00a0\u202f\u2009](?=\d{3}(?!\d))/g, "").replace(/[−–]/g, "-");
  return parseDecimal(ascii.replace(",", "."));
}
