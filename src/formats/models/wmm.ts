/** NOAA's .COF files: a line with epoch and name, then `n m g h ġ ḣ`. The Geomag program's hold several epochs. */
import type { Format, LineReader, Reading } from "../format.ts";
import type { LineScanner } from "../text/line-scanner.ts";
import { GEOMAGNETIC_RADIUS, magneticContent } from "./build-model.ts";
import { MEND, parseWords } from "./coefficient-records.ts";
import type { ModelContent } from "./content.ts";
import { checkEpochs, forecast, fromSnapshots, GaussColumns } from "./gauss-columns.ts";
import { leadingNumbers, parseWord, wordsOf } from "./number-words.ts";

const END = /^9{8}/;
const MOST_TITLE_LINES = 50;

interface Heading {
  readonly epoch: number;
  readonly name: string;
}

/** `2025.0 WMM-2025 11/13/2024`, or Geomag's `IGRF2020 2020.00 13 8 …`. */
function headingOf(text: string): Heading | undefined {
  const words = wordsOf(text).slice(0, 2);
  const epoch = words.map(parseWord).find((year) => year >= 1000 && year < 3000);
  const name = words.find((word) => /^[a-z]/i.test(word));
  return epoch && name ? { epoch, name } : undefined;
}

/** The index of a heading that stands right above the dipole's record. */
function firstHeading(head: readonly string[]): number {
  const lines = head.slice(0, MOST_TITLE_LINES);
  const dipole = lines.findIndex((line) => {
    const [degree, order, g, h] = leadingNumbers(line);
    return degree === 1 && order === 0 && Math.abs(g) > 1000 && h === 0;
  });
  const index = lines.slice(0, Math.max(dipole, 0)).findLastIndex((line) => wordsOf(line).length > 0);
  return index >= 0 && headingOf(lines[index]) ? index : -1;
}

function open(reading: Reading): LineReader {
  const titleLines = firstHeading(reading.head);
  const blocks: (Heading & { columns: GaussColumns })[] = [];
  let width: number | undefined;

  function readRecord(line: LineScanner, words: string[]): void {
    // Geomag's records end with the model's name and a counter.
    const numbers = parseWords(line, words.slice(0, /^[a-z]/i.test(words[6] ?? "") ? 6 : undefined));
    width ??= numbers.length === 4 ? 4 : 6;
    if (numbers.length !== width) {
      line.fail(
        `expected degree, order, g, h${width > 4 ? " and their rates" : ""}, but found ${numbers.length} numbers. ${MEND}`,
      );
    }
    const [degree, order, g, h, gRate = 0, hRate = 0] = numbers;
    const { columns } = blocks[blocks.length - 1];
    columns.add(line, "g", degree, order, [g, gRate]);
    if (order > 0) columns.add(line, "h", degree, order, [h, hRate]);
  }

  return {
    readLine(line: LineScanner): void {
      if (line.lineNumber <= titleLines || line.isFinished()) return;
      const text = line.peekText();
      const words = wordsOf(text);
      if (END.test(text) || words.length === 0) return;
      const heading = headingOf(text);
      if (heading) {
        blocks.push({ ...heading, columns: new GaussColumns(2) });
        checkEpochs(
          line,
          blocks.map(({ epoch }) => epoch),
        );
      } else readRecord(line, words);
    },
    finish(): ModelContent {
      for (const { columns } of blocks) columns.checkComplete(reading);
      const maxDegree = Math.max(...blocks.map(({ columns }) => columns.maxDegree));
      const snapshots = blocks.map(({ epoch, columns }) => ({ epoch, ...columns.column(0, maxDegree) }));
      const { name, columns } = blocks[blocks.length - 1];
      const rates = columns.column(1, maxDegree);
      if (rates.c.some(Boolean)) snapshots.push(forecast(snapshots[blocks.length - 1], rates));
      const stated = { name, radius: GEOMAGNETIC_RADIUS, body: "earth" };
      return magneticContent(reading, fromSnapshots(maxDegree, snapshots), stated);
    },
  };
}

export const wmm: Format = {
  name: "wmm-cof",
  description: "World Magnetic Model .COF file",
  recognises: (head) => firstHeading(head) >= 0,
  open,
};
