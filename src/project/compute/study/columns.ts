/** The numbers in a station table's columns. */

import type { PointsContent } from "../../../formats/format.ts";
import { isGapMark, strayGapMarks } from "../../../formats/gap-marks.ts";
import { parseLabel, unitFactor } from "../../../formats/points/point-columns.ts";
import { parseGrouped } from "../../../formats/text/cells.ts";
import { parseDecimal } from "../../../formats/text/decimal.ts";
import { InputError } from "../../../numerics/errors.ts";
import { typicalValue } from "../../../survey/survey.ts";

export type Table = PointsContent & { readonly name: string };

/** NaN for what is no number, of which `warnings` is told. */
export function readColumn(table: Table, label: string, warnings: string[]): Float64Array {
  const column = table.extra?.find((extra) => extra.label === label);
  if (!column) {
    const labels = table.extra?.map((extra) => `"${extra.label}"`).join(", ");
    throw new InputError(`${table.name} has no column "${label}".${labels ? ` Choose from ${labels}.` : ""}`);
  }
  const numbers = Float64Array.from(column.cells, (cell) => {
    // "1,250" could be read either way.
    const value = /,.*\./.test(cell) ? parseGrouped(cell.trim(), ".") : parseDecimal(cell.trim());
    return isGapMark(value) ? Number.NaN : value;
  });
  const marks = strayGapMarks(numbers);
  const values = numbers.map((value) => (marks.includes(value) ? Number.NaN : value));
  const gaps = values.reduce((count, value) => count + Number(Number.isNaN(value)), 0);
  const first = values.findIndex(Number.isNaN);
  if (gaps === values.length) {
    throw new InputError(
      `${table.name}: the column "${label}" holds no numbers; it begins with "${column.cells[0]}". Choose another.`,
    );
  }
  if (gaps > 0) {
    warnings.push(
      `"${label}" has no value at ${gaps} of ${values.length} stations, first "${column.cells[first]}" at station ${first + 1}.`,
    );
  }
  return values;
}

/** The sum of the columns, each in the unit that its label states; m. */
export function readHeights(table: Table, labels: readonly string[], warnings: string[]): Float64Array {
  const heights = new Float64Array(table.points.x.length);
  for (const label of labels) {
    const isOwn = label === table.heightLabel;
    const factor = isOwn ? 1 : (unitFactor(parseLabel(label, 0).unit, "z") ?? 1);
    const values = isOwn ? table.points.z : readColumn(table, label, warnings);
    for (let station = 0; station < heights.length; station++) heights[station] += factor * values[station];
  }
  return heights;
}

/** An error of zero would give its station all the weight. */
export function readErrors(table: Table, label: string, warnings: string[]): Float64Array {
  const stated = readColumn(table, label, []).map((error) => (error > 0 ? error : Number.NaN));
  const [typical, missing] = [typicalValue(stated), stated.filter(Number.isNaN).length];
  if (Number.isNaN(typical))
    throw new InputError(`${table.name}: the errors in "${label}" must be positive. Choose another column, or none.`);
  if (missing > 0)
    warnings.push(`"${label}" has no positive error at ${missing} stations, which take the median, ${typical}.`);
  return stated.map((error) => (Number.isNaN(error) ? typical : error));
}
