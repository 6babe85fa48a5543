/** Cells of delimited text, as people and spreadsheets write them. */
import Papa from "papaparse";
import { parseDecimal } from "./decimal.ts";

/** Stands for any run of spaces and tabs. */
export const BLANKS = " ";
export const SEPARATORS = ["\t", ";", ",", "|", BLANKS];

/** A comment, also in Geosoft's or UBC's style; GMT's mark between segments; or the fence around a Markdown table. */
export const isComment = (line: string): boolean => /^\s*(#(?![A-Z/0]+[!?]|N\/A)|[%/!>]|```)/.test(line);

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

const GROUPED = { ".": /^[^\d,]?\d{1,3}(,\d{3})+(\.\d*)?$/, ",": /^[^\d.]?\d{1,3}(\.\d{3})+(,\d*)?$/ };

/** A number with that decimal mark, in which the other mark may set off thousands; or NaN. */
export function parseGrouped(cell: string, mark: "." | ","): number {
  const other = mark === "." ? "," : ".";
  if (!cell.includes(other)) return parseCell(cell);
  return GROUPED[mark].test(cell) ? parseCell(cell.replaceAll(other, "")) : Number.NaN;
}

const PART = "(\\d+(?:[.,]\\d+)?)";
const ANGLE = new RegExp(
  `^([NSEW+−-]?)\\s*${PART}(?:[°º: ]\\s*(?:${PART}(?:['′’: ]\\s*(?:${PART}(?:["″”]|'')?)?)?)?)?\\s*([NSEW]?)$`,
  "i",
);

/**
 * Degrees from "45.25°N", "W 68 12" or "45°15′00″"; or NaN.
 *
 * @param hemispheres - the letters that may stand with it, the positive one first: "EW" or "NS"
 */
export function parseAngle(cell: string, hemispheres: string): number {
  const [, before, ...parts] = ANGLE.exec(cell.toUpperCase()) ?? [];
  if (before === undefined) return Number.NaN;
  const sign = before + parts.pop();
  const [degrees, minutes, seconds] = parts.map((part) => parseCell(part ?? "0"));
  const isValid = sign.length < 2 && `${hemispheres}+−-`.includes(sign) && minutes < 60 && seconds < 60;
  const isNegative = sign !== "" && `${hemispheres[1]}−-`.includes(sign);
  return isValid ? (isNegative ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600) : Number.NaN;
}
