/** UBC's files are read by Fortran: blanks or commas separate, "!" starts a comment, and 20*250 repeats a number. */
import { parseCell } from "../text/cells.ts";

export interface WordLine {
  readonly words: readonly string[];
  readonly lineNumber: number;
}

/** @param hasDecimalCommas - if not, commas separate */
export function wordsOf(line: string, hasDecimalCommas: boolean): string[] {
  const text = line
    .replace(/(?:[!#%]|\/\/).*/s, "")
    .replace(/\s+/g, " ")
    .replace(/ ?\* ?/g, "*");
  return text.split(hasDecimalCommas ? /[\s;"\p{Cc}]+/u : /[\s;,"\p{Cc}]+/u).filter(Boolean);
}

/** The lines that hold more than a comment. Commas mark decimals unless the first of them has one between words. */
export function wordLines(lines: readonly string[]): WordLine[] {
  const first = lines.map((line) => wordsOf(line, true)).find((words) => words.length > 0) ?? [];
  const hasDecimalCommas = !first.some((word) => word.endsWith(",") || /,.*[,.]|\..*,/.test(word));
  return lines
    .map((line, index) => ({ words: wordsOf(line, hasDecimalCommas), lineNumber: index + 1 }))
    .filter(({ words }) => words.length > 0);
}

/** "20*250" or "250". The value is NaN if the word is neither. */
export function parseRun(word: string): { count: number; value: number } {
  const [, count = "1", value] = /^(?:(\d+)\*)?(.*)$/.exec(word) as string[];
  return { count: Number(count), value: parseCell(value) };
}
