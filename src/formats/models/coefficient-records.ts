/** The `degree order C S [sigmas]` records that coefficient formats share, and the checks on them. */
import { type Coefficients, coefficientCount, coefficientIndex, MAX_DEGREE } from "../../data/harmonic-model.ts";
import { type LineScanner, quote } from "../text/line-scanner.ts";
import { parseWord, wordsOf } from "./number-words.ts";

export const MEND = "Correct the line, or download the file again.";
/** Degree, order, C, S, four sigmas, two dates and a period; and one more, to notice a surplus. */
const MOST_FIELDS = 12;
/** Starts as no number does, nor an exponent that a blank has cut off. */
const REMARK = /^(?![ed][+-]?\d)[a-z(*!%/]/i;

/** What a header says about the records below it. */
export interface RecordLayout {
  readonly maxDegree?: number;
  readonly maxOrder?: number;
  readonly isUnnormalized?: boolean;
  /** Whether a record of order 0 may end after C. */
  readonly hasShortZonals?: boolean;
  /** Whether words may follow a record's numbers. */
  readonly hasRemarks?: boolean;
}

/** √((n + m)! / ((2 − δm0)(2n + 1)(n − m)!)) */
function normalizingFactor(degree: number, order: number): number {
  let factor = 1 / Math.sqrt((order === 0 ? 1 : 2) * (2 * degree + 1));
  for (let m = 1; m <= order; m++) factor *= Math.sqrt((degree + m) * (degree - m + 1));
  return factor;
}

export function checkIndices(line: LineScanner, degree: number, order: number, declaredDegree = MAX_DEGREE): void {
  if (!Number.isInteger(degree) || !Number.isInteger(order) || order < 0 || order > degree) {
    line.fail(`degree ${degree}, order ${order} is impossible: they must be whole, with 0 ≤ order ≤ degree. ${MEND}`);
  }
  if (degree > MAX_DEGREE) line.fail(`degree ${degree} exceeds the limit of ${MAX_DEGREE}. Cut the model there.`);
  if (degree > declaredDegree) {
    line.fail(`degree ${degree} exceeds max_degree ${declaredDegree}. Correct the header, or remove the record.`);
  }
}

const cutNote = (line: LineScanner): string => (line.isUnterminated ? "the file is cut off within this record: " : "");

/** The words as numbers, which all must be. */
export function parseWords(line: LineScanner, words: readonly string[]): number[] {
  const numbers = words.map(parseWord);
  const fault = numbers.findIndex(Number.isNaN);
  if (fault >= 0) line.fail(`${cutNote(line)}${quote(words[fault])} is not a number. ${MEND}`);
  return numbers;
}

/** Collects records, fully normalised. */
export class CoefficientRecords {
  c = new Float64Array(0);
  s = new Float64Array(0);
  /** The highest degree met. */
  maxDegree = -1;
  /** Of the last plain record. */
  lastLine = 0;
  /** The first line with a coefficient of 0.1 or more beyond degree 0, as when it has lost its exponent; or 0. */
  largeValueLine = 0;
  readonly layout: RecordLayout;
  /** The numbers of the current record. */
  readonly fields = new Float64Array(MOST_FIELDS);

  /** The line that gave each coefficient, or 0. */
  private lines = new Uint32Array(0);
  /** By degree: the sum of the squared sigmas. */
  private readonly variances = new Float64Array(MAX_DEGREE + 1);
  private fieldCount = 0;
  private lastDegree = 0;
  private lastOrder = 0;
  private isSortedByDegree = true;

  constructor(layout: RecordLayout = {}) {
    this.layout = layout;
    this.reserve(Math.min(layout.maxDegree ?? 360, MAX_DEGREE));
  }

  /** Reads the rest of the line into `fields`, and counts the numbers. */
  readFields(line: LineScanner): number {
    const count = line.readNumbers(this.fields, 0);
    if (line.isFinished()) return count;
    const rest = line.peekText();
    if (this.layout.hasRemarks && count >= 4 && REMARK.test(rest)) return count;
    // Past a blank-separated start, a comma cannot be a separator; the prefix tells `wordsOf` so.
    const words = wordsOf(`${count > 0 ? "0 0 " : ""}${rest}`).slice(count > 0 ? 2 : 0);
    return this.setFields(parseWords(line, words), count);
  }

  /** Reads the record at the cursor. */
  read(line: LineScanner): void {
    this.accept(line, this.readFields(line));
  }

  /** Takes a record that the format has split itself. */
  add(line: LineScanner, numbers: readonly number[]): void {
    this.accept(line, this.setFields(numbers, 0));
  }

  /** Stores a coefficient that has been normalised, and gives its index. */
  put(line: LineScanner, degree: number, order: number, c: number, s: number): number {
    const index = this.indexOf(line, degree, order);
    if (this.lines[index] !== 0) {
      line.fail(`degree ${degree}, order ${order} was already given on line ${this.lines[index]}. Remove one of them.`);
    }
    this.c[index] = c;
    this.s[index] = s;
    this.lines[index] = line.lineNumber;
    if (Math.abs(c) + Math.abs(s) >= 0.1 && degree > 0) this.largeValueLine ||= line.lineNumber;
    if (degree < this.lastDegree) this.isSortedByDegree = false;
    this.lastDegree = degree;
    this.lastOrder = order;
    return index;
  }

  /** Checks degree and order, and makes room for them. */
  indexOf(line: LineScanner, degree: number, order: number): number {
    const n = degree | 0;
    const m = order | 0;
    if (n !== degree || m !== order || m < 0 || m > n || n > this.maxDegree) {
      checkIndices(line, degree, order, this.layout.maxDegree);
      if (coefficientCount(n) > this.c.length) this.reserve(Math.min(Math.ceil(1.5 * n), MAX_DEGREE));
      this.maxDegree = n;
    }
    return coefficientIndex(n, m);
  }

  /** Converts C, S and the first two sigmas of a record in place, if the file is unnormalised. */
  normalize(line: LineScanner, fields: Float64Array | number[]): void {
    if (!this.layout.isUnnormalized) return;
    const [degree, order] = fields;
    checkIndices(line, degree, order);
    const factor = normalizingFactor(degree, order);
    for (let i = 2; i < Math.min(fields.length, 6); i++) if (fields[i] !== 0) fields[i] *= factor;
    if (!Number.isFinite(fields[2] + fields[3])) {
      line.fail(
        `an unnormalised coefficient of degree ${degree}, order ${order} is beyond the range of double precision. Use the fully normalised model.`,
      );
    }
  }

  addVariance(degree: number, variance: number): void {
    this.variances[degree] += variance;
  }

  has(degree: number, order: number): boolean {
    return order >= 0 && order <= degree && this.lines[coefficientIndex(degree, order)] > 0;
  }

  /** Call after the last line. */
  coefficients(): Coefficients & { degreeErrors?: Float64Array } {
    const { maxDegree } = this;
    const count = coefficientCount(maxDegree);
    const [c, s] = [this.c, this.s].map((values) => (values.length === count ? values : values.slice(0, count)));
    const degreeErrors = this.variances.slice(0, maxDegree + 1).map(Math.sqrt);
    return degreeErrors.some((error) => error > 0) ? { maxDegree, c, s, degreeErrors } : { maxDegree, c, s };
  }

  /** Names the last record. */
  end(): string {
    return `degree ${this.lastDegree}, order ${this.lastOrder}`;
  }

  /** Whether the pattern of the records before the last one calls for more. */
  endsAbruptly(): boolean {
    const { lastDegree: degree, lastOrder: order, maxDegree } = this;
    const stopsInOrder = degree < maxDegree && this.has(maxDegree, order - 1) && !this.has(maxDegree, order);
    const stopsInDegree =
      order < Math.min(degree, this.layout.maxOrder ?? degree) &&
      degree > 2 &&
      !this.has(degree, order + 1) &&
      this.has(degree - 1, Math.min(order + 1, degree - 1)) &&
      (order === 0 || this.has(degree, order - 1));
    return stopsInDegree || (stopsInOrder && !this.isSortedByDegree);
  }

  /** Describes the coefficients from degree 2 up that have no record. */
  gaps(): string | undefined {
    const { maxOrder = MAX_DEGREE } = this.layout;
    let missing = 0;
    let first = "";
    for (let degree = 2; degree <= this.maxDegree; degree++) {
      const start = coefficientIndex(degree, 0);
      for (let order = 0; order <= degree && order <= maxOrder; order++) {
        if (this.lines[start + order] === 0 && missing++ === 0) first = `degree ${degree}, order ${order}`;
      }
    }
    return missing > 1 ? `${first} and ${missing - 1} more` : first || undefined;
  }

  private setFields(numbers: readonly number[], start: number): number {
    this.fields.set(numbers.slice(0, MOST_FIELDS - start), start);
    return start + numbers.length;
  }

  private accept(line: LineScanner, count: number): void {
    const { fields } = this;
    if (count !== this.fieldCount || count === 0) this.checkLayout(line, count);
    if (this.layout.isUnnormalized) this.normalize(line, fields);
    this.put(line, fields[0], fields[1], fields[2], fields[3]);
    if (count > 4) this.variances[fields[0] | 0] += fields[4] * fields[4] + fields[5] * fields[5];
    this.lastLine = line.lineNumber;
  }

  private checkLayout(line: LineScanner, count: number): void {
    const { fields } = this;
    if (count === 3 && fields[1] === 0 && this.layout.hasShortZonals) {
      fields[3] = 0;
      return;
    }
    if (count !== 4 && count !== 6 && count !== 8) {
      line.fail(
        `${cutNote(line)}expected degree, order, C, S and any pairs of sigmas, but found ${count} numbers. ${MEND}`,
      );
    }
    // Degrees 0 and 1 are often added by hand, without sigmas.
    if (fields[0] < 2) return;
    if (this.fieldCount !== 0) {
      line.fail(`${cutNote(line)}found ${count} numbers where earlier records have ${this.fieldCount}. ${MEND}`);
    }
    this.fieldCount = count;
  }

  private reserve(maxDegree: number): void {
    const { c, s, lines } = this;
    const count = coefficientCount(maxDegree);
    this.c = new Float64Array(count);
    this.s = new Float64Array(count);
    this.lines = new Uint32Array(count);
    this.c.set(c);
    this.s.set(s);
    this.lines.set(lines);
  }
}
