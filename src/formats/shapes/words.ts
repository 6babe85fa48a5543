import { parseDecimal } from "../text/decimal.ts";
import { type LineScanner, quote } from "../text/line-scanner.ts";

/** A line's words without its comment. A comma is a decimal mark where blanks or semicolons part the words. */
export function wordsOf(text: string): string[] {
  const plain = text.replace(/#.*|["\p{Cc}]/gu, " ");
  const words = plain.split(/[\s;]+/).filter(Boolean);
  if (!plain.includes(",")) return words;
  const hasDecimalCommas = words.length >= 3 && words.every((word) => !/^,|,$|,.*,/.test(word));
  return hasDecimalCommas ? words.map((word) => word.replace(",", ".")) : plain.split(/[\s;,]+/).filter(Boolean);
}

export const areNumbers = (words: readonly string[]): boolean =>
  words.every((word) => Number.isFinite(parseDecimal(word)));

export function coordinate(line: LineScanner, word: string): number {
  const value = parseDecimal(word);
  return Number.isFinite(value) ? value : line.fail(`the coordinate ${quote(word)} is not a number.`);
}

export function wholeNumber(line: LineScanner, word: string): number {
  const value = parseDecimal(word);
  return Number.isInteger(value) ? value : line.fail(`${quote(word)} is not the whole number of a vertex.`);
}
