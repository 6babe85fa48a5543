/** Positions in delimited text, under a header that names the coordinates or in the order x, y, z. */
import type { Points } from "../../data/stations.ts";
import type { Content, ExtraColumn, Frame, LineReader, Reading, TextFormat } from "../format.ts";
import { layOutNodes, MAX_LISTED_NODES } from "../grids/scattered-nodes.ts";
import { BLANKS, parseAngle } from "../text/cells.ts";
import { DecimalMarks } from "../text/decimal-marks.ts";
import { type LineScanner, quote } from "../text/line-scanner.ts";
import { askColumns, coordinateColumns, orderChoices, previewOf, settleLayout } from "./column-choices.ts";
import { absorbedColumns, findCompanions } from "./companion-columns.ts";
import { completeCoordinate } from "./complete-coordinate.ts";
import { ExtraColumns } from "./extra-columns.ts";
import { geodeticLatitude, needsConversion } from "./geocentric.ts";
import { AXES, type Axis, type Column, plainUnit, unitFactor } from "./point-columns.ts";
import { findPointLayout, findRows, isNumber, type PointLayout } from "./point-layout.ts";
import { isGap } from "./table-grid.ts";
import { tableRows } from "./table-rows.ts";
import { unitRowWarnings } from "./unit-row.ts";

/** Of longitude and latitude. A grid from 350° across Greenwich runs on past 360°. */
const LIMITS = [720, 90];
const HEMISPHERES = ["EW", "NS"];

const isNumeric = ({ cells }: ExtraColumn): boolean =>
  cells.some(isNumber) && cells.every((cell) => isNumber(cell) || isGap(cell));

/** What is assumed about the columns. */
function assumptions(
  { header }: PointLayout,
  columns: readonly Column[],
  others: readonly ExtraColumn[] = [],
): string[] {
  if (!header) {
    const height = columns.length === 2 ? "and height 0" : "then height";
    return [
      `No header: the columns are read as longitude or easting, latitude or northing, ${height}. For another order, add a header or name them (--columns).`,
    ];
  }
  if (columns.length === 2) {
    const numeric = others.filter(isNumeric).map(({ label }) => quote(label));
    const which = numeric.length > 1 ? `one of ${numeric.join(", ")}` : numeric[0];
    const hint = which ? ` If ${which} is the height, name it "height", in the header or with --columns.` : "";
    return [`No height column: all heights are 0.${hint}`];
  }
  return header.isAboveSeaLevel && header.frame === "geographic"
    ? [
        `${quote(columns[2].label)} is above sea level, but is used as height above the ellipsoid, except where it gives the terrain.`,
      ]
    : [];
}

/** For columns whose names do not tell. Asks where latitude may come first. */
function frameByValues(reading: Reading, layout: PointLayout, { x, y }: Record<Axis, Float64Array>): Frame | undefined {
  const [reachX, reachY] = [x, y].map((values) => values.reduce((most, at) => Math.max(most, Math.abs(at)), 0));
  if (Math.max(reachX, reachY) > 360) return "local";
  const mayBeSwapped = !layout.header && reading.frame === "geographic" && reachX <= 90;
  if (!mayBeSwapped || (reading.assumesOrder && reachY <= 90)) return undefined;
  const cause =
    reachY > 90 ? `the second column reaches ${reachY}, which is no latitude` : "either could be the latitude";
  throw askColumns(reading, layout, `the first two columns have no header, and ${cause}.`, orderChoices(layout));
}

/** From the line in which Plumbline's own CSV states it. */
const statedCrs = (head: readonly string[]): string | undefined =>
  /^# crs: (.+?)[\s,;]*$/.exec(head.find((line) => line.startsWith("# crs: ")) ?? "")?.[1];

/** Only a grid may have gaps in its third column. */
const isGrid = ({ x, y }: Points): boolean => typeof layOutNodes(x, y, true) !== "string";

export function openPoints(reading: Reading, layout: PointLayout): LineReader {
  const { scanner, warnings } = reading;
  const { separator, width, header, statedCount } = layout;
  const columns = coordinateColumns(reading, layout);
  const isGeocentric = needsConversion(reading, layout) && header?.frame !== "local";
  const isGeographic = header?.frame === "geographic";
  const factorOf = (unit: string, axis: number): number | undefined => unitFactor(unit, AXES[axis], header?.frame);
  let factors = columns.map(
    ({ label, unit }, axis) =>
      factorOf(unit, axis) ??
      scanner.fail(`the unit of ${quote(label)} is not known. Use degrees, m, km or ft.`, header?.lineNumber),
  );
  // Between blanks, a name of several words adds cells: harmless only after the coordinates.
  const allowsMoreCells =
    separator === BLANKS && width > columns.length && columns.every(({ index }) => index < columns.length);
  const coordinates: number[][] = [[], [], []];
  const marks = new DecimalMarks(scanner, separator, previewOf(reading.head, layout), reading.choices.decimal);
  const companions = findCompanions(reading, layout, columns);
  const extra = new ExtraColumns(reading, layout, [...columns, ...(companions ?? []).flatMap(absorbedColumns)]);
  let firstGap: Parameters<LineScanner["fail"]> | undefined;

  function takeAsUnits(cells: string[]): boolean {
    const units = columns.map(({ index }) => plainUnit(cells[index] ?? ""));
    const found = units.map(factorOf).filter((factor) => factor !== undefined);
    if (found.length < columns.length || columns.every(({ index }) => !cells[index])) return false;
    factors = found.map((factor, axis) => (units[axis] ? factor : factors[axis]));
    warnings.push(...unitRowWarnings(header?.labels ?? [], cells, columns));
    return true;
  }

  function readCoordinate(cells: string[], axis: number): number {
    const column = columns[axis];
    const { label } = column;
    const cell = cells[column.index];
    const isAngle = isGeographic && axis < 2;
    let value = marks.parse(cell) * factors[axis];
    if (isAngle && Number.isNaN(value)) value = parseAngle(cell, HEMISPHERES[axis]);
    if (Number.isNaN(value) && !(firstGap && axis === 2 && isGap(cell))) {
      const fault = `${label} is ${cell ? quote(cell) : "empty"}, but must be a plain decimal number.`;
      if (axis < 2 || !isGap(cell)) scanner.fail(fault);
      firstGap = [fault, scanner.lineNumber];
    }
    if (companions && !Number.isNaN(value)) {
      const row = { scanner, marks, frame: header?.frame, cells, axis, column, factor: factors[axis] };
      value = completeCoordinate(value, row, companions[axis]);
    }
    if (isAngle && Math.abs(value) > LIMITS[axis]) {
      scanner.fail(`${label} is ${cell}, beyond ±${LIMITS[axis]}°. Check the columns' names and units.`);
    }
    return value;
  }

  const rows = tableRows(reading, layout, (cells, line) => {
    if (coordinates[0].length === 0 && header && takeAsUnits(cells)) return;
    if (cells.length < width || (!allowsMoreCells && cells.findLastIndex(Boolean) >= width)) {
      const expected = header ? `the header on line ${header.lineNumber}` : "the first row";
      line.fail(
        `the row has ${cells.length} cells, but ${expected} has ${width}. Check its separators and decimal marks.`,
      );
    }
    if (coordinates[0].length === MAX_LISTED_NODES)
      line.fail(`the limit is ${MAX_LISTED_NODES} points. Split the file.`);
    for (const axis of columns.keys()) coordinates[axis].push(readCoordinate(cells, axis));
    extra.add(cells, line);
  });

  // Rows of nothing but coordinates, as in large XYZ grids, are read straight from the bytes.
  const isBare = width === columns.length && [BLANKS, "\t"].includes(separator);
  const numbers = new Float64Array(width);
  const scaled = (axis: number): number => numbers[columns[axis].index] * factors[axis];
  const isInRange = (): boolean => !isGeographic || LIMITS.every((limit, axis) => Math.abs(scaled(axis)) <= limit);

  function readLine(line: LineScanner): void {
    const { length } = coordinates[0];
    if (isBare && marks.isPoint && length > 0 && length < MAX_LISTED_NODES && line.tryNumbers(numbers, isInRange)) {
      for (let axis = 0; axis < width; axis++) coordinates[axis].push(scaled(axis));
    } else rows.readLine(line);
  }

  function finish(): Content {
    rows.finish();
    const [x, y, heights] = coordinates.map((values) => Float64Array.from(values));
    if (x.length === 0) scanner.fail("the table has a header but no points. Add a row for each point.");
    if (statedCount !== undefined && statedCount !== x.length) {
      scanner.fail(
        `the file has ${x.length} rows, but starts by announcing ${statedCount}. Correct or remove that line.`,
      );
    }
    const others = extra.finish(marks.finish());
    warnings.unshift(...assumptions(layout, columns, others));
    const points = { x, y, z: columns.length > 2 ? heights : new Float64Array(x.length) };
    if (firstGap && !isGrid(points)) scanner.fail(...firstGap);
    const frame = header?.frame ?? frameByValues(reading, layout, points);
    const wasGeocentric = (isGeocentric && frame !== "local") || undefined;
    if (wasGeocentric) {
      points.y = y.map((latitude, i) => (Math.abs(latitude) < 90 ? geodeticLatitude(latitude, points.z[i]) : latitude));
      warnings.push("The geocentric latitudes are converted to geodetic ones on WGS84.");
    }
    const heightLabel = columns[2] && (header ? columns[2].label : "column_3");
    const { variable } = reading.choices;
    return {
      kind: "points",
      points,
      frame,
      extra: others,
      heightLabel,
      isAboveSeaLevel: header?.isAboveSeaLevel,
      wasGeocentric,
      variable,
      crs: frame === "local" ? statedCrs(reading.head) : undefined,
    };
  }

  return { readLine, finish };
}

export const pointTable: TextFormat = {
  name: "point-table",
  description: "table of points, or XYZ grid",
  recognises: (head) => (findPointLayout(head) ?? findRows(head)) !== undefined,
  open: (reading) => openPoints(reading, settleLayout(reading)),
};
