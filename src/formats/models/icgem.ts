/** ICGEM's .gfc format, versions 1.0 and 2.0: static and time-variable gravity fields, and topography. */
import type { TimeTerm } from "../../data/time-variation.ts";
import type { Format, LineReader, Reading } from "../format.ts";
import { type LineScanner, quote } from "../text/line-scanner.ts";
import { gravityContent, nameFromFile, surfaceContent } from "./build-model.ts";
import { CoefficientRecords, MEND } from "./coefficient-records.ts";
import type { ModelContent } from "./content.ts";
import { checkEnd } from "./file-end.ts";
import { type IcgemHeader, parseIcgemHeader } from "./icgem-header.ts";
import { spanOf } from "./time-span.ts";
import { looksLikeDate, TimeTerms } from "./time-terms.ts";

const END_OF_HEAD = /^\s*end_of_head/i;
const RECORD = /^\s*gfct?\s+\d+\s+\d+\s/i;
const SIGNATURE = /^\s*(begin_of_head|product_type\s+gravity_field)/i;

const TERM_KINDS: readonly (readonly [key: string, kind: TimeTerm["kind"]])[] = [
  ["gfct", "bias"],
  ["trnd", "trend"],
  ["dot", "trend"],
  ["acos", "cos"],
  ["asin", "sin"],
];

function refuseRecord(line: LineScanner, keys: readonly string[]): never {
  const key = line.peekWord();
  if (line.isUnterminated && keys.some((known) => known.startsWith(key))) {
    line.fail("the file is cut off here. Download it again.");
  }
  return line.fail(
    `a record must start with ${keys.join(", ")}, not ${quote(key)}. Correct the line, or start it with # to skip it.`,
  );
}

/** After the sigmas come up to two dates, then the period of a periodic term. */
function addTerm(
  line: LineScanner,
  kind: TimeTerm["kind"],
  numbers: number[],
  terms: TimeTerms,
  header: IcgemHeader,
): void {
  const period = kind === "cos" || kind === "sin" ? numbers.pop() : undefined;
  if (period !== undefined && (!(period > 0) || looksLikeDate(period) || numbers.length < 4)) {
    line.fail(`a periodic term must end with its period, a positive number of years. ${MEND}`);
  }
  const firstDate = numbers.findIndex((value, column) => column >= 4 && looksLikeDate(value));
  const dates = firstDate < 0 ? [] : numbers.splice(firstDate).map((date) => terms.date(line, date));
  if (header.hasPeriods ? dates.length !== 2 : dates.length > 2 || (kind === "bias" && dates.length === 0)) {
    const wanted = header.hasPeriods ? "the start and the end of its validity" : "its reference epoch";
    line.fail(`this time-variable record must give ${wanted}, as yyyymmdd or yyyymmdd.hhmm. ${MEND}`);
  }
  const [epoch, until] = dates;
  terms.add(line, kind, numbers, until === undefined ? { epoch, period } : { epoch, from: epoch, until, period });
}

/** Topography is in metres unless the header says otherwise. */
function unitOf({ unit = "m" }: IcgemHeader): string | undefined {
  return /^unknown$/i.test(unit) ? undefined : unit.replace(/^met(er|re)s?$/i, "m");
}

function open(reading: Reading): LineReader {
  const { head, scanner } = reading;
  const marker = head.findIndex((line) => END_OF_HEAD.test(line));
  const headerLines = marker >= 0 ? marker + 1 : head.findIndex((line) => RECORD.test(line));
  if (headerLines < 0) {
    scanner.fail("the header stops here without end_of_head. If the file is cut off, download it again.", head.length);
  }
  const headerText = head.slice(0, headerLines);
  const stray = headerText.findIndex((line) => RECORD.test(line));
  if (stray >= 0) reading.warnings.push(`Line ${stray + 1} looks like a record, but is in the header and is not used.`);
  const header = parseIcgemHeader(headerText, reading);
  const termKinds = header.product === "topography" ? [] : TERM_KINDS;
  const records = new CoefficientRecords({ ...header, hasRemarks: true });
  const terms = new TimeTerms(records);

  function readTerm(line: LineScanner): void {
    const [, kind] =
      termKinds.find(([key]) => line.skipWord(key)) ?? refuseRecord(line, ["gfc", ...termKinds.map(([key]) => key)]);
    addTerm(line, kind, [...records.fields.subarray(0, records.readFields(line))], terms, header);
  }

  return {
    readLine(line: LineScanner): void {
      if (line.lineNumber <= headerLines || line.isFinished()) return;
      if (line.skipWord("gfc")) records.read(line);
      else readTerm(line);
    },
    finish(): ModelContent {
      checkEnd(reading, records, true);
      if (header.product === "topography") return surfaceContent(reading, records, { ...header, unit: unitOf(header) });
      const span = spanOf(headerText, [header.name ?? "", nameFromFile(scanner.fileName)]);
      return gravityContent(reading, records, { ...header, span }, terms);
    },
  };
}

export const icgem: Format = {
  name: "icgem",
  description: "ICGEM .gfc model: static, time-variable or topographic",
  recognises: (head) => head.some((line) => END_OF_HEAD.test(line) || RECORD.test(line) || SIGNATURE.test(line)),
  open,
};
