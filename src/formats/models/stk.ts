/** STK's .grv gravity files: keywords, then blocks between BEGIN and END. */
import type { Format, LineReader, Reading } from "../format.ts";
import { type LineScanner, quote } from "../text/line-scanner.ts";
import { gravityContent } from "./build-model.ts";
import { CoefficientRecords } from "./coefficient-records.ts";
import type { ModelContent } from "./content.ts";
import { checkEnd } from "./file-end.ts";
import { degreeIn, findStatement, positiveIn, type Statement } from "./header-lines.ts";

const BEGIN_COEFFICIENTS = /^\s*BEGIN\s+Coefficients/i;

/** Blanks what stands between BEGIN and END, since a description's sentences may start with a keyword. */
function outsideBlocks(lines: readonly string[]): string[] {
  let isInside = false;
  return lines.map((line) => {
    isInside = isInside ? !/^\s*END\b/i.test(line) : /^\s*BEGIN\b/i.test(line);
    return isInside ? "" : line;
  });
}

function open(reading: Reading): LineReader {
  const { head, scanner } = reading;
  const headerLines = head.findIndex((line) => BEGIN_COEFFICIENTS.test(line)) + 1;
  if (headerLines === 0)
    scanner.fail("the file has no BEGIN Coefficients. If it is cut off, download it again.", head.length);
  const header = outsideBlocks(head.slice(0, headerLines));
  const keyword = (name: string): Statement | undefined =>
    findStatement(header, new RegExp(`^\\s*${name}\\s+([^\\s#]+)`, "i"));

  function isYes(name: string): boolean | undefined {
    const statement = keyword(name);
    if (statement && !/^(yes|no|true|false)$/i.test(statement.text)) {
      scanner.fail(`${name} is ${quote(statement.text)}, but must be Yes or No.`, statement.lineNumber);
    }
    return statement && /^[yt]/i.test(statement.text);
  }

  const hasTide = isYes("IncludesPermTide");
  const stated = {
    name: keyword("Model")?.text,
    body: keyword("CentralBody")?.text.toLowerCase(),
    gm: positiveIn(reading, "Gm", keyword("Gm")),
    radius: positiveIn(reading, "RefDistance", keyword("RefDistance")),
    tideSystem: hasTide === undefined ? undefined : hasTide ? ("zero_tide" as const) : ("tide_free" as const),
    impliesDegreeZero: true,
  };
  const records = new CoefficientRecords({
    maxDegree: degreeIn(reading, "Degree", keyword("Degree")),
    maxOrder: degreeIn(reading, "Order", keyword("Order")),
    isUnnormalized: isYes("Normalized") === false,
    hasShortZonals: true,
  });
  let hasEnded = false;
  return {
    readLine(line: LineScanner): void {
      if (line.lineNumber <= headerLines || line.isFinished()) return;
      if (!hasEnded) {
        hasEnded = line.skipWord("end");
        if (!hasEnded) records.read(line);
      } else if (line.skipWord("begin")) {
        reading.warnings.push(`The block ${quote(line.peekWord())} on line ${line.lineNumber} is not used.`);
      }
    },
    finish(): ModelContent {
      checkEnd(reading, records);
      return gravityContent(reading, records, stated);
    },
  };
}

export const stk: Format = {
  name: "stk-grv",
  description: "STK .grv gravity model",
  recognises: (head) => head.some((line) => BEGIN_COEFFICIENTS.test(line) || /^\s*RefDistance\s+[\d.]/i.test(line)),
  open,
};
