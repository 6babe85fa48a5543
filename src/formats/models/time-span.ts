/** The time that a monthly, weekly or daily solution covers, from its header or its name. */
import { decimalYear, monthSpan, parseCompactDate, parseIsoDate } from "../../data/dates.ts";
import type { HarmonicModel } from "../../data/harmonic-model.ts";

type Span = NonNullable<HarmonicModel["span"]>;
type Rule = readonly [pattern: RegExp, span: (...parts: string[]) => Span];

const DAY_MINUTES = 24 * 60;
/** In years. A static model's data span more. */
const LONGEST_SPAN = 1.01;

const dateOrYear = (text: string): number => parseIsoDate(text) || Number(text);
const dayOfYear = (year: string, day: number): number => decimalYear(+year, 1, 1, (day - 1) * DAY_MINUTES);
const endOfDay = (year: string, month: string, day: string): number => decimalYear(+year, +month, +day, DAY_MINUTES);

/** In order of trust. Periods given in days include their last day. */
const RULES: readonly Rule[] = [
  [
    /time_coverage_start[\s:]+(\S+).*?time_coverage_end[\s:]+(\S+)/is,
    (start, end) => ({ start: dateOrYear(start), end: dateOrYear(end) }),
  ],
  [
    /time_period_of_data[\s:]+(\d{8})\s*-\s*(\d{4})(\d\d)(\d\d)/i,
    (start, ...end) => ({ start: parseCompactDate(start), end: endOfDay(end[0], end[1], end[2]) }),
  ],
];

const NAME_RULES: readonly Rule[] = [
  [
    /(?<!\d)((?:19|20)\d\d)([0-3]\d\d)-((?:19|20)\d\d)([0-3]\d\d)(?!\d)/,
    (year, day, endYear, endDay) => ({ start: dayOfYear(year, +day), end: dayOfYear(endYear, +endDay + 1) }),
  ],
  [
    /(?<![a-z\d])((?:19|20)\d\d)-(\d\d)-(\d\d)(?!\d)/i,
    (year, month, day) => ({ start: decimalYear(+year, +month, +day), end: endOfDay(year, month, day) }),
  ],
  [/(?<![a-z\d])((?:19|20)\d\d)[-_]?(0[1-9]|1[0-2])(?![a-z\d])/i, (year, month) => monthSpan(+year, +month)],
];

function firstMatch(rules: readonly Rule[], text: string): Span | undefined {
  for (const [pattern, span] of rules) {
    const match = pattern.exec(text);
    if (match) return span(...match.slice(1));
  }
  return undefined;
}

/** The span, unless it is unreadable or as long as a static model's. */
export function shortSpan(span?: Span): Span | undefined {
  return span && span.end > span.start && span.end - span.start < LONGEST_SPAN ? span : undefined;
}

/** @param names - the model's and the file's */
export function spanOf(header: readonly string[], names: readonly string[]): Span | undefined {
  return shortSpan(
    firstMatch(RULES, header.join("\n")) ?? names.map((name) => firstMatch(NAME_RULES, name)).find(Boolean),
  );
}
