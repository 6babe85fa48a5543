/** The `keyword value` lines of an ICGEM file, which stand among free text. */
import { MAX_DEGREE } from "../../data/harmonic-model.ts";
import { TIDE_SYSTEMS } from "../../geodesy/tides.ts";
import type { Reading } from "../format.ts";
import { parseDecimal } from "../text/decimal.ts";
import { quote } from "../text/line-scanner.ts";
import type { ModelStatements } from "./build-model.ts";
import type { RecordLayout } from "./coefficient-records.ts";

export interface IcgemHeader extends ModelStatements, RecordLayout {
  readonly product: "gravity_field" | "topography";
  /** Of a topography model. */
  readonly unit?: string;
  /** Whether every time-variable record must give its period of validity, as in version 2.0. */
  readonly hasPeriods: boolean;
}

interface Entry {
  readonly keyword: string;
  readonly text: string;
  readonly lineNumber: number;
}

function entriesOf(lines: readonly string[]): Entry[] {
  const begin = lines.findLastIndex((line) => /^\s*begin_of_head/i.test(line));
  return lines.flatMap((line, index) => {
    const [, keyword, text] = /^(\w+)[\s:=]+(.+)/.exec(line.trim()) ?? [];
    return keyword && index > begin ? [{ keyword: keyword.toLowerCase(), text, lineNumber: index + 1 }] : [];
  });
}

function leadingNumber(text: string): number {
  return parseDecimal(text.split(/\s/)[0]);
}

/** A positive number. A unit after it would be read as a remark, so kilometres are refused. */
function positiveSi(text: string): number | undefined {
  return leadingNumber(text) > 0 && !/^\S+\s+\W?km/i.test(text) ? leadingNumber(text) : undefined;
}

function wholeNumber(text: string): number | undefined {
  const value = leadingNumber(text);
  return Number.isInteger(value) && value >= 0 ? value : undefined;
}

/** Matches a choice in any letter case, with blanks or hyphens for underscores, and in British spelling. */
function oneOf<Choice extends string>(...choices: readonly Choice[]): (text: string) => Choice | undefined {
  const letters = (text: string): string =>
    text
      .toLowerCase()
      .replace(/[\s_-]/g, "")
      .replace("ised", "ized");
  return (text) => choices.find((choice) => letters(text).startsWith(letters(choice)));
}

/** @param lines - those before `end_of_head` */
export function parseIcgemHeader(lines: readonly string[], { scanner, warnings }: Reading): IcgemHeader {
  const entries = entriesOf(lines);
  const named = (keyword: string): Entry[] =>
    entries.filter(
      (entry) => entry.keyword === keyword || (keyword === "gravity_constant" && entry.keyword.endsWith(keyword)),
    );

  /** A sentence may start with a keyword, so entries that do not parse count only where none does. */
  function value<Value>(
    keyword: string,
    expected: string,
    parse: (text: string) => Value | undefined,
  ): Value | undefined {
    const all = named(keyword);
    if (all.length === 0) return undefined;
    const [first, ...others] = all.filter(({ text }) => parse(text) !== undefined);
    const last = all[all.length - 1];
    if (!first) scanner.fail(`${last.keyword} is ${quote(last.text)}, but must be ${expected}.`, last.lineNumber);
    const rival = others.find(({ text }) => parse(text) !== parse(first.text));
    if (rival) {
      scanner.fail(`${rival.keyword} contradicts line ${first.lineNumber}. Remove one of them.`, rival.lineNumber);
    }
    return parse(first.text);
  }

  const product = value("product_type", "gravity_field or topography", oneOf("gravity_field", "topography"));
  const maxDegree = value("max_degree", `a whole number up to the limit of ${MAX_DEGREE}`, (text) => {
    const degree = wholeNumber(text);
    return degree !== undefined && degree <= MAX_DEGREE ? degree : undefined;
  });
  const tideText = named("tide_system").at(-1)?.text;
  const tideSystem = oneOf(...TIDE_SYSTEMS)(tideText ?? "");
  if (tideText && !tideSystem && !/^unknown/i.test(tideText)) {
    warnings.push(`The tide system ${quote(tideText)} is none of ${TIDE_SYSTEMS.join(", ")}; it is taken as unknown.`);
  }
  return {
    product: product ?? "gravity_field",
    unit: (named("unit").at(-1) ?? named("units").at(-1))?.text,
    hasPeriods: named("format").some(({ text }) => /^icgem\s*2/i.test(text)),
    name: named("modelname").at(-1)?.text,
    body: named("body")
      .findLast(({ text }) => text.split(/\s+/).length <= 2)
      ?.text.toLowerCase(),
    gm: value("gravity_constant", "a positive number, in m³/s²", positiveSi),
    radius: value("radius", "a positive number, in metres", positiveSi),
    isUnnormalized:
      value("norm", "fully_normalized or unnormalized", oneOf("fully_normalized", "unnormalized")) === "unnormalized",
    maxDegree,
    tideSystem,
  };
}
