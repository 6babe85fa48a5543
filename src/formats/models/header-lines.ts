/** Finds statements in the header of a coefficient file. */
import { MAX_DEGREE } from "../../data/harmonic-model.ts";
import type { Reading } from "../format.ts";
import { quote } from "../text/line-scanner.ts";
import { parseWord } from "./number-words.ts";

/** A word or phrase of a header, with its line. */
export interface Statement {
  readonly text: string;
  readonly lineNumber: number;
}

/** The first group of the pattern, on the first line from `start` on that matches. */
export function findStatement(lines: readonly string[], pattern: RegExp, start = 0): Statement | undefined {
  const index = lines.findIndex((line, i) => i >= start && pattern.test(line));
  return index < 0 ? undefined : { text: pattern.exec(lines[index])?.[1].trim() ?? "", lineNumber: index + 1 };
}

export function positiveIn(
  { scanner }: Pick<Reading, "scanner">,
  what: string,
  statement?: Statement,
): number | undefined {
  if (!statement) return undefined;
  const { text, lineNumber } = statement;
  const value = parseWord(text);
  return value > 0 ? value : scanner.fail(`${what} is ${quote(text)}, but must be a positive number.`, lineNumber);
}

export function degreeIn({ scanner }: Reading, what: string, statement?: Statement): number | undefined {
  if (!statement) return undefined;
  const { text, lineNumber } = statement;
  const value = parseWord(text);
  if (Number.isInteger(value) && value >= 0 && value <= MAX_DEGREE) return value;
  return scanner.fail(`${what} is ${quote(text)}, but must be a whole number up to ${MAX_DEGREE}.`, lineNumber);
}

/** The words of a statement, each as a statement of the same line. */
export function partsOf(
  statement: Statement | undefined,
  split: (text: string) => string[],
): (Statement | undefined)[] {
  return statement ? split(statement.text).map((text) => ({ ...statement, text })) : [];
}
