/** Joins a coordinate with the cells of its companion columns. */
import type { Frame } from "../format.ts";
import type { DecimalMarks } from "../text/decimal-marks.ts";
import { type LineScanner, quote } from "../text/line-scanner.ts";
import { type Companions, SIDES } from "./companion-columns.ts";
import { AXES, type Column, plainUnit, unitFactor } from "./point-columns.ts";

/** A coordinate in the row being read. */
export interface CoordinateCells {
  readonly scanner: LineScanner;
  readonly marks: DecimalMarks;
  readonly frame?: Frame;
  readonly cells: readonly string[];
  readonly axis: number;
  readonly column: Column;
  /** By which the header's unit has been converted. */
  readonly factor: number;
}

const LETTERS = ["E or W", "N or S"];

function refuse({ scanner, cells }: CoordinateCells, { label, index }: Column, cause: string): never {
  return scanner.fail(`${label || `column ${index + 1}`} is ${cells[index] ? quote(cells[index]) : "empty"}, ${cause}`);
}

function inUnit(value: number, row: CoordinateCells, { unit, looseUnit }: Companions): number {
  const { cells, axis, column, frame, factor } = row;
  if (looseUnit && (unitFactor(plainUnit(cells[looseUnit.index]), "z") ?? factor) !== factor) {
    const remedy = `Name that column "${axis < 2 ? "xyz" : "height"}_unit", or after what else it describes (--columns).`;
    refuse(row, looseUnit, `which may or may not be the unit of ${quote(column.label)}. ${remedy}`);
  }
  if (!unit) return value;
  const text = plainUnit(cells[unit.index]);
  if (!text && column.unit) return value;
  const stated = text ? unitFactor(text, AXES[axis], frame) : undefined;
  if (stated === undefined) return refuse(row, unit, "which is no known unit. Use degrees, m, km or ft.");
  if (stated === factor) return value;
  if (column.unit || factor !== 1) refuse(row, unit, `but the header gives ${quote(column.label)} another unit.`);
  return value * stated;
}

function withParts(value: number, row: CoordinateCells, { parts }: Companions): number {
  let [size, last] = [Math.abs(value), value];
  // Between 0° and −1°, the sign stands with a zero or with the first part that is none.
  let isNegative = value < 0 || Object.is(value, -0);
  for (const [place, part] of parts.entries()) {
    const amount = row.marks.parse(row.cells[part.index]);
    if (!(Math.abs(amount) <= 60) || (amount < 0 && size > 0 && !isNegative)) {
      refuse(row, part, `but must be ${place === 0 ? "minutes" : "seconds"} from 0 to 60.`);
    }
    if (amount !== 0 && !Number.isInteger(last)) {
      refuse(row, part, "but the part before it has decimals. If it is no part of the angle, rename it (--columns).");
    }
    isNegative ||= size === 0 && (amount < 0 || Object.is(amount, -0));
    size += Math.abs(amount) / 60 ** (place + 1);
    last = amount || last;
  }
  return isNegative ? -size : size;
}

function onSide(value: number, row: CoordinateCells, { hemisphere }: Companions): number {
  if (!hemisphere || value === 0) return value;
  const [isPositive, isNegative] = SIDES[row.axis].map((side) => side.test(row.cells[hemisphere.index]));
  if (isNegative) return -Math.abs(value);
  if (!isPositive) refuse(row, hemisphere, `but must be ${LETTERS[row.axis]}.`);
  if (value < 0) refuse(row, hemisphere, `but ${row.column.label} is negative. Correct one of them.`);
  return value;
}

/** @param value - of the coordinate's own cell, in degrees or metres as far as the header tells */
export function completeCoordinate(value: number, row: CoordinateCells, companions: Companions): number {
  return [inUnit, withParts, onSide].reduce((sofar, step) => step(sofar, row, companions), value);
}
