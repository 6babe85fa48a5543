/** The numbers of a line that plain blanks do not separate: delimited, or in Fortran's fixed columns. */
import { parseDecimal } from "../text/decimal.ts";

/** The end of a number that another decimal number follows at once: with its sign, or after a two-digit exponent. */
const TOUCHING = /\d(?=[+-]\d*\.\d)|[ed][+-]\d\d(?=\d?\.\d)/gi;
/** Fortran drops the letter from an exponent of three digits. */
const BARE_EXPONENT = /^([+-]?\d*\.\d+)([+-]\d{3})$/;

/** NaN unless the word is a number. */
export function parseWord(word: string): number {
  const value = parseDecimal(word);
  return Number.isNaN(value) ? parseDecimal(word.replace("−", "-").replace(BARE_EXPONENT, "$1e$2")) : value;
}

/** In `2,0,-4.8e-4` and in `2, 0, …`, but not in `2 0 -4,8e-4`, `2;0;-4,8e-4` or `3396,0 42828,4`. */
const isCommaSeparated = (text: string): boolean =>
  !text.includes(";") && (/,\s/.test(text) || /^\s*[^\s,]+\s*,(?![^,\s]+\s+[-+\d])/.test(text));

/** The words before any `#`, with decimal commas turned into points. */
export function wordsOf(text: string): string[] {
  const bare = text.replace(/#.*|"/g, "");
  const pointed = bare.includes(",") && !isCommaSeparated(bare) ? bare.replace(/(\d),(?=\d)/g, "$1.") : bare;
  return pointed.replace(TOUCHING, "$& ").match(/[^\s,;\p{Cc}]+/gu) ?? [];
}

export const numbersOf = (text: string): number[] => wordsOf(text).map(parseWord);

/** The numbers up to the first other word. */
export function leadingNumbers(text: string): number[] {
  const numbers = numbersOf(text);
  const end = numbers.findIndex(Number.isNaN);
  return end < 0 ? numbers : numbers.slice(0, end);
}

/** Degree and order in columns three wide touch from 100 on: `360359`. */
export const separateIndices = (text: string): string => text.replace(/^\s*(\d{3})(\d{3})(?![\d.])/, "$1 $2 ");

export const isNear = (value: number, target: number, tolerance = 1e-3): boolean =>
  Math.abs(value / target - 1) < tolerance;
