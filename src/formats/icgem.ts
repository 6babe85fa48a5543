/** Static gravity models in ICGEM's .gfc format. */
import { CoefficientRecords } from "./coefficient-records.ts";
import type { Content, Format, LineReader, Reading } from "./format.ts";
import { gravityContent } from "./gravity-model.ts";
import { parseIcgemHeader } from "./icgem-header.ts";
import { type LineScanner, quote } from "./text/line-scanner.ts";
import { GDF_KEYWORD } from "./unread-formats.ts";

const END_OF_HEAD = /^\s*end_of_head/i;
const RECORD = /^\s*gfct?\s+\d+\s+\d+\s/i;
const SIGNATURE = /^\s*(begin_of_head|product_type\s+gravity_field)/i;
const TIME_VARIABLE_KEYS = ["gfct", "trnd", "dot", "acos", "asin"];

function refuseRecord(line: LineScanner): never {
  const key = line.peekWord();
  if (TIME_VARIABLE_KEYS.includes(key.toLowerCase())) {
    line.fail(
      `${quote(key)} records make this a time-variable model, and only static ones are read. Use the model's static version.`,
    );
  }
  if (line.isUnterminated && "gfc".startsWith(key)) line.fail("the file is cut off here. Download it again.");
  return line.fail(
    `a record must start with "gfc", not ${quote(key)}. Correct the line, or start it with # to skip it.`,
  );
}

function open(reading: Reading): LineReader {
  const { head, scanner } = reading;
  const marker = head.findIndex((line) => END_OF_HEAD.test(line));
  const headerLines = marker >= 0 ? marker + 1 : head.findIndex((line) => RECORD.test(line));
  if (headerLines < 0) {
    scanner.fail("the header stops here without end_of_head. If the file is cut off, download it again.", head.length);
  }
  const stray = head.slice(0, headerLines).findIndex((line) => RECORD.test(line));
  if (stray >= 0) reading.warnings.push(`Line ${stray + 1} looks like a record, but is in the header and is not used.`);
  const header = parseIcgemHeader(head.slice(0, headerLines), reading);
  const records = new CoefficientRecords(header.maxDegree);
  return {
    readLine(line: LineScanner): void {
      if (line.lineNumber <= headerLines || line.isFinished()) return;
      if (!line.skipWord("gfc")) refuseRecord(line);
      records.read(line);
    },
    finish(): Content {
      if (records.maxDegree < 0) scanner.fail("the file ends without any coefficient. Download it again.");
      records.checkLastNumber(scanner);
      const end = records.abruptEnd();
      if (end) {
        const degree = header.maxDegree ?? records.maxDegree;
        scanner.fail(
          `the file is cut off: it ends at ${end}, short of a whole model of degree ${degree}. Download it again or, to keep a part, end it with a whole degree and set max_degree to that.`,
          records.lastLine,
        );
      }
      return gravityContent(reading, records, header);
    },
  };
}

export const icgem: Format = {
  name: "icgem",
  description: "ICGEM .gfc gravity model",
  recognises: (head) =>
    head.some((line) => END_OF_HEAD.test(line) || RECORD.test(line) || SIGNATURE.test(line)) &&
    !head.some((line) => GDF_KEYWORD.test(line)),
  open,
};
