/** Numbers as people type them. */
import { InputError } from "../numerics/errors.ts";
import type { Place } from "../project/geography.ts";

function splitNumbers(text: string): number[] {
  return (text.replaceAll("−", "-").match(/[^\s,;]+/g) ?? []).map(Number);
}

export function parseNumbers(text: string): number[] {
  const numbers = splitNumbers(text);
  if (numbers.every(Number.isFinite)) return numbers;
  throw new InputError(`"${text}" is not a list of numbers. Write it like 80, -4.5.`);
}

export function parsePositive(text: string): number {
  const value = Number(text);
  if (value > 0 && Number.isFinite(value)) return value;
  throw new InputError(`"${text}" is not a positive number. Write it like 6378136.3 or 3.986004415e14.`);
}

export function parseNonNegative(text: string): number {
  return text.trim() !== "" && Number(text) === 0 ? 0 : parsePositive(text);
}

export function parsePlace(text: string): Place {
  const [lon, lat, ...rest] = splitNumbers(text);
  if (Math.abs(lon) <= 360 && Math.abs(lat) <= 90 && rest.length === 0) return { lon, lat };
  throw new InputError(`"${text}" is not a place. Give longitude, then latitude, in degrees, such as -68.2, -21.5.`);
}

/** What `parsePlace` reads. */
export function placeText({ lon, lat }: Place, decimals = 8): string {
  return [lon, lat].map((degrees) => Number(degrees.toFixed(decimals))).join(", ");
}
