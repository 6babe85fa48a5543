/** Geosoft's Grid eXchange File, revision 3: `#LABEL` lines, each followed by its value, and last `#GRID`. */
import type { Content, GridContent, LineReader, Reading, TextFormat } from "../format.ts";
import { parseDecimal } from "../text/decimal.ts";
import { type LineScanner, quote } from "../text/line-scanner.ts";
import { checkGridSize, markGaps, orientGrid, refuseRotation, unpackValues } from "./raster.ts";
import { ValueRows } from "./value-rows.ts";

/** By #SENSE: whether the first point lies in the east and in the north, and whether the rows run along y. */
const SENSES: Record<number, [fromEast: boolean, fromNorth: boolean, isByColumn: boolean]> = {
  1: [false, false, false],
  [-1]: [false, false, true],
  2: [false, true, true],
  [-2]: [false, true, false],
  3: [true, true, false],
  [-3]: [true, true, true],
  4: [true, false, true],
  [-4]: [true, false, false],
};

interface Body {
  read(line: LineScanner): void;
  finish(): Float64Array;
}

/** Integers of `width` base-90 digits. "!" marks a gap, and a quote a count followed by the value to repeat. */
function compressedBody({ scanner }: Reading, width: number, size: number): Body {
  const values = new Float64Array(size);
  let count = 0;
  let repeats: number | "next" = 1;
  function decode(word: string): number {
    if (word.length < width || /[^%-~]/.test(word))
      scanner.fail(`${quote(word)} is not a base-90 number. Export again.`);
    return [...word].reduce((value, digit) => 90 * value + digit.charCodeAt(0) - 37, 0);
  }
  function take(word: string): void {
    if (word[0] === '"') repeats = "next";
    else if (repeats === "next") repeats = decode(word);
    else {
      if (count + repeats > size) scanner.fail(`there are more than the header's ${size} values. Export again.`);
      values.fill(word[0] === "!" ? Number.NaN : decode(word), count, count + repeats);
      [count, repeats] = [count + repeats, 1];
    }
  }
  return {
    read(line: LineScanner): void {
      const text = line.peekText().replace("\x1a", "").trim();
      if (text[0] !== "$") for (let at = 0; at < text.length; at += width) take(text.slice(at, at + width));
    },
    finish: () =>
      count === size ? values : scanner.fail(`the file ends after ${count} of ${size} values. Copy it again.`),
  };
}

/** Labels may be cut to their first four letters. */
const labelOf = (line: string): string | undefined => /^\s*#([A-Z_]{4})[A-Z_]*\s*$/i.exec(line)?.[1].toUpperCase();

function open(reading: Reading): LineReader {
  const { head, scanner, name } = reading;
  const lineCount = head.findIndex((line) => labelOf(line) === "GRID") + 1;
  if (lineCount === 0) scanner.fail("the header ends without #GRID. If it is cut off, copy it again.", head.length);
  function entry(label: string): { words: string[]; lineNumber: number } | undefined {
    const at = head.slice(0, lineCount).findIndex((line) => line.trim().toUpperCase().startsWith(`#${label}`));
    const next = head.findIndex((line, index) => index > at && line.trim() !== "");
    const words = head[next]?.match(/"[^"]*"|[^\s,]+/g)?.map((word) => word.replaceAll('"', "")) ?? [];
    return at < 0 ? undefined : { words, lineNumber: next + 1 };
  }
  function number(label: string, fallback: number, position = 0): number {
    const found = entry(label.slice(0, 4));
    const value = found ? parseDecimal(found.words[position] ?? "") : fallback;
    if (!found || !Number.isNaN(value)) return value;
    return scanner.fail(`#${label} needs a number with a decimal point. Correct it.`, found.lineNumber);
  }
  const [points, rows, width] = [number("POINTS", 0), number("ROWS", 0), number("GTYPE", 0)];
  checkGridSize(name, points, rows);
  refuseRotation(name, number("ROTATION", 0));
  const [fromEast, fromNorth, isByColumn] =
    SENSES[number("SENSE", 1)] ?? scanner.fail("#SENSE must be ±1 to ±4. Correct it.", entry("SENS")?.lineNumber);
  if (![0, 1, 2, 3, 4, 5, 6, 7, 8].includes(width)) {
    scanner.fail("#GTYPE must be a whole number up to 8. Correct it.", entry("GTYP")?.lineNumber);
  }
  const lengthUnit = entry("UNIT")?.words[0] ?? "";
  const isAngular = /^(dega?|degrees?)$/i.test(lengthUnit);
  const metres = isAngular || (entry("UNIT")?.words.length ?? 0) < 2 ? 1 : number("UNIT_LENGTH", 1, 1);
  const along = { step: metres * number("PTSEPARATION", 1), count: points };
  const across = { step: metres * number("RWSEPARATION", 1), count: rows };
  // The origin is the south-west node, wherever the values start.
  const axis = (
    origin: number,
    { step, count }: typeof along,
    isReversed: boolean,
  ): typeof along & { first: number } =>
    isReversed ? { first: origin + (count - 1) * step, step: -step, count } : { first: origin, step, count };
  const x = axis(metres * number("XORIGIN", 0), isByColumn ? across : along, fromEast);
  const y = axis(metres * number("YORIGIN", 0), isByColumn ? along : across, fromNorth);
  const described: Partial<GridContent> = {
    frame: lengthUnit ? (isAngular ? "geographic" : "local") : undefined,
    unit: entry("TRAN")?.words[2] || undefined,
    crs: entry("MAP_PROJ")?.words[0],
  };
  const body = width > 0 ? compressedBody(reading, width, points * rows) : new ValueRows(reading, points, rows, []);
  return {
    readLine: (line) => (line.lineNumber > lineCount ? body.read(line) : undefined),
    finish(): Content {
      const values = body.finish();
      if (width === 0) markGaps(values, number("DUMMY", Number.NaN));
      unpackValues(values, number("TRANSFORM", 1), number("TRANSFORM", 0, 1));
      return { ...described, kind: "grid", grid: orientGrid(name, { x, y, values, isByColumn }) };
    },
  };
}

export const gxf: TextFormat = {
  name: "gxf",
  description: "Geosoft GXF grid",
  recognises: (head) => ["POIN", "ROWS"].every((label) => head.some((line) => labelOf(line) === label)),
  open,
};
