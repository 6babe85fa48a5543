/** Golden Software's three grid formats. All have nodes on the limits, and rows from south to north. */
import { hasMark, parsing, readNumbers, viewOf } from "../binary.ts";
import type { BinaryFormat, BinaryReading, Content, LineReader, Reading, TextFormat } from "../format.ts";
import { parseCell } from "../text/cells.ts";
import { quote } from "../text/line-scanner.ts";
import { axisBetween, checkGridSize, markGaps, orientGrid, type Raster, refuseRotation } from "./raster.ts";
import { ValueRows } from "./value-rows.ts";

/** Blanked nodes hold 1.70141e38 or more, less what single precision loses. */
const BLANK = 1.7014e38;

const isSkipped = (line: string): boolean => /^\s*(#|$)/.test(line);

function surferGrid(name: string, raster: Raster): Content {
  const { values } = raster;
  for (let i = 0; i < values.length; i++) if (values[i] >= BLANK) values[i] = Number.NaN;
  return { kind: "grid", grid: orientGrid(name, raster) };
}

function betweenLimits(counts: ArrayLike<number>, limits: ArrayLike<number>, values: Float64Array): Raster {
  return { x: axisBetween(limits[0], limits[1], counts[0]), y: axisBetween(limits[2], limits[3], counts[1]), values };
}

function open(reading: Reading): LineReader {
  const { head, scanner, name } = reading;
  // The mark, then the counts and the limits of x, y and z, in pairs.
  const numbers: number[] = [];
  let lineCount = head.findIndex((line) => !isSkipped(line)) + 1;
  while (numbers.length < 8) {
    const line = head[lineCount++] ?? scanner.fail("the file ends within its header. Copy it again.", head.length);
    if (isSkipped(line)) continue;
    const pair = line.trim().split(/,?\s+/).map(parseCell);
    if (pair.length % 2 !== 0 || pair.some(Number.isNaN)) {
      scanner.fail(`${quote(line.trim())} should be two numbers. Correct the header.`, lineCount);
    }
    numbers.push(...pair);
  }
  checkGridSize(name, numbers[0], numbers[1]);
  const body = new ValueRows(reading, numbers[0], numbers[1], head.slice(lineCount));
  return {
    readLine: (line) => (line.lineNumber > lineCount ? body.read(line) : undefined),
    finish: () => surferGrid(name, betweenLimits(numbers, numbers.slice(2), body.finish())),
  };
}

function readVersion6({ name, bytes }: BinaryReading): Content {
  const counts = readNumbers(bytes, 4, 2, "uint16");
  checkGridSize(name, counts[0], counts[1]);
  const values = readNumbers(bytes, 56, counts[0] * counts[1], "float32");
  return surferGrid(name, betweenLimits(counts, readNumbers(bytes, 8, 4, "float64"), values));
}

function readVersion7({ name, bytes }: BinaryReading): Content {
  /** Where the body of a section starts. Each is a tag, a length and that many bytes. */
  function section(tag: string, from: number): number {
    let at = from;
    while (!hasMark(bytes, tag, at)) at += 8 + viewOf(bytes).getUint32(at + 4, true);
    return at + 8;
  }
  const header = section("GRID", 0);
  const [rows, columns] = readNumbers(bytes, header, 2, "int32");
  const [west, south, stepX, stepY, , , rotation, blank] = readNumbers(bytes, header + 8, 8, "float64");
  checkGridSize(name, columns, rows);
  refuseRotation(name, rotation);
  const values = readNumbers(bytes, section("DATA", header - 8), columns * rows, "float64");
  markGaps(values, blank);
  const [x, y] = [
    { first: west, step: stepX, count: columns },
    { first: south, step: stepY, count: rows },
  ];
  return surferGrid(name, { x, y, values });
}

export const surferAscii: TextFormat = {
  name: "surfer-ascii",
  description: "Surfer text grid",
  recognises: (head) => /^\s*DSAA\s*$/i.test(head.find((line) => !isSkipped(line)) ?? ""),
  open,
};

export const surferBinary: BinaryFormat = {
  name: "surfer-binary",
  description: "Surfer 6 or 7 binary grid",
  recognisesBytes: (head) => hasMark(head, "DSBB") || hasMark(head, "DSRB"),
  read: (reading) =>
    parsing(reading, "Surfer grid", () => (hasMark(reading.bytes, "DSBB") ? readVersion6 : readVersion7)(reading)),
};
