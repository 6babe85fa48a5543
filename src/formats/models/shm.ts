/** The SHM format of GRACE, GRACE-FO and CHAMP, under a YAML header or the older FIRST, EARTH and SHM records. */
import type { HarmonicModel } from "../../data/harmonic-model.ts";
import type { TideSystem } from "../../geodesy/tides.ts";
import type { Format, LineReader, Reading } from "../format.ts";
import { type LineScanner, quote } from "../text/line-scanner.ts";
import { gravityContent, type ModelStatements, nameFromFile } from "./build-model.ts";
import { CoefficientRecords, MEND, parseWords, type RecordLayout } from "./coefficient-records.ts";
import type { ModelContent } from "./content.ts";
import { checkEnd } from "./file-end.ts";
import { degreeIn, findStatement, partsOf, positiveIn, type Statement } from "./header-lines.ts";
import { wordsOf } from "./number-words.ts";
import { shortSpan, spanOf } from "./time-span.ts";
import { looksLikeDate, TimeTerms } from "./time-terms.ts";

const RECORD = /^\s*(GRCOF2|GRCOEF|GRDOTA)\s+\d/i;
/** They close a record; only a comment may follow. */
const FLAGS = /(^|\s)[yn]{1,4}(\s.*|$)/i;
const TIDE_FLAGS: readonly (readonly [RegExp, TideSystem])[] = [
  [/inclusive|zero.tide/i, "zero_tide"],
  [/exclusive|tide.free/i, "tide_free"],
];

/** The `value:` that is nested under a YAML key. */
function nestedValue(lines: readonly string[], key: RegExp): Statement | undefined {
  const start = lines.findIndex((line) => key.test(line));
  return start < 0 ? undefined : findStatement(lines, /^\s*value\s*:\s*(\S+)/i, start);
}

function parseHeader(lines: readonly string[], reading: Reading): ModelStatements & RecordLayout {
  const find = (pattern: RegExp): Statement | undefined => findStatement(lines, pattern);
  const [gm, radius] = partsOf(find(/^\s*EARTH\s+([\d.].*)/i), wordsOf);
  const summary = find(/^\s*SHM\s+(\d.*)/i);
  const [degree, order] = partsOf(summary, wordsOf);
  const tide = (summary ?? find(/^\s*permanent_tide_flag\s*:(.*)/i))?.text ?? "";
  const normalization = (summary ?? find(/^\s*normali[sz]ation\s*:(.*)/i))?.text ?? "";
  return {
    name: find(/^\s*FIRST\s+(G[A-Z]{2}-\d\S+)/)?.text,
    body: "earth",
    gm: positiveIn(reading, "GM", gm ?? nestedValue(lines, /^\s*earth_gravity_param\s*:/i)),
    radius: positiveIn(reading, "the radius", radius ?? nestedValue(lines, /^\s*mean_equator_radius\s*:/i)),
    maxDegree: degreeIn(reading, "the degree", degree ?? find(/^\s*degree\s*:\s*(\S+)/i)),
    maxOrder: degreeIn(reading, "the order", order ?? find(/^\s*order\s*:\s*(\S+)/i)),
    tideSystem: TIDE_FLAGS.find(([flag]) => flag.test(tide))?.[1],
    isUnnormalized: /(un|not )-?normali/i.test(normalization),
    impliesDegreeZero: true,
  };
}

function open(reading: Reading): LineReader {
  const { head, scanner } = reading;
  const headerLines = head.findIndex((line) => RECORD.test(line));
  if (headerLines < 0) scanner.fail("the file ends without any coefficient. Download it again.", head.length);
  const headerText = head.slice(0, headerLines);
  const header = parseHeader(headerText, reading);
  const records = new CoefficientRecords(header);
  const terms = new TimeTerms(records);
  /** Of the last record that has one: the first ones, of degree 0 and 1, may not. */
  let period: HarmonicModel["span"];
  return {
    readLine(line: LineScanner): void {
      if (line.lineNumber <= headerLines || line.isFinished() || line.skipWord("cmmnt")) return;
      const isRate = line.skipWord("grdota");
      if (!isRate && !line.skipWord("grcof2") && !line.skipWord("grcoef")) {
        line.fail(`a record must start with GRCOF2, GRCOEF or GRDOTA, not ${quote(line.peekWord())}. ${MEND}`);
      }
      const numbers = Array.from(records.fields.subarray(0, line.readNumbers(records.fields, 0)));
      const rest = line.peekText();
      const hasFlags = FLAGS.test(rest);
      numbers.push(...parseWords(line, wordsOf(rest.replace(FLAGS, ""))));
      const dates = numbers.splice(numbers.length > 4 && looksLikeDate(numbers[4]) ? 4 : 6).filter(Boolean);
      const [start, end] = dates.map((date) => terms.date(line, date));
      if (isRate) {
        if (start === undefined) line.fail(`a rate must give its reference epoch, as yyyymmdd. ${MEND}`);
        terms.add(line, "trend", numbers, { epoch: start });
      } else {
        records.add(line, numbers);
        if (end !== undefined) period = { start, end };
      }
      // A record that has reached its flags has all its numbers.
      if (hasFlags) records.lastLine = 0;
    },
    finish(): ModelContent {
      checkEnd(reading, records, true);
      const span = period ? shortSpan(period) : spanOf(headerText, [header.name ?? "", nameFromFile(scanner.fileName)]);
      return gravityContent(reading, records, { ...header, span }, terms);
    },
  };
}

export const shm: Format = {
  name: "grace-shm",
  description: "GRACE or CHAMP Level-2 solution (GSM, SHM)",
  recognises: (head) =>
    head.some((line) => RECORD.test(line) || /^\s*(earth_gravity_param\s*:|FIRST\s.*\sSHM\s)/.test(line)),
  open,
};
