/** Settles which columns of a table are its coordinates: by its header, by the user's names, or by asking. */
import { InputError } from "../../numerics/errors.ts";
import { AmbiguousInput, type Choice } from "../choices.ts";
import type { Reading } from "../format.ts";
import { parseCell } from "../text/cells.ts";
import { quote } from "../text/line-scanner.ts";
import { type Column, nameColumns } from "./point-columns.ts";
import {
  filledWidth,
  findPointLayout,
  findRows,
  isNumber,
  isRow,
  type PointLayout,
  sampleRows,
} from "./point-layout.ts";

/** Rows of numbers that may be no positions at all. Beside other data in an archive, they are passed over. */
export class UnnamedColumns extends AmbiguousInput {
  override get advice(): string {
    const [{ flag, choices }] = this.questions;
    return `Give ${flag} with their names in order, such as ${choices[0].value}, or with easting, northing and upward.`;
  }
}

/** Among the user's names: a column that is no coordinate, and keeps its label. */
const OTHER = "_";
const PREVIEW_ROWS = 6;
const PROMPT = "What do the columns hold?";
const ORDERS = [
  ["lon", "lat", "height"],
  ["lat", "lon", "height"],
  ["easting", "northing", "upward"],
  ["northing", "easting", "upward"],
];

/** The labels in the line above the rows, if it has one for each. */
function labelsAbove(head: readonly string[], { separator, skippedLines, width }: PointLayout): string[] | undefined {
  const cells = sampleRows(head.slice(0, skippedLines), separator, 0, skippedLines).at(-1);
  return cells && filledWidth(cells) === width ? cells : undefined;
}

export function previewOf(head: readonly string[], layout: PointLayout): string[][] {
  const labels = layout.header?.labels ?? labelsAbove(head, layout);
  const rows = sampleRows(head, layout.separator, layout.skippedLines, PREVIEW_ROWS);
  return labels ? [labels, ...rows] : rows;
}

/** Ways to name the columns at these indices as coordinates, in their order. */
function namings(indices: readonly number[], orders: readonly string[][] = ORDERS): Choice[] {
  return orders.map((order) => {
    const used = indices.slice(0, order.length);
    const names = Array.from({ length: Math.max(...used) + 1 }, (_, index) => order[used.indexOf(index)] ?? OTHER);
    const label = used.map((index) => `${names[index]} in column ${index + 1}`).join(", ");
    return { value: names.join(","), label };
  });
}

/** @param cause - as a sentence */
export function askColumns(reading: Reading, layout: PointLayout, cause: string, choices: Choice[]): AmbiguousInput {
  const place = reading.scanner.place(layout.header?.lineNumber ?? layout.skippedLines + 1);
  const question = { option: "columns", prompt: PROMPT, choices } as const;
  return new AmbiguousInput(`${place}: ${cause}`, question, previewOf(reading.head, layout));
}

/** For a table without a header, whose first columns are numbers. */
export const orderChoices = ({ width }: PointLayout): Choice[] => namings([0, 1, 2].slice(0, width));

function withGivenNames({ head, name, frame }: Reading, given: string, found?: PointLayout): PointLayout {
  const layout = (found?.header ? found : (findRows(head) ?? found)) as PointLayout;
  const names = given.split(",").map((word) => word.trim());
  const named = nameColumns(names, frame);
  if (!named) {
    throw new InputError(
      `${name}: the columns ${quote(given)} lack a position. Name lon and lat, or easting and northing.`,
    );
  }
  if (names.length > layout.width) {
    throw new InputError(`${name}: ${names.length} columns are named, but the table has ${layout.width}.`);
  }
  const own = layout.header?.labels ?? labelsAbove(head, layout) ?? [];
  const labels = Array.from({ length: layout.width }, (_, index) =>
    names[index] && names[index] !== OTHER ? names[index] : (own[index] ?? ""),
  );
  const lineNumber = layout.header?.lineNumber ?? Math.max(layout.skippedLines, 1);
  const isGeocentric = named.isGeocentric || (!!layout.header?.isGeocentric && named.frame === "geographic");
  return { ...layout, statedCount: found?.statedCount, header: { ...named, isGeocentric, labels, lineNumber } };
}

function askAboutUnnamed(reading: Reading): never {
  const { head, scanner } = reading;
  const layout = findRows(head) as PointLayout;
  const [row] = sampleRows(head, layout.separator, layout.skippedLines, 1);
  const numeric = row.flatMap((cell, index) => (isNumber(cell) ? [index] : []));
  const indices = numeric.length >= 2 ? numeric : [0, 1];
  const choices = [...namings(indices), ...(indices.length > 2 ? namings(indices.slice(1)) : [])];
  const labels = labelsAbove(head, layout);
  const hasHeader = labels !== undefined && !labels.some(isNumber);
  const lineNumber = head.slice(0, layout.skippedLines).findLastIndex(isRow) + 1;
  throw new UnnamedColumns(
    hasHeader
      ? `${scanner.place(lineNumber)}: the header's names ${quote(indices.map((index) => labels[index]).join(", "))} are not known as a pair of coordinates.`
      : `${scanner.place(layout.skippedLines + 1)}: the rows have no header such as lon,lat,height or easting,northing,upward.`,
    { option: "columns", prompt: PROMPT, choices },
    previewOf(head, layout),
  );
}

/** Whether the first column counts the rows: 1, 2, 3. In a grid it may too, but then the second stands still. */
function startsWithRowNumbers(head: readonly string[], { separator, skippedLines, width }: PointLayout): boolean {
  const rows = sampleRows(head, separator, skippedLines, PREVIEW_ROWS);
  const counts = rows.every(([cell], row) => /^\d+$/.test(cell) && parseCell(cell) === parseCell(rows[0][0]) + row);
  return width > 3 && rows.length > 2 && counts && rows[0][1] !== rows[1][1];
}

export function settleLayout(reading: Reading): PointLayout {
  const { head, frame, choices } = reading;
  const found = findPointLayout(head, frame);
  if (choices.columns) return withGivenNames(reading, choices.columns, found);
  if (!found) return askAboutUnnamed(reading);
  if (!found.header && startsWithRowNumbers(head, found)) {
    const cause = "there is no header, and the first column may number the rows.";
    throw askColumns(reading, found, cause, [...namings([1, 2, 3]), ...orderChoices(found)]);
  }
  return found;
}

/** The columns of x, y and, if there is one, z. */
export function coordinateColumns(reading: Reading, layout: PointLayout): Column[] {
  const { header, width } = layout;
  if (!header) return [0, 1, 2].slice(0, width).map((index) => ({ index, label: `column ${index + 1}`, unit: "" }));
  const axes = Object.values(header.candidates).filter((candidates) => candidates.length > 0);
  const rivals = axes.find((candidates) => candidates.length > 1);
  if (!rivals) return axes.flat();
  const choices = rivals.map((rival): Choice => {
    const kept = axes.map((candidates) => (candidates === rivals ? rival : candidates[0]));
    const names = header.labels.map((_, at) => kept.find(({ index }) => index === at)?.label.replaceAll(",", " "));
    return {
      value: names
        .slice(0, width)
        .map((name) => name ?? OTHER)
        .join(","),
      label: `Use ${rival.label}, column ${rival.index + 1}`,
    };
  });
  const cause = `${quote(rivals[0].label)} and ${quote(rivals[1].label)} name the same coordinate.`;
  throw askColumns(reading, layout, cause, choices);
}
