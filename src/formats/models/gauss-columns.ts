/** Gauss coefficients that come one to a row, with a column for each epoch. */
import { coefficientCount, coefficientIndex, type MagneticModel } from "../../data/harmonic-model.ts";
import type { SnapshotVariation } from "../../data/time-variation.ts";
import type { Reading } from "../format.ts";
import type { LineScanner } from "../text/line-scanner.ts";
import { checkIndices, MEND } from "./coefficient-records.ts";
import { checkLastNumber } from "./file-end.ts";

export type Snapshot = SnapshotVariation["snapshots"][number];
export type Part = "g" | "h";

/** IGRF and WMM predict this far with their secular variation, in years. */
const FORECAST_YEARS = 5;

/** Where a field that changes at those rates, in nT a year, stands at the end of its forecast. */
export function forecast(start: Snapshot, rates: Pick<Snapshot, "c" | "s">): Snapshot {
  const [c, s] = (["c", "s"] as const).map((part) =>
    start[part].map((value, i) => value + FORECAST_YEARS * rates[part][i]),
  );
  return { epoch: start.epoch + FORECAST_YEARS, c, s };
}

/** The default epoch is the last but one, since the last is as a rule a forecast. One snapshot is a static model. */
export function fromSnapshots(
  maxDegree: number,
  snapshots: readonly Snapshot[],
): Pick<MagneticModel, "maxDegree" | "c" | "s" | "variation"> {
  const { epoch: defaultEpoch, c, s } = snapshots.at(-2) ?? snapshots[0];
  if (snapshots.length === 1) return { maxDegree, c, s };
  const [first, last] = [snapshots[0].epoch, snapshots[snapshots.length - 1].epoch];
  return {
    maxDegree,
    c,
    s,
    variation: { kind: "snapshots", interpolation: "linear", snapshots, defaultEpoch, first, last },
  };
}

export function checkEpochs(line: LineScanner, epochs: readonly number[]): void {
  const fault = epochs.findIndex((epoch, i) => i > 0 && !(epoch > epochs[i - 1]));
  if (fault >= 0) line.fail(`the epochs must rise, but ${epochs[fault]} follows ${epochs[fault - 1]}. ${MEND}`);
}

export class GaussColumns {
  maxDegree = 0;
  private lastLine = 0;
  private minDegree = Infinity;
  private readonly width: number;
  private readonly declaredDegree: number | undefined;
  private readonly rows = { g: new Map<number, Row>(), h: new Map<number, Row>() };

  /** @param width - the number of values in a row */
  constructor(width: number, declaredDegree?: number) {
    this.width = width;
    this.declaredDegree = declaredDegree;
  }

  has(part: Part, degree: number, order: number): boolean {
    return this.rows[part].has(coefficientIndex(degree, order));
  }

  add(line: LineScanner, part: Part, degree: number, order: number, values: readonly number[]): void {
    if (values.length !== this.width) {
      const cause = line.isUnterminated ? "the file is cut off within this record: " : "";
      line.fail(`${cause}expected ${this.width} values after degree and order, but found ${values.length}. ${MEND}`);
    }
    checkIndices(line, degree, order, this.declaredDegree);
    const index = coefficientIndex(degree, order);
    const earlier = this.rows[part].get(index);
    if (earlier) {
      line.fail(
        `${part} of degree ${degree}, order ${order} was already given on line ${earlier.lineNumber}. Remove one of them.`,
      );
    }
    this.rows[part].set(index, { values, lineNumber: line.lineNumber });
    this.lastLine = line.lineNumber;
    this.maxDegree = Math.max(this.maxDegree, degree);
    this.minDegree = Math.min(this.minDegree, degree);
  }

  /** Call after the last row. These formats list every coefficient, so a missing one is a fault. */
  checkComplete(reading: Reading): void {
    const { scanner, warnings } = reading;
    const { maxDegree, declaredDegree = 0 } = this;
    if (maxDegree === 0) scanner.fail("the file ends without any coefficient. Download it again.");
    if (this.lastLine === scanner.lineNumber) checkLastNumber(reading);
    for (let degree = this.minDegree; degree <= maxDegree; degree++) {
      for (let order = 0; order <= degree; order++) {
        const part = (["g", "h"] as const).find(
          (name) => !this.has(name, degree, order) && (name === "g" || order > 0),
        );
        if (part)
          scanner.fail(
            `${part} of degree ${degree}, order ${order} is missing. If the file is cut off, download it again.`,
          );
      }
    }
    if (maxDegree < declaredDegree) {
      warnings.push(`The header declares degree ${declaredDegree}, but the records end at degree ${maxDegree}.`);
    }
  }

  /** @param maxDegree - to which it is padded with zeros */
  column(column: number, maxDegree: number = this.maxDegree): Pick<Snapshot, "c" | "s"> {
    const [c, s] = [this.rows.g, this.rows.h].map((rows) => {
      const part = new Float64Array(coefficientCount(maxDegree));
      for (const [index, { values }] of rows) part[index] = values[column];
      return part;
    });
    return { c, s };
  }
}

interface Row {
  readonly values: readonly number[];
  readonly lineNumber: number;
}
