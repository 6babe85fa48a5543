/** The `degree order C S [sigmas]` records that coefficient formats share, and the checks on them. */
import { coefficientCount, coefficientIndex, MAX_DEGREE } from "../data/harmonic-model.ts";
import { type LineScanner, quote } from "./text/line-scanner.ts";

const MEND = "Correct the line, or download the file again.";

export class CoefficientRecords {
  c = new Float64Array(0);
  s = new Float64Array(0);
  /** The highest degree met. */
  maxDegree = -1;
  lastLine = 0;
  /** The first line with a coefficient of 0.1 or more beyond degree 0, as when it has lost its exponent; or 0. */
  largeValueLine = 0;

  private readonly declaredDegree: number | undefined;
  /** The line that gave each coefficient, or 0. */
  private lines = new Uint32Array(0);
  /** Degree, order, C and S. The sigmas are checked but not kept. */
  private readonly fields = new Float64Array(4);
  private fieldCount = 0;
  private lastDegree = 0;
  private lastOrder = 0;
  private isSortedByDegree = true;

  constructor(declaredDegree?: number) {
    this.declaredDegree = declaredDegree;
    this.reserve(declaredDegree ?? 360);
  }

  /** Reads the record at the cursor. */
  read(line: LineScanner): void {
    const { fields } = this;
    const count = line.readNumbers(fields, 0) + line.skipNumbers();
    if (!line.isFinished() || count !== this.fieldCount) this.checkLayout(line, count);

    const degree = fields[0] | 0;
    const order = fields[1] | 0;
    if (degree !== fields[0] || order !== fields[1] || order < 0 || order > degree || degree > this.maxDegree) {
      this.admitDegree(line, fields[0], fields[1]);
    }
    const index = coefficientIndex(degree, order);
    if (this.lines[index] !== 0) {
      line.fail(`degree ${degree}, order ${order} was already given on line ${this.lines[index]}. Remove one of them.`);
    }
    this.c[index] = fields[2];
    this.s[index] = fields[3];
    this.lines[index] = this.lastLine = line.lineNumber;
    if (Math.abs(fields[2]) + Math.abs(fields[3]) >= 0.1 && degree > 0) this.largeValueLine ||= line.lineNumber;
    if (degree < this.lastDegree) this.isSortedByDegree = false;
    this.lastDegree = degree;
    this.lastOrder = order;
  }

  has(degree: number, order: number): boolean {
    return order >= 0 && order <= degree && this.lines[coefficientIndex(degree, order)] > 0;
  }

  /** Call after the last line. */
  checkLastNumber(scanner: LineScanner): void {
    if (this.lastLine === scanner.lineNumber && this.maxDegree >= 2 && scanner.endsInShortNumber()) {
      scanner.fail(
        "the file seems cut off within its last number. Download it again or, if it is whole, end it with a line break.",
      );
    }
  }

  /** Names the last record if the pattern of those before it calls for more. */
  abruptEnd(): string | undefined {
    const { lastDegree: degree, lastOrder: order, maxDegree } = this;
    const stopsInDegree =
      order < degree &&
      degree > 2 &&
      this.has(degree - 1, Math.min(order + 1, degree - 1)) &&
      (order === 0 || this.has(degree, order - 1));
    const stopsInOrder = degree < maxDegree && this.has(maxDegree, order - 1) && !this.has(maxDegree, order);
    const isAbrupt = maxDegree < (this.declaredDegree ?? 0) || (this.isSortedByDegree ? stopsInDegree : stopsInOrder);
    return isAbrupt ? `degree ${degree}, order ${order}` : undefined;
  }

  /** Describes the coefficients from degree 2 up that have no record. */
  gaps(): string | undefined {
    let missing = 0;
    let first = "";
    for (let degree = 2, index = coefficientIndex(2, 0); degree <= this.maxDegree; degree++) {
      for (let order = 0; order <= degree; order++) {
        if (this.lines[index++] === 0 && missing++ === 0) first = `degree ${degree}, order ${order}`;
      }
    }
    return missing > 1 ? `${first} and ${missing - 1} more` : first || undefined;
  }

  private checkLayout(line: LineScanner, count: number): void {
    const cause = line.isUnterminated ? "the file is cut off within this record: " : "";
    if (count <= 8 && !line.isFinished()) {
      line.fail(`${cause}${quote(line.peekWord())} is not a number. ${MEND}`);
    }
    if (count !== 4 && count !== 6 && count !== 8) {
      const found = line.isFinished() ? count : "more";
      line.fail(`${cause}expected degree, order, C, S and any pairs of sigmas, but found ${found} numbers. ${MEND}`);
    }
    // Degrees 0 and 1 are often added by hand, without sigmas.
    if (this.fields[0] < 2) return;
    if (this.fieldCount !== 0 && count !== this.fieldCount) {
      line.fail(`${cause}found ${count} numbers where earlier records have ${this.fieldCount}. ${MEND}`);
    }
    this.fieldCount = count;
  }

  private admitDegree(line: LineScanner, degree: number, order: number): void {
    if (!Number.isInteger(degree) || !Number.isInteger(order) || order < 0 || order > degree) {
      line.fail(`degree ${degree}, order ${order} is impossible: they must be whole, with 0 ≤ order ≤ degree. ${MEND}`);
    }
    if (degree > MAX_DEGREE) line.fail(`degree ${degree} exceeds the limit of ${MAX_DEGREE}. Cut the model there.`);
    if (degree > (this.declaredDegree ?? MAX_DEGREE)) {
      line.fail(
        `degree ${degree} exceeds max_degree ${this.declaredDegree}. Correct the header, or remove the record.`,
      );
    }
    if (coefficientCount(degree) > this.c.length) this.reserve(Math.min(Math.ceil(1.5 * degree), MAX_DEGREE));
    this.maxDegree = degree;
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
