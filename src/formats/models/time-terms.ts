/** The records that make coefficients change in time: values by epoch or period, rates, and periodic terms. */
import { formatEpoch, parseCompactDate } from "../../data/dates.ts";
import type { TermVariation, TimeTerm } from "../../data/time-variation.ts";
import type { Reading } from "../format.ts";
import type { LineScanner } from "../text/line-scanner.ts";
import { type CoefficientRecords, MEND } from "./coefficient-records.ts";

/** How far from its epoch a model that states no period of validity is taken to hold, in years. */
const TREND_REACH = 15;
/** A period excludes its end, so the last usable epoch lies this much before it, in years. */
const ONE_MINUTE = 1 / (365 * 24 * 60);

/** Decimal years. Without an epoch, a term takes that of its coefficient's value. */
export type Timing = Partial<Pick<TimeTerm, "epoch" | "from" | "until" | "period">>;

interface Entry {
  readonly term: { -readonly [Key in keyof TimeTerm]: TimeTerm[Key] };
  readonly degree: number;
  readonly order: number;
  readonly variance: number;
  readonly lineNumber: number;
}

/** No sigma or period comes near yyyymmdd in size. */
export const looksLikeDate = (value: number): boolean => value >= 1e7;

const countOf = (entries: readonly Entry[], kind: TimeTerm["kind"]): number =>
  entries.filter(({ term }) => term.kind === kind).length;

export class TimeTerms {
  private readonly records: CoefficientRecords;
  private readonly byCoefficient = new Map<number, Entry[]>();
  private readonly dates = new Map<number, number>();

  constructor(records: CoefficientRecords) {
    this.records = records;
  }

  /** The decimal year of a date that was read as the number yyyymmdd.hhmm. */
  date(line: LineScanner, written: number): number {
    const year = this.dates.get(written) ?? parseCompactDate(written.toFixed(4));
    if (Number.isNaN(year)) line.fail(`${written} is not a date of the form yyyymmdd or yyyymmdd.hhmm. ${MEND}`);
    this.dates.set(written, year);
    return year;
  }

  /** @param numbers - degree, order, C, S and any sigmas */
  add(line: LineScanner, kind: TimeTerm["kind"], numbers: number[], timing: Timing): void {
    const { records } = this;
    const { epoch = Number.NaN, from = -Infinity, until = Infinity, period } = timing;
    if (![4, 6, 8].includes(numbers.length)) {
      line.fail(`expected degree, order, C, S and any pairs of sigmas, but found ${numbers.length} numbers. ${MEND}`);
    }
    if (until <= from) line.fail(`the record ends on ${formatEpoch(until)}, which is not after its start. ${MEND}`);
    records.normalize(line, numbers);
    const [degree, order, c, s, sigmaC = 0, sigmaS = 0] = numbers;
    const index = records.indexOf(line, degree, order);
    const entries = this.byCoefficient.get(index) ?? [];
    const alike = entries.filter(({ term }) => term.kind === kind && term.period === period);
    const rival = alike.find(({ term }) => term.from < until && from < term.until);
    if (rival) {
      line.fail(
        `degree ${degree}, order ${order} was already given for that time on line ${rival.lineNumber}. Remove one of them.`,
      );
    }
    if (kind === "bias" && alike.length === 0) records.put(line, degree, order, c, s);
    const term = { kind, index, c, s, epoch, from, until, period };
    entries.push({ term, degree, order, variance: sigmaC ** 2 + sigmaS ** 2, lineNumber: line.lineNumber });
    this.byCoefficient.set(index, entries);
  }

  /**
   * Call once, after the last line. The default epoch is the latest reference epoch at which every coefficient has a
   * value, and the sigmas that count are those of the values at it.
   */
  finish({ scanner, warnings }: Reading): TermVariation | undefined {
    const coefficients = [...this.byCoefficient.values()];
    if (coefficients.length === 0) return undefined;
    let [from, until] = [-Infinity, Infinity];
    for (const entries of coefficients) {
      const values = this.completeValues(scanner, entries);
      from = Math.max(from, Math.min(...values.map((value) => value.from)));
      until = Math.min(until, Math.max(...values.map((value) => value.until)));
    }
    const [unpaired] = coefficients.find((entries) => countOf(entries, "cos") !== countOf(entries, "sin")) ?? [];
    if (unpaired) {
      warnings.push(
        `The acos and asin terms of degree ${unpaired.degree}, order ${unpaired.order} do not pair up. The file may be cut off.`,
      );
    }
    const terms = coefficients.flatMap((entries) => entries.map(({ term }) => term));
    const epochs = [...new Set(terms.map(({ epoch }) => epoch))].filter((epoch) => epoch >= from && epoch < until);
    if (epochs.length === 0) {
      scanner.fail(
        "there is no time at which all coefficients have a value. If the file is cut off, download it again.",
      );
    }
    const defaultEpoch = Math.max(...epochs);
    for (const { term, degree, variance } of coefficients.flat()) {
      if (term.from <= defaultEpoch && defaultEpoch < term.until && term.kind === "bias") {
        this.records.addVariance(degree, variance);
      }
    }
    const first = Number.isFinite(from) ? from : Math.min(...epochs) - TREND_REACH;
    const last = Number.isFinite(until) ? until - ONE_MINUTE : defaultEpoch + TREND_REACH;
    return { kind: "terms", terms, defaultEpoch, first, last };
  }

  /** Gives a coefficient's terms their epoch, adds its static record as a term, and returns its values. */
  private completeValues(scanner: LineScanner, entries: Entry[]): TimeTerm[] {
    const { records } = this;
    const values = entries.map(({ term }) => term).filter(({ kind }) => kind === "bias");
    for (const { term, degree, order, lineNumber } of entries) {
      if (Number.isNaN(term.epoch) && values.length === 1) term.epoch = values[0].epoch;
      if (Number.isNaN(term.epoch) || !records.has(degree, order)) {
        scanner.fail(
          `degree ${degree}, order ${order} changes in time here, but no record gives its value at one reference epoch. ${MEND}`,
          lineNumber,
        );
      }
    }
    if (values.length > 0) return values;
    const { index, epoch } = entries[0].term;
    const [c, s] = [records.c[index], records.s[index]];
    const term = { kind: "bias" as const, index, c, s, epoch, from: -Infinity, until: Infinity };
    entries.unshift({ ...entries[0], term, variance: 0 });
    return [term];
  }
}
