/** GMAT's .cof gravity files: a POTFIELD line, then RECOEF records in fixed columns that may touch. */
import type { Format, LineReader, Reading } from "../format.ts";
import { type LineScanner, quote } from "../text/line-scanner.ts";
import { gravityContent } from "./build-model.ts";
import { CoefficientRecords, MEND, parseWords } from "./coefficient-records.ts";
import type { ModelContent } from "./content.ts";
import { checkEnd } from "./file-end.ts";
import { degreeIn, findStatement, partsOf, positiveIn } from "./header-lines.ts";
import { parseWord, separateIndices, wordsOf } from "./number-words.ts";

const POTFIELD = /^\s*POTFIELD(\s*\d.*)/i;
const RECOEF = /^\s*RECOEF(\s*\d.*)/i;
const COMMENT_OR_END = /^(C|END\b|9{5})/i;

const columnsOf = (text: string): string[] => wordsOf(separateIndices(text));

function open(reading: Reading): LineReader {
  const { head, scanner, warnings } = reading;
  const summary = findStatement(head, POTFIELD);
  const [degree, order, , gm, radius, flag] = partsOf(summary, columnsOf);
  if (summary && !radius) {
    scanner.fail(`POTFIELD must give degree, order, a flag, GM and radius. ${MEND}`, summary.lineNumber);
  }
  if (flag && parseWord(flag.text) !== 1) {
    warnings.push(
      `POTFIELD ends in ${quote(flag.text)}, not 1. The coefficients are taken as normalised all the same.`,
    );
  }
  const stated = {
    gm: positiveIn(reading, "GM", gm),
    radius: positiveIn(reading, "the radius", radius),
    impliesDegreeZero: true,
  };
  const records = new CoefficientRecords({
    maxDegree: degreeIn(reading, "the degree", degree),
    maxOrder: degreeIn(reading, "the order", order),
    hasShortZonals: true,
  });
  return {
    readLine(line: LineScanner): void {
      if (line.isFinished()) return;
      const text = line.peekText();
      const [, columns] = RECOEF.exec(text) ?? [];
      if (columns) records.add(line, parseWords(line, columnsOf(columns)));
      else if (line.lineNumber > (summary?.lineNumber ?? 0) && !COMMENT_OR_END.test(text)) {
        line.fail(`a record must start with RECOEF, degree and order, not ${quote(text)}. ${MEND}`);
      }
    },
    finish(): ModelContent {
      checkEnd(reading, records);
      return gravityContent(reading, records, stated);
    },
  };
}

export const gmat: Format = {
  name: "gmat-cof",
  description: "GMAT .cof gravity model",
  recognises: (head) => head.some((line) => POTFIELD.test(line) || RECOEF.test(line)),
  open,
};
