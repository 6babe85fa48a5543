/** NGA's text for EGM96 and EGM2008: `degree order C S [sigmas]` records and no header. */
import { coefficientIndex } from "../data/harmonic-model.ts";
import { CoefficientRecords } from "./coefficient-records.ts";
import { hasCoefficientRun, numericRows } from "./coefficient-run.ts";
import type { Content, Format, LineReader, Reading } from "./format.ts";
import { gravityContent } from "./gravity-model.ts";
import type { LineScanner } from "./text/line-scanner.ts";

const EARTH_C20 = { fully_normalized: -4.8417e-4, unnormalized: -1.08263e-3 };

const isNear = (value: number, target: number): boolean => Math.abs(value / target - 1) < 1e-3;

/** Topography and magnetic fields come in the same layout, but a potential's coefficients never exceed 1. */
function recognises(head: readonly string[]): boolean {
  const rows = numericRows(head);
  if (rows.length === 0) return false;
  const [degree, order, ...values] = rows[0];
  const startsWithRecord =
    Number.isInteger(degree) && Number.isInteger(order) && [2, 4].includes(values.length) && Math.abs(values[0]) <= 1;
  if (!startsWithRecord) return false;
  if (rows.some(([n, m, c]) => n === 2 && m === 0 && isNear(c, EARTH_C20.fully_normalized))) return true;
  // The last row may be cut within a number.
  const isSmall = rows.slice(0, -1).every(([n, , c, s]) => (n === 0 ? c === 0 || c === 1 : Math.hypot(c, s) < 1));
  return isSmall && hasCoefficientRun(rows);
}

function open(reading: Reading): LineReader {
  const { scanner, constants, warnings } = reading;
  const records = new CoefficientRecords();
  return {
    readLine(line: LineScanner): void {
      if (!line.isFinished()) records.read(line);
    },
    finish(): Content {
      records.checkLastNumber(scanner);
      const end = records.abruptEnd();
      if (end) {
        warnings.push(`The file seems cut off: it ends on line ${records.lastLine} at ${end}, within a degree.`);
      }
      const c20 = records.c[coefficientIndex(2, 0)];
      const normalization = isNear(c20, EARTH_C20.unnormalized) ? "unnormalized" : "fully_normalized";
      if (normalization === "unnormalized") {
        warnings.push(`C20 = ${c20} is the Earth's unnormalised value, so all coefficients are taken as unnormalised.`);
      } else if (!isNear(c20, EARTH_C20.fully_normalized) && !(constants.gm && constants.radius)) {
        warnings.push(
          `C20 = ${c20} is not the Earth's. Check that this is a gravity model, and set its GM and radius.`,
        );
      }
      return gravityContent(reading, records, { normalization });
    },
  };
}

export const nga: Format = { name: "nga", description: "NGA gravity model without a header", recognises, open };
