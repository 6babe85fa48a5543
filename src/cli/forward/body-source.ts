/** Bodies as text: a shape's kind, then its keys, as in "ellipsoid centre=0/0/-900 semi_axes=500/300/200 density=250". */
import { type Command, InvalidArgumentError } from "commander";
import type { Shape } from "../../data/shapes.ts";
import type { Body } from "../../data/sources.ts";
import { parseDecimal } from "../../formats/text/decimal.ts";
import { quote } from "../../formats/text/line-scanner.ts";
import { FORMULA_HELP, parseFormula } from "../../forward/bodies/formula.ts";
import { checkShape, SHAPES } from "../../forward/bodies/shapes.ts";
import { InputError } from "../../numerics/errors.ts";
import { inputName, readText } from "../files.ts";
import { finiteNumber, positiveNumber, remanenceValue, repeated } from "../option-values.ts";
import { helpTable } from "../terminal.ts";

export interface BodyOptions {
  readonly body?: string[];
  readonly bodies?: string;
}

type Parsers = Record<string, (text: string) => unknown>;

function numberList(text: string, count?: number): number[] {
  const numbers = text.split(/\s*[/,]\s*|\s+/).map(finiteNumber);
  if (count && numbers.length !== count) throw new InputError(`Give ${count} numbers, separated by "/".`);
  return numbers;
}

function numberOrFormula(text: string): number | string {
  if (!Number.isNaN(parseDecimal(text))) return parseDecimal(text);
  parseFormula(text);
  return text;
}

function yesOrNo(text: string): boolean {
  if (!/^(yes|true|no|false)$/i.test(text)) throw new InputError("Give yes or no.");
  return /^[yt]/i.test(text);
}

const vertices = (text: string): number[][] =>
  text
    .replace(/\s*\/\s*/g, "/")
    .split(/[\s,;]+/)
    .map((pair) => numberList(pair, 2));

const PROPERTIES: Parsers = {
  density: numberOrFormula,
  depthTerms: numberList,
  compactionDepth: positiveNumber,
  susceptibility: numberOrFormula,
  remanence: remanenceValue,
};

/** By kind: the keys beyond those that hold plain numbers, and the values of those that may be left out. */
const SYNTAX: Record<Shape["kind"], { more?: Parsers; defaults?: object }> = {
  box: {},
  ellipsoid: { defaults: { azimuth: 0, plunge: 0 } },
  dike: { defaults: { strike: 0, dip: 90 } },
  section_polygon: { more: { vertices, endless: yesOrNo }, defaults: { origin: [0, 0], azimuth: 90, endless: false } },
  map_polygon: { more: { vertices } },
};

const typedName = (key: string): string => key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
const plainName = (word: string): string => word.toLowerCase().replace(/[-_]/g, "").replace("center", "centre");

function shapeParsers(kind: Shape["kind"]): Parsers {
  const numbers = Object.entries(SHAPES[kind].numbers).map(([key, count]) => [
    key,
    count ? (text: string) => numberList(text, count) : finiteNumber,
  ]);
  return { ...Object.fromEntries(numbers), ...SYNTAX[kind].more };
}

function pick<Key extends string>(word: string, keys: readonly Key[], noun: string): Key {
  const key = keys.find((known) => plainName(known) === plainName(word));
  if (key) return key;
  throw new InputError(`${quote(word)} is no ${noun}. Choose from: ${keys.map(typedName).join(", ")}.`);
}

/** Puts the place before the message of a fault. */
function at<Result>(place: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError || error instanceof InvalidArgumentError)) throw error;
    throw new InputError(`${place}: ${error.message}`);
  }
}

function parseBody(text: string): Body {
  // A formula may hold blanks, but never a lone "=".
  const [first, ...pairs] = text.trim().split(/\s+(?=[a-z_-]+\s*=(?!=))/i);
  const kind = pick(first, Object.keys(SHAPES) as Shape["kind"][], "shape");
  const ofShape = shapeParsers(kind);
  const parsers = { ...ofShape, ...PROPERTIES };
  const [shape, properties]: Record<string, unknown>[] = [{}, {}];
  for (const pair of pairs) {
    const [, word, value] = /^(.*?)\s*=\s*(.*)$/s.exec(pair) as string[];
    const key = pick(word, Object.keys(parsers), `key of this ${kind}`);
    const target = key in ofShape ? shape : properties;
    if (key in target) throw new InputError(`${word} is given twice. Keep one.`);
    target[key] = at(`${word} is ${quote(value)}`, () => parsers[key](value.replace(/^(["'])(.*)\1$/s, "$2")));
  }
  const whole = { kind, ...SYNTAX[kind].defaults, ...(shape.endless ? { across: [0, 1] } : {}), ...shape };
  const missing = Object.keys(ofShape).filter((key) => !(key in whole));
  if (missing.length > 0) throw new InputError(`The ${kind} needs ${missing.map(typedName).join(", ")}.`);
  if (["density", "susceptibility", "remanence"].every((key) => !(key in properties))) {
    throw new InputError(`The ${kind} needs a density, a susceptibility or a remanence.`);
  }
  checkShape(whole as Shape);
  return { kind: "body", shape: whole as Shape, ...properties };
}

export async function readBodies({ body: typed = [], bodies: path }: BodyOptions): Promise<Body[]> {
  const bodies = typed.map((text, index) =>
    at(`--body${typed.length > 1 ? ` ${index + 1}` : ""}`, () => parseBody(text)),
  );
  if (path === undefined) return bodies;
  const entries: { place: string; text: string }[] = [];
  for (const [index, line] of (await readText(path)).split(/\r\n?|\n/).entries()) {
    const text = line.replace(/#.*/, "");
    const last = entries.at(-1);
    if (text.trim() === "") continue;
    if (last && !/^\s*[a-z_-]+(\s*$|\s+[a-z])/i.test(text)) last.text += ` ${text}`;
    else entries.push({ place: `${inputName(path)}, line ${index + 1}`, text });
  }
  if (entries.length === 0)
    throw new InputError(`${inputName(path)} holds no bodies. Give each a line, as for --body.`);
  return [...bodies, ...entries.map(({ place, text }) => at(place, () => parseBody(text)))];
}

export function addBodyOptions(command: Command): Command {
  const shapes = (Object.keys(SHAPES) as Shape["kind"][]).map((kind) => {
    const keys = Object.keys(shapeParsers(kind)).map((key) =>
      key in (SYNTAX[kind].defaults ?? {}) ? `[${key}]` : key,
    );
    return [kind, keys.map(typedName).join(" ")] as const;
  });
  const keys = helpTable("Keys of bodies", [...shapes, ["all", Object.keys(PROPERTIES).map(typedName).join(" ")]]);
  return command
    .optionsGroup("Bodies:")
    .option(
      "--body <text>",
      'such as "ellipsoid centre=0/0/-900 semi_axes=500/300/200 density=250"; may be repeated',
      repeated(String),
    )
    .option("--bodies <file>", "the same, a body a line")
    .addHelpText("after", `${keys}\n\nA body's density or susceptibility may be a formula. ${FORMULA_HELP}`);
}
