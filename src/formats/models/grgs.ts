/** The fixed columns of GRGS's models, such as GRIM4 and GRIM5. */
import type { Format, LineReader, Reading } from "../format.ts";
import { type LineScanner, quote } from "../text/line-scanner.ts";
import { gravityContent } from "./build-model.ts";
import { CoefficientRecords, MEND, parseWords } from "./coefficient-records.ts";
import type { ModelContent } from "./content.ts";
import { checkEnd } from "./file-end.ts";
import { degreeIn, findStatement, partsOf, positiveIn } from "./header-lines.ts";
import { separateIndices, wordsOf } from "./number-words.ts";
import { TimeTerms } from "./time-terms.ts";

const CONSTANT_NAMES = /^\s*AE\s+1\/F\s+GM\s+OMEGA/i;
/** Degree, order, the kind of term if it is not the value itself, and the numbers. */
const RECORD = /^\s*(\d+)\s+(\d+)\s*([a-z]\w\w)?([\s\d.+-].*)/i;

function open(reading: Reading): LineReader {
  const { head, scanner } = reading;
  const names = head.findIndex((line) => CONSTANT_NAMES.test(line));
  const constants = findStatement(head, /(\S.*)/, names + 1);
  const [radius, , gm] = partsOf(constants, wordsOf);
  const headerLines = head.findIndex((line, index) => index > names + 1 && RECORD.test(line));
  if (headerLines < 0) scanner.fail("the file ends without any coefficient. Download it again.", head.length);
  const header = head.slice(0, headerLines);
  const epoch = positiveIn(reading, "the reference date", findStatement(header, /REFERENCE DATE\s*:\s*(\S+)/i));
  const stated = {
    name: findStatement(header, /^\s*FIELD\s*-\s*([^\s,]+)/i)?.text,
    gm: positiveIn(reading, "GM", gm),
    radius: positiveIn(reading, "AE", radius),
    impliesDegreeZero: true,
  };
  const maxDegree = degreeIn(reading, "the degree", findStatement(header, /MAXIMAL DEGREE\s*:\s*(\S+)/i));
  const records = new CoefficientRecords({ maxDegree });
  const terms = new TimeTerms(records);
  return {
    readLine(line: LineScanner): void {
      if (line.lineNumber <= headerLines || line.isFinished()) return;
      const text = line.peekText();
      const [, degree, order, kind, rest] =
        RECORD.exec(separateIndices(text)) ?? line.fail(`${quote(text)} is not a record. ${MEND}`);
      // A counter may follow the sigmas.
      const numbers = parseWords(line, [degree, order, ...wordsOf(rest).slice(0, 4)]);
      if (kind === undefined) records.add(line, numbers);
      else if (kind.toUpperCase() === "DOT") terms.add(line, "trend", numbers, { epoch });
      else line.fail(`only values and DOT rates are read, not ${quote(kind)} terms. Use the model's ICGEM version.`);
    },
    finish(): ModelContent {
      checkEnd(reading, records);
      return gravityContent(reading, records, stated, terms);
    },
  };
}

export const grgs: Format = {
  name: "grgs",
  description: "GRGS gravity model",
  recognises: (head) => head.some((line) => CONSTANT_NAMES.test(line)),
  open,
};
