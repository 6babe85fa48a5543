/** Dates as decimal years: the year, plus the share of that calendar year that has passed, in UTC. */
import { InputError } from "../numerics/errors.ts";

const MINUTE_MS = 60_000;
const ISO_DATE =
  /^(\d{4})[-/](\d\d?)[-/](\d\d?)(?:[T ](\d\d):(\d\d)(?::(\d\d(?:\.\d*)?))?\s*(?:Z|([+-])(\d\d):?(\d\d)?)?)?$/i;

const startOf = (year: number): number => Date.UTC(year, 0, 1);

function fromTime(time: number): number {
  const year = new Date(time).getUTCFullYear();
  return year + (time - startOf(year)) / (startOf(year + 1) - startOf(year));
}

/** NaN for a day that the calendar does not have. Months and days count from 1; minutes may run past the day's end. */
export function decimalYear(year: number, month: number, day: number, minutes = 0): number {
  const midnight = new Date(Date.UTC(year, month - 1, day));
  const exists = midnight.getUTCFullYear() === year && midnight.getUTCMonth() === month - 1;
  return exists ? fromTime(midnight.getTime() + minutes * MINUTE_MS) : Number.NaN;
}

/** From the first midnight of a month to that of the next. */
export function monthSpan(year: number, month: number): { start: number; end: number } {
  return { start: decimalYear(year, month, 1), end: fromTime(Date.UTC(year, month, 1)) };
}

/** An ISO 8601 date, with or without a time; NaN for any other text. */
export function parseIsoDate(text: string): number {
  const match = ISO_DATE.exec(text);
  if (!match) return Number.NaN;
  const [year, month, day, hour, minute, second, , zoneHour, zoneMinute] = match
    .slice(1)
    .map((part) => Number(part ?? 0));
  if (hour > 24 || minute > 59 || second >= 61) return Number.NaN;
  const zone = (match[7] === "-" ? -1 : 1) * (60 * zoneHour + zoneMinute);
  return decimalYear(year, month, day, 60 * hour + minute + second / 60 - zone);
}

/** `yyyymmdd` or `yyyymmdd.hhmm`, as coefficient files write dates; NaN for any other text. */
export function parseCompactDate(text: string): number {
  const [, year, month, day, time = ""] = /^(\d{4})(\d\d)(\d\d)(?:\.(\d*))?$/.exec(text) ?? [];
  // Not checked against the clock: EIGEN-6S4 has the time 0060.
  const clock = time.padEnd(4, "0");
  return decimalYear(+year, +month, +day, 60 * +clock.slice(0, 2) + +clock.slice(2, 4));
}

/**
 * Reads a year (2010.29), a date (2010-04-15, which means its first midnight, or with a time) or a month (2010-04,
 * which means its middle).
 *
 * @throws InputError for anything else
 */
export function parseEpoch(text: string): number {
  const trimmed = text.trim();
  if (/^\d{4}(\.\d*)?$/.test(trimmed)) return Number(trimmed);
  const [, year, month] = /^(\d{4})-(\d\d)$/.exec(trimmed) ?? [];
  const span = year ? monthSpan(+year, +month) : undefined;
  const epoch = span ? (span.start + span.end) / 2 : parseIsoDate(trimmed) || parseCompactDate(trimmed);
  if (Number.isNaN(epoch)) {
    throw new InputError(`"${text}" is not a date. Give one such as 2010-04-15, or a year such as 2010.29.`);
  }
  return epoch;
}

/** The day that holds an epoch, as 2010-04-15. */
export function formatEpoch(epoch: number): string {
  const year = Math.floor(epoch);
  const time = startOf(year) + (epoch - year) * (startOf(year + 1) - startOf(year));
  // To the second, so that a midnight does not fall back into the day before.
  const date = new Date(Math.round(time / 1000) * 1000);
  return year >= 1000 && year <= 9999 ? date.toISOString().slice(0, 10) : String(epoch);
}
