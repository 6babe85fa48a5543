/** Numbers as people type them. */
import { InputError } from "../numerics/errors.ts";
import type { Place } from "../project/geography.ts";

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const WITH_COMMA = /^[+−-]?\d+,\d+(e[+−-]?\d+)?$/i;
/** 250,000 is a quarter of a million to some, and 250 to others. */
const MAYBE_THOUSANDS = /^[+−-]?[1-9]\d{0,2},\d{3}$/;

/** The number that the whole text is, with a decimal point or comma; otherwise NaN. */
export function numberOrNaN(text: string): number {
  const plain = text.trim().replaceAll("−", "-").replace(",", ".");
  const isClear = DECIMAL.test(plain) && !MAYBE_THOUSANDS.test(text.trim());
  return isClear && Number.isFinite(Number(plain)) ? Number(plain) : Number.NaN;
}

export function parseNumber(text: string): number {
  const value = numberOrNaN(text);
  if (!Number.isNaN(value)) return value;
  if (MAYBE_THOUSANDS.test(text.trim())) {
    throw new InputError(
      `"${text}" can be read two ways. Write ${text.replace(",", "")} or ${text.replace(",", ".")}.`,
    );
  }
  throw new InputError(`"${text}" is not a number. Write it like -1250.5, with no unit or thousands separator.`);
}

/** Splits at semicolons, spaces and commas beside a space. A comma within a word may be a decimal one. */
function splitWords(text: string): string[] {
  return text.split(/\s*,\s+|\s+,|[\s;]+/).filter(Boolean);
}

export function parseNumbers(text: string): number[] {
  const words = splitWords(text);
  const hasSemicolons = text.includes(";");
  const unclear = !hasSemicolons && words.find((word) => WITH_COMMA.test(word));
  if (unclear) {
    const [one, two] = [".", ", "].map((mark) => unclear.replace(",", mark));
    throw new InputError(`"${unclear}" can be read two ways. Write ${one} for one number, or ${two} for two.`);
  }
  const numbers = (hasSemicolons ? words : words.flatMap((word) => word.match(/[^,]+/g) ?? [])).map(numberOrNaN);
  if (numbers.every(Number.isFinite)) return numbers;
  throw new InputError(`"${text}" is not a list of numbers. Write it like 80, -4.5.`);
}

export function parsePositive(text: string): number {
  const value = numberOrNaN(text);
  if (value > 0) return value;
  throw new InputError(`"${text}" is not a positive number. Write it like 6378136.3 or 3.986004415e14.`);
}

export function parseNonNegative(text: string): number {
  return numberOrNaN(text) === 0 ? 0 : parsePositive(text);
}

/** Degrees never reach thousands, so a comma is a decimal one. A hemisphere's letter stands for the sign. */
function coordinate(word: string): { degrees: number; axis?: keyof Place } {
  const [, digits = word, letter] = /^([\d.,]+)([NSEW])$/.exec(word) ?? [];
  const degrees = numberOrNaN(digits.replace(",", "."));
  if (!letter) return { degrees };
  return { degrees: "SW".includes(letter) ? -degrees : degrees, axis: "NS".includes(letter) ? "lat" : "lon" };
}

/** Longitude, then latitude; or in either order, where both have their hemisphere's letter. */
export function parsePlace(text: string): Place {
  const words = splitWords(text.toUpperCase().replace(/\s*°?\s*([NSEW])|°/g, "$1"));
  const parts = (words.length === 1 ? words[0].split(",") : words).map(coordinate);
  if (parts[0]?.axis === "lat") parts.reverse();
  const [lon, lat] = parts.map(({ degrees }) => degrees);
  const isPair = [",", "lon,lat"].includes(parts.map(({ axis }) => axis).join());
  if (isPair && Math.abs(lon) <= 360 && Math.abs(lat) <= 90) return { lon, lat };
  throw new InputError(
    `"${text}" is not a place. Give longitude, then latitude, in degrees, such as -68.2, -21.5, or write 21.5S 68.2W.`,
  );
}

/** What `parsePlace` reads. */
export function placeText({ lon, lat }: Place, decimals = 8): string {
  return [lon, lat].map((degrees) => Number(degrees.toFixed(decimals))).join(", ");
}
