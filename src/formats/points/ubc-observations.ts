/** UBC-GIF's observation files: a count, then easting, northing, height, and perhaps a value and its error. */
import type { FileContext, LineReader, PointsContent, Reading, TextFormat } from "../format.ts";
import { type WordLine, wordLines } from "../sources/ubc-lines.ts";
import { isMesh } from "../sources/ubc-mesh.ts";
import { parseCell } from "../text/cells.ts";
import { type NamedColumns, nameColumns } from "./point-columns.ts";
import { findRows } from "./point-layout.ts";
import { openPoints } from "./point-table.ts";

const SAMPLE_LINES = 200;
const POSITION = ["easting", "northing", "upward"];
const READING = ["value", "uncertainty"];
/** Of the component measured at each station. */
const DIRECTION = ["inclination", "declination"];
/** Degrees: headers round the same direction differently. */
const SAME_DIRECTION = 0.5;

const sample = (head: readonly string[]): WordLine[] => wordLines(head.slice(0, SAMPLE_LINES));
const numbersOf = (line?: WordLine): number[] => line?.words.map(parseCell) ?? [];
const isCount = (line?: WordLine): boolean => /^\d+$/.test(line?.words.join(" ") ?? "");
const isRow = (line: WordLine | undefined, widest: number): boolean => {
  const numbers = numbersOf(line);
  return numbers.length >= 3 && numbers.length <= widest && numbers.slice(0, 3).every(Number.isFinite);
};

function openRows(
  reading: Reading,
  count: WordLine,
  names: string[],
  unit: string,
  magnetism?: Pick<PointsContent, "ambient" | "isOffAmbient">,
): LineReader {
  const { lineNumber } = count;
  const { head, scanner } = reading;
  const rows = findRows(head.slice(lineNumber, lineNumber + sample(head.slice(lineNumber))[0].lineNumber));
  const { separator, width } = rows ?? scanner.fail("the count is not followed by rows of numbers.", lineNumber);
  if (width > names.length)
    scanner.fail(`the rows have ${width} columns, but only ${names.join(", ")} are expected.`, lineNumber + 1);
  const labels = names.slice(0, width);
  const header = { ...(nameColumns(labels) as NamedColumns), labels, lineNumber: lineNumber + 1 };
  const statedCount = Number(count.words[0]);
  const table = openPoints(reading, { separator, width, skippedLines: lineNumber, statedCount, header });
  return {
    readLine: table.readLine,
    async finish(): Promise<PointsContent> {
      const content = (await table.finish()) as PointsContent;
      const extra = content.extra?.map((column) => ({
        ...column,
        unit: READING.includes(column.label) ? unit : "degrees",
      }));
      return { ...content, extra, ...magnetism };
    },
  };
}

/** A count above longitudes and latitudes is left to the point table. */
function isGravity(head: readonly string[], { choices, frame, expected }: FileContext): boolean {
  const [count, ...rows] = sample(head);
  if (choices.columns || expected === "voxels" || !isCount(count) || !isRow(rows[0], 5)) return false;
  const hasHeader = head.slice(0, rows[0].lineNumber).some((line) => /\b(lon|lat|north|y\b)/i.test(line));
  const isMetres = rows.some((row) => numbersOf(row).some((value, at) => at < 2 && Math.abs(value) > 360));
  return !hasHeader && (isMetres || frame === "local");
}

/** Above the count: the ambient field's inclination, declination and intensity; then the direction measured. */
function isMagnetic(head: readonly string[], { expected }: FileContext): boolean {
  const [field, direction, count, row] = sample(head);
  const [ambient, measured] = [field, direction].map(numbersOf);
  const isHeader =
    ambient.length === 3 && [2, 3].includes(measured.length) && [...ambient, ...measured].every(Number.isFinite);
  // A mesh of one column starts in the same way.
  const mayBeMesh = expected === "voxels" || (ambient[0] === 1 && isMesh(head));
  return isHeader && !mayBeMesh && isCount(count) && isRow(row, 7);
}

function openMagnetic(reading: Reading): LineReader {
  const [field, direction, count] = sample(reading.head);
  const [inclination, declination, intensity] = numbersOf(field);
  if (Math.abs(inclination) > 90 || Math.abs(declination) > 360 || intensity <= 0) {
    reading.scanner.fail(
      "the ambient field must be given as inclination, declination and intensity in nT, in that order.",
      field.lineNumber,
    );
  }
  const [dip, azimuth, isShared = 1] = numbersOf(direction);
  const turn = Math.abs(((azimuth - declination + 540) % 360) - 180);
  const isOffAmbient = !isShared || Math.abs(dip - inclination) > SAME_DIRECTION || turn > SAME_DIRECTION;
  if (!isShared) {
    reading.warnings.push(
      "Each value is the component along its own direction, and need not be a total-field anomaly.",
    );
  } else if (isOffAmbient) {
    reading.warnings.push(
      `The values are the component at inclination ${dip}° and declination ${azimuth}°, not the total-field anomaly.`,
    );
  }
  const names = [...POSITION, ...(isShared ? [] : DIRECTION), ...READING];
  return openRows(reading, count, names, "nT", { ambient: { intensity, inclination, declination }, isOffAmbient });
}

export const UBC_OBSERVATIONS: readonly TextFormat[] = [
  {
    name: "ubc-gravity",
    description: "UBC-GIF gravity observations",
    recognises: isGravity,
    open: (reading) => openRows(reading, sample(reading.head)[0], [...POSITION, ...READING], "mGal"),
  },
  { name: "ubc-magnetic", description: "UBC-GIF magnetic observations", recognises: isMagnetic, open: openMagnetic },
];
