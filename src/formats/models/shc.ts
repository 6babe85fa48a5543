/** The .shc format of IGRF, CHAOS and the Swarm products: a line of sizes, the epochs, then a row a coefficient. */
import type { Format, LineReader, Reading } from "../format.ts";
import type { LineScanner } from "../text/line-scanner.ts";
import { GEOMAGNETIC_RADIUS, magneticContent } from "./build-model.ts";
import { MEND, parseWords } from "./coefficient-records.ts";
import type { ModelContent } from "./content.ts";
import { checkEpochs, fromSnapshots, GaussColumns } from "./gauss-columns.ts";
import { numbersOf, wordsOf } from "./number-words.ts";

/** The spline order of straight lines between the epochs. */
const LINEAR = 2;
const MOST_TITLE_LINES = 200;

/** The index of the line that gives the lowest and highest degree, the number of epochs, the spline order and step. */
function sizesLine(head: readonly string[]): number {
  const lines = head.slice(0, MOST_TITLE_LINES).map(numbersOf);
  const index = lines.findIndex((numbers) => numbers.length > 0 && !numbers.some(Number.isNaN));
  const [lowest, highest, count, ...others] = lines[index] ?? [];
  const after = lines.slice(index + 1).flat();
  const [degree, order] = after.slice(count);
  const isSizes =
    [lowest, highest, count].every(Number.isInteger) && lowest <= highest && count > 0 && others.length <= 4;
  const nextOrder = Math.abs(after[2 * count + 3]);
  return isSizes && degree === lowest && order === 0 && after[2 * count + 2] === lowest && nextOrder === 1 ? index : -1;
}

function open(reading: Reading): LineReader {
  const { head, warnings } = reading;
  const headerLines = sizesLine(head) + 1;
  const [, maxDegree, count, splineOrder = LINEAR] = numbersOf(head[headerLines - 1]);
  if (count > 1 && splineOrder !== LINEAR) {
    warnings.push(
      `The model is a spline of order ${splineOrder}; it is interpolated linearly between its ${count} epochs.`,
    );
  }
  const epochs: number[] = [];
  const columns = new GaussColumns(count, maxDegree);
  return {
    readLine(line: LineScanner): void {
      if (line.lineNumber <= headerLines || line.isFinished()) return;
      const numbers = parseWords(line, wordsOf(line.peekText()));
      if (numbers.length === 0) return;
      if (epochs.length < count) {
        if (epochs.push(...numbers) > count) line.fail(`found more than the ${count} epochs declared. ${MEND}`);
        checkEpochs(line, epochs);
        return;
      }
      const [degree, order, ...values] = numbers;
      // Most files mark h with a negative order; some repeat the order.
      const isSine = order < 0 || (order > 0 && columns.has("g", degree, order));
      columns.add(line, isSine ? "h" : "g", degree, Math.abs(order), values);
    },
    finish(): ModelContent {
      columns.checkComplete(reading);
      const snapshots = epochs.map((epoch, column) => ({ epoch, ...columns.column(column) }));
      return magneticContent(reading, fromSnapshots(columns.maxDegree, snapshots), { radius: GEOMAGNETIC_RADIUS });
    },
  };
}

export const shc: Format = {
  name: "shc",
  description: "magnetic model in .shc format, such as IGRF",
  recognises: (head) => sizesLine(head) >= 0,
  open,
};
