/** The model files of Tesseroids (Uieda et al. 2016), W E S N top bottom density, and the same under a header. */
import { InputError } from "../../numerics/errors.ts";
import { numericRows } from "../coefficient-run.ts";
import type { Content, FileContext, Reading, TextFormat } from "../format.ts";
import { unitFactor } from "../points/point-columns.ts";
import { findRows } from "../points/point-layout.ts";
import { type BlockKind, type BlockTable, densitiesOf, gather, readBlocks } from "./block-rows.ts";
import { BOUNDS, type PrismColumn, prismColumns } from "./prism-columns.ts";
import {
  findBlockRows,
  findHeader,
  isBlockList,
  isNeedle,
  type PrismLayout,
  refuseUnknownHeader,
} from "./prism-layout.ts";

const SIDES = BOUNDS.slice(0, 4);
const USUAL_LABELS = [...SIDES, "top", "bottom", "density"];
const LONGITUDE = /(?<![a-z])lon(gitude|g)?(?=min|max|[^a-z]|$)|(?<=min|max)lon(gitude|g)?/i;
const LATITUDE = /(?<![a-z])lat(itude)?(?=min|max|[^a-z]|$)|(?<=min|max)lat(itude)?/i;
/** m. Heights all above this are more likely radii. */
const HIGHEST_USUAL = 1e6;

/** "lon_min" and "lon1" become a prism's "x_min", and "lat_south" its "y_south". */
function asPrismLabel(label: string): string {
  const plain = label.replace(LONGITUDE, "x").replace(LATITUDE, "y");
  if (plain === label) return label;
  const ended = plain.replace(/^([xy])_?([12])(?!\d)/, (_, axis, end) => `${axis}_${end === "1" ? "min" : "max"}`);
  return ended.replace(/^[xy]_?([wesn])(?![a-z])/i, "$1");
}

function tesseroidColumns(labels: readonly string[], units?: readonly string[]): PrismColumn[] {
  return prismColumns(labels.map(asPrismLabel), units)
    .filter(({ role }) => BOUNDS.includes(role) || role.startsWith("density"))
    .map((column) => ({
      ...column,
      label: labels[column.index],
      factor: SIDES.includes(column.role) ? unitFactor(column.unit, "x", "geographic") : column.factor,
    }));
}

function faultOfSides(values: readonly number[], at: number, named: (bound: number) => string): string | undefined {
  const [west, east, south, north] = [values[at], values[at + 1], values[at + 2], values[at + 3]];
  // A cell that is centred on a pole reaches past it.
  const isOnSphere = Math.abs(south + north) <= 180 && north - south <= 180;
  if (!isOnSphere || Math.max(Math.abs(west), Math.abs(east)) > 720) {
    return `${[0, 1, 2, 3].map(named).join(", ")} lie on no sphere. Give degrees, longitudes first.`;
  }
  if (south > north) return `${named(2)} lies beyond ${named(3)}. Swap them.`;
  if (east - west > 360) return `${named(0)} and ${named(1)} span more than 360°.`;
  const crossesSeam = west - east >= 180 && west - east < 360;
  if (west <= east || crossesSeam) return undefined;
  return `${named(0)} lies beyond ${named(1)}. Swap them; or add 360 to the east, if it does reach round the globe.`;
}

function content(table: BlockTable, warnings: string[]): Content {
  const read = gather(table, BOUNDS) as Float64Array;
  const bounds = read.map((value, at) => ((at % 6) >> 1 === 1 ? Math.max(-90, Math.min(90, value)) : value));
  if (bounds.some((value, at) => value !== read[at])) warnings.push("Tesseroids that reach past a pole end there.");
  if (bounds.every((value, at) => at % 6 < 4 || value > HIGHEST_USUAL)) {
    warnings.push("The tops and bottoms look like radii, but are read as heights above the sphere.");
  }
  const { density = new Float64Array(), depthTerms } = densitiesOf(table);
  return { kind: "tesseroids", tesseroids: { kind: "tesseroids", bounds, density, depthTerms } };
}

const TESSEROIDS: BlockKind = {
  noun: "tesseroid",
  properties: "density",
  units: "degrees for the sides; m, km or ft; kg/m³ or g/cm³",
  columnsOf: tesseroidColumns,
  faultOfSides,
  content,
};

/** Prisms come in the same columns, so this takes a word or a unit that says so, or Tesseroids' own order. */
function recognises(head: readonly string[], { expected, choices }: FileContext): boolean {
  if (expected === "prisms") return false;
  const header = findHeader(head, expected === "tesseroids" ? 4 : 6, tesseroidColumns);
  if (expected === "tesseroids") return header !== undefined || (findRows(head)?.width ?? 0) >= 6;
  const labels = choices.columns?.split(",") ?? header?.labels ?? USUAL_LABELS;
  const columns = tesseroidColumns(labels);
  const [west, bottom, top] = ["west", "bottom", "top"].map((role) => columns.find((column) => column.role === role));
  if (!(west?.factor && bottom && top)) return false;
  if (west.unit || LONGITUDE.test(west.label)) return true;
  const rows = numericRows(head.slice(header?.skippedLines));
  const mayBeDegrees = rows.every((row) => !faultOfSides(row, west.index, String));
  const isNamed = head.some((line) => /^#.*tesseroid/i.test(line));
  if (rows.length === 0 || !mayBeDegrees || choices.columns) return false;
  if (header) return isNamed || (top.index === 4 && rows.some(isNeedle));
  // A short model, written by hand, shows no pattern of sizes. Its thicknesses still dwarf its degrees.
  const isTesseroid = ([west, east, south, north, top, bottom, ...rest]: number[]): boolean =>
    rest.length === 1 && west !== east && south < north && top - bottom > 10 * Math.max(east - west, north - south);
  if (rows.every(isTesseroid) || (isNamed && rows.every((row) => row.length >= 7))) return true;
  return isBlockList(head) && (isNamed || rows.some((row) => row[4] > row[5]));
}

function settleLayout(reading: Reading): PrismLayout {
  const { head, name, choices, warnings } = reading;
  const header = findHeader(head, 4, tesseroidColumns);
  const rows = header ?? findBlockRows(head);
  if (!rows) throw new InputError(`${name}: there are no rows of numbers. Give each tesseroid a row.`);
  if (choices.columns) return { ...rows, labels: choices.columns.split(",").slice(0, rows.width) };
  if (header) return header;
  refuseUnknownHeader(reading, rows, USUAL_LABELS);
  const terms = Array.from({ length: rows.width - USUAL_LABELS.length }, (_, k) => `density${k + 1}`);
  if (terms.length > 0) warnings.push(`No header: the columns after the density are read as ${terms.join(",")}.`);
  return { ...rows, labels: [...USUAL_LABELS, ...terms].slice(0, rows.width) };
}

export const tesseroidTable: TextFormat = {
  name: "tesseroids",
  description: "table of tesseroids",
  recognises,
  open: (reading) => readBlocks(TESSEROIDS, reading, settleLayout(reading)),
};
