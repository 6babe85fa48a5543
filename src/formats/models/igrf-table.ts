/** IAGA's table of the IGRF: `g/h n m`, a column for each epoch, and one of secular variation. */
import type { Format, LineReader, Reading } from "../format.ts";
import { type LineScanner, quote } from "../text/line-scanner.ts";
import { GEOMAGNETIC_RADIUS, magneticContent } from "./build-model.ts";
import { MEND, parseWords } from "./coefficient-records.ts";
import type { ModelContent } from "./content.ts";
import { checkEpochs, forecast, fromSnapshots, GaussColumns } from "./gauss-columns.ts";
import { findStatement } from "./header-lines.ts";
import { wordsOf } from "./number-words.ts";

const COLUMN_NAMES = /^[\s#"]*g\/h[\s,;"]+n[\s,;"]+m[\s,;"]+(\d.*)/i;
/** As in `2025-30`. */
const SECULAR_VARIATION = /^(SV|\d{4}[-–]\d+)$/i;

function open(reading: Reading): LineReader {
  const { head, scanner } = reading;
  const headerLines = head.findIndex((line) => COLUMN_NAMES.test(line)) + 1;
  const names = wordsOf(head[headerLines - 1].replace("#", "")).slice(3);
  const hasRates = SECULAR_VARIATION.test(names[names.length - 1]);
  const generation = findStatement(head.slice(0, headerLines), /(\d\d?)\w\w Generation International Geomagnetic/i);
  const columns = new GaussColumns(names.length);
  let epochs: number[] = [];
  return {
    readLine(line: LineScanner): void {
      if (line.lineNumber === headerLines) {
        epochs = parseWords(line, hasRates ? names.slice(0, -1) : names);
        checkEpochs(line, epochs);
      }
      if (line.lineNumber <= headerLines || line.isFinished()) return;
      const [key, ...words] = wordsOf(line.peekText());
      const part = key?.toLowerCase();
      if (part === undefined) return;
      if (part !== "g" && part !== "h") scanner.fail(`a record must start with g or h, not ${quote(key)}. ${MEND}`);
      const [degree, order, ...values] = parseWords(line, words);
      // Older tables leave the secular variation blank above degree 8.
      if (hasRates && degree > 8 && values.length === epochs.length && !line.isUnterminated) values.push(0);
      columns.add(line, part === "g" ? "g" : "h", degree, order, values);
    },
    finish(): ModelContent {
      columns.checkComplete(reading);
      const snapshots = epochs.map((epoch, column) => ({ epoch, ...columns.column(column) }));
      if (hasRates) snapshots.push(forecast(snapshots[epochs.length - 1], columns.column(epochs.length)));
      const stated = { name: generation && `IGRF-${generation.text}`, radius: GEOMAGNETIC_RADIUS, body: "earth" };
      return magneticContent(reading, fromSnapshots(columns.maxDegree, snapshots), stated);
    },
  };
}

export const igrfTable: Format = {
  name: "igrf-table",
  description: "IGRF coefficient table",
  recognises: (head) => head.some((line) => COLUMN_NAMES.test(line)),
  open,
};
