/** Tables of the Earth's load Love numbers by degree. Their columns vary in order and name, so k′ is found by value. */
import { MAX_DEGREE } from "../../data/harmonic-model.ts";
import type { Format, LineReader, Reading } from "../format.ts";
import type { LineScanner } from "../text/line-scanner.ts";
import { MEND, parseWords } from "./coefficient-records.ts";
import type { ModelContent } from "./content.ts";
import { checkLastNumber } from "./file-end.ts";
import { isNear, numbersOf, wordsOf } from "./number-words.ts";

/** k′ of degrees 2, 3 and 4. Models of the Earth agree on them to a few per cent. */
const KNOWN_K = [-0.305, -0.196, -0.133];
const MOST_TITLE_LINES = 100;

interface Layout {
  readonly headerLines: number;
  readonly width: number;
  readonly column: number;
  /** Whether that column holds n·k′. */
  readonly isTimesDegree: boolean;
}

function layoutOf(head: readonly string[]): Layout | undefined {
  const lines = head.slice(0, MOST_TITLE_LINES).map(numbersOf);
  const headerLines = lines.findIndex(
    (row) => row.length >= 2 && [0, 1, 2].includes(row[0]) && !row.some(Number.isNaN),
  );
  const rows = [2, 3, 4].map((degree) => lines.find((row, i) => i >= headerLines && row[0] === degree) ?? []);
  for (const isTimesDegree of [false, true]) {
    const column = rows[0].findIndex((_, at) =>
      rows.every((row, i) => isNear(row[at] / (isTimesDegree ? row[0] : 1), KNOWN_K[i], 0.05)),
    );
    if (column > 0 && headerLines >= 0) return { headerLines, width: rows[0].length, column, isTimesDegree };
  }
  return undefined;
}

/** Fills the degrees that a table skips. n·k′ tends to a constant, so that is what is interpolated. */
function byDegree(rows: readonly (readonly [degree: number, k: number])[]): Float64Array {
  const k = new Float64Array(Math.min(rows[rows.length - 1][0], MAX_DEGREE) + 1);
  for (const [i, [degree, value]] of rows.entries()) {
    const [before, earlier] = rows[i - 1] ?? [degree, value];
    for (let n = before + 1; n < degree && n < k.length; n++) {
      k[n] = (before * earlier + ((n - before) / (degree - before)) * (degree * value - before * earlier)) / n;
    }
    if (degree < k.length) k[degree] = value;
  }
  return k;
}

function open(reading: Reading): LineReader {
  const { head, scanner, warnings } = reading;
  const { headerLines, width, column, isTimesDegree } = layoutOf(head) ?? scanner.fail("no column holds k′.", 1);
  const rows: [degree: number, k: number][] = [];
  let lastLine = 0;
  return {
    readLine(line: LineScanner): void {
      if (line.lineNumber <= headerLines || line.isFinished()) return;
      const words = wordsOf(line.peekText());
      // Some tables close with the limit at infinite degree.
      if (words.length === 0 || /^inf/i.test(words[0])) return;
      const numbers = parseWords(line, words);
      const [degree] = numbers;
      if (numbers.length !== width)
        line.fail(`found ${numbers.length} numbers where other rows have ${width}. ${MEND}`);
      if (!Number.isInteger(degree) || degree <= (rows.at(-1)?.[0] ?? -1)) {
        line.fail(`the degrees must be whole and rise, but this is ${degree}. ${MEND}`);
      }
      lastLine = line.lineNumber;
      rows.push([degree, numbers[column] / (isTimesDegree ? Math.max(degree, 1) : 1)]);
    },
    finish(): ModelContent {
      if (column === width - 1 && lastLine === scanner.lineNumber) checkLastNumber(reading);
      const skip = rows.findIndex(([degree], i) => i > 0 && degree > rows[i - 1][0] + 1);
      if (skip > 0) warnings.push(`The table skips degrees after ${rows[skip - 1][0]}; they are interpolated.`);
      return { kind: "love_numbers", k: byDegree(rows) };
    },
  };
}

export const loveNumbers: Format = {
  name: "love-numbers",
  description: "table of load Love numbers",
  recognises: (head) => layoutOf(head) !== undefined,
  open,
};
