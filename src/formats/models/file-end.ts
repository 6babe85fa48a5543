/** Tells a whole file from one whose download stopped. */
import type { Reading } from "../format.ts";
import type { CoefficientRecords } from "./coefficient-records.ts";
import { parseWord, wordsOf } from "./number-words.ts";

const SAMPLE_LINES = 50;

/** Whether the records end in numbers written alike, so that a shorter one must have lost its end. */
function hasFixedLayout(head: readonly string[]): boolean {
  const shapes = head.slice(-SAMPLE_LINES, -1).flatMap((line) => {
    const numbers = wordsOf(line).filter((word) => !Number.isNaN(parseWord(word)));
    const [, decimals = "", exponent = ""] = /\.(\d+)(?:[ed][+-]?(\d+))?$/i.exec(numbers.at(-1) ?? "") ?? [];
    return numbers.length < 3 ? [] : `${decimals.length} ${exponent.length}`;
  });
  return new Set(shapes).size <= 1;
}

/** Call after the last line, if that was a record. */
export function checkLastNumber({ scanner, head, warnings }: Reading): void {
  if (!scanner.endsInShortNumber()) return;
  if (hasFixedLayout(head)) {
    scanner.fail(
      "the file seems cut off within its last number. Download it again or, if it is whole, end it with a line break.",
    );
  }
  warnings.push(`Line ${scanner.lineNumber} ends without a line break. Check that its last number is whole.`);
}

/**
 * Call after the last line. An end within a degree is an error where the header declares the degree.
 *
 * @param mustReachDegree - whether an end between two degrees, below the declared one, is an error too
 */
export function checkEnd(reading: Reading, records: CoefficientRecords, mustReachDegree = false): void {
  const { scanner, warnings } = reading;
  const { maxDegree, lastLine } = records;
  const declared = records.layout.maxDegree;
  if (maxDegree < 0) scanner.fail("the file ends without any coefficient. Download it again.");
  if (lastLine === scanner.lineNumber && maxDegree >= 2) checkLastNumber(reading);

  const isShort = maxDegree < (declared ?? 0);
  if (records.endsAbruptly() ? declared !== undefined || mustReachDegree : isShort && mustReachDegree) {
    scanner.fail(
      `the file is cut off: it ends at ${records.end()}, short of a whole model of degree ${declared ?? maxDegree}. Download it again or, to keep a part, end it with a whole degree and give that degree in the header.`,
    );
  }
  if (records.endsAbruptly()) {
    warnings.push(`The file seems cut off: it ends on line ${lastLine} at ${records.end()}, within a degree.`);
  } else if (isShort) {
    warnings.push(`The header declares degree ${declared}, but the records end at degree ${maxDegree}.`);
  }
}
