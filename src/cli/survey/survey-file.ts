/** The values and heights that a table or a grid holds, in the file's own coordinates. */
import type { GridNodes, Region } from "../../data/grid.ts";
import { asPoints, type Points } from "../../data/stations.ts";
import { AmbiguousInput } from "../../formats/choices.ts";
import { expectKind } from "../../formats/expect-kind.ts";
import type { ExtraColumn, Frame, GridContent, PointsContent } from "../../formats/format.ts";
import { layOutNodes } from "../../formats/grids/scattered-nodes.ts";
import { ABOVE_ELLIPSOID } from "../../formats/points/height-names.ts";
import { parseLabel } from "../../formats/points/point-columns.ts";
import type { DataFile } from "../../formats/registry.ts";
import { parseGrouped } from "../../formats/text/cells.ts";
import { parseDecimal } from "../../formats/text/decimal.ts";
import { InputError } from "../../numerics/errors.ts";
import { dataEntry } from "../../project/compute/entries.ts";
import { readColumn, readHeights, type Table } from "../../project/compute/study/columns.ts";
import { type SurveyEntry, statedUnit, surveyOf } from "../../project/study/guess-survey.ts";
import { VALUE_UNITS, type ValueUnit } from "../../project/study/observed.ts";
import { guessQuantity, type HeightDatum, type Quantity, typicalValue } from "../../survey/survey.ts";
import { inputName } from "../files.ts";
import type { Run, RunOptions } from "../run.ts";

export interface SurveyFileOptions extends RunOptions {
  readonly frame?: Frame;
  /** What the command takes the coordinates for, where neither the file nor the user tells. */
  readonly usualFrame?: Frame;
  readonly crs?: string;
  readonly heightColumns?: readonly string[];
  readonly height?: number;
}

export interface SurveyFile {
  readonly name: string;
  readonly frame: Frame;
  readonly extent: Region;
  readonly crs?: string;
  readonly points: Points;
  readonly nodes?: GridNodes;
  readonly values: Float64Array;
  /** Of the values, as the file names them. */
  readonly label: string;
  readonly unit: string;
  readonly quantity: Quantity;
  readonly heightDatum?: HeightDatum;
  /** The table's columns besides its coordinates. */
  readonly extra?: readonly ExtraColumn[];
  /** The file as it was read, and the factor that its values were multiplied by. */
  readonly origin: { readonly file: GridContent | PointsContent; readonly entry: SurveyEntry; readonly factor: number };
}

type Content = Pick<SurveyFile, "points" | "nodes" | "values" | "label" | "heightDatum" | "extra"> & {
  readonly unit?: string;
};

/** The reader's notes on heights, which are chosen and described here. */
export const ABOUT_HEIGHTS = /^No height column|used as height above the ellipsoid/;

/** "978,650.25" is one number. "1,250" could be either of two, and is left as it is. */
function withoutGrouping(column: ExtraColumn): ExtraColumn {
  const isGrouped = (cell: string): boolean => /,.*\./.test(cell) && !Number.isNaN(parseGrouped(cell, "."));
  return { ...column, cells: column.cells.map((cell) => (isGrouped(cell) ? cell.replaceAll(",", "") : cell)) };
}

const numbersOf = ({ cells }: ExtraColumn): Float64Array =>
  Float64Array.from(cells, (cell) => parseDecimal(cell.trim()));

function findLabel(labels: readonly string[], wanted: string): string | undefined {
  return (
    labels.find((label) => label === wanted) ?? labels.find((label) => label.toLowerCase() === wanted.toLowerCase())
  );
}

function chooseValues(
  run: Run,
  table: Table,
  entry: SurveyEntry,
  options: SurveyFileOptions,
  wanted?: Quantity,
): string {
  const { name, extra = [], heightLabel } = table;
  const { variable, heightColumns = [] } = options;
  const numeric = extra.filter(
    ({ label, cells }) =>
      !findLabel(heightColumns, label) && cells.some((cell) => !Number.isNaN(parseDecimal(cell.trim()))),
  );
  const labels = [...numeric.map(({ label }) => label), ...(heightLabel ? [heightLabel] : [])];
  if (labels.length === 0)
    throw new InputError(`${name} has positions, but no column of numbers to take as the values.`);
  const isWanted = (column: ExtraColumn): boolean =>
    !/normal|theor/i.test(column.label) && guessQuantity(column.label, numbersOf(column)) === wanted;
  const suited = wanted ? numeric.filter(isWanted) : [];
  // The heights are the values of a bare x, y, z table, and of no other.
  const isObvious = labels.length === 1 && (numeric.length === 1 || (extra.length === 0 && !wanted));
  const guess = suited.length === 1 ? suited[0].label : isObvious ? labels[0] : surveyOf(entry).valueColumn;
  const label = findLabel(labels, variable ?? guess ?? "");
  if (!label) {
    const cause = variable
      ? `has no column of numbers named "${variable}"`
      : `does not tell which column holds the values${numeric.length === 0 ? ": only the heights are numbers" : ""}`;
    const choices = labels.map((value) => ({ value, label: value }));
    throw new AmbiguousInput(`${name} ${cause}.`, { option: "variable", prompt: "Which is meant?", choices });
  }
  if (!variable && numeric.filter((column) => column.label !== surveyOf(entry).errorColumn).length > 1)
    run.warn(`${name}: the values are "${label}". For another column, give --variable.`);
  return label;
}

function tableContent(
  run: Run,
  table: Table,
  entry: SurveyEntry,
  options: SurveyFileOptions,
  wanted?: Quantity,
): Content {
  const { name, points, extra = [], heightLabel } = table;
  const label = chooseValues(run, table, entry, options, wanted);
  const guessed = surveyOf(entry);
  const known = [...extra.map((column) => column.label), heightLabel ?? ""];
  const named = options.heightColumns?.map((column) => findLabel(known, column) ?? column);
  const heightColumns = (named ?? guessed.heightColumns).filter((column) => column !== label);
  const warnings: string[] = [];
  if (!named && !heightLabel && heightColumns.length > 0) {
    const over = guessed.isDraped ? ", which is only the clearance over the ground" : "";
    warnings.push(`the heights are ${heightColumns.join(" + ")}${over}. For others, give --height-columns.`);
  }
  const values = label === heightLabel ? Float64Array.from(points.z) : readColumn(table, label, warnings);
  const z = readHeights(table, heightColumns, warnings);
  for (const warning of warnings) run.warn(`${name}: ${warning}`);
  // A station without a height is a gap, but keeps its row.
  const usualHeight = typicalValue(z);
  const names = heightColumns.map((column) => parseLabel(column, 0).name);
  const isAboveSea = heightLabel && heightColumns.includes(heightLabel) && table.isAboveSeaLevel;
  return {
    points: { ...points, z: z.map((height) => (Number.isNaN(height) ? usualHeight : height) + (options.height ?? 0)) },
    values: values.map((value, station) => (Number.isNaN(z[station]) ? Number.NaN : value)),
    label,
    unit: extra.find((column) => column.label === label)?.unit ?? statedUnit(entry, label),
    heightDatum: isAboveSea ? "sea_level" : names.some((text) => ABOVE_ELLIPSOID.test(text)) ? "ellipsoid" : undefined,
    extra,
  };
}

/** @param wanted - picks a table's column where the user names none */
export async function readSurveyFile(
  run: Run,
  path: string,
  options: SurveyFileOptions,
  wanted?: Quantity,
): Promise<SurveyFile> {
  const read = await run.readAny(path, { frame: options.frame ?? options.usualFrame });
  return surveyFileOf(run, path, read, options, wanted);
}

export function surveyFileOf(
  run: Run,
  path: string,
  read: DataFile,
  options: SurveyFileOptions,
  wanted?: Quantity,
): SurveyFile {
  const name = inputName(path);
  const frame = options.frame ?? options.usualFrame;
  for (const warning of read.warnings) if (!ABOUT_HEIGHTS.test(warning)) run.warn(`${name}: ${warning}`);
  const file = read.kind === "grid" ? read : expectKind(read, "points", name);
  if (file.frame && options.frame && file.frame !== options.frame) {
    throw new InputError(`${name} states ${file.frame} coordinates, but --frame is ${options.frame}. Leave it out.`);
  }
  const entry = dataEntry(path, { ...file, name, frame: file.frame ?? frame }) as SurveyEntry;
  if (!file.frame && !options.frame && entry.frame === "geographic") {
    run.warn(`${name}: the positions are read as degrees. If they are metres, give --frame local.`);
  }
  if (file.kind === "grid" && options.heightColumns) {
    throw new InputError(`${name} is a grid, and has no columns. Give its height with --height.`);
  }
  const content: Content =
    file.kind === "points"
      ? tableContent(run, { ...file, name, extra: file.extra?.map(withoutGrouping) }, entry, options, wanted)
      : {
          points: asPoints({ ...file.grid, height: options.height ?? 0 }),
          ...{ nodes: withoutValues(file.grid), values: file.grid.values },
          ...{ label: file.quantity ?? "value", unit: statedUnit(entry) ?? file.unit },
        };
  const stated = content.unit ?? "";
  const { unit, factor } = Object.hasOwn(VALUE_UNITS, stated)
    ? VALUE_UNITS[stated as ValueUnit]
    : { unit: stated, factor: 1 };
  if (factor !== 1) run.warn(`${name}: the values are converted from ${stated} to ${unit}.`);
  const values = content.values.map((value) => factor * value);
  const quantity = guessQuantity(`${content.label} ${unit}`, values);
  const origin = { file, entry, factor };
  return { ...content, name, crs: file.crs, frame: entry.frame, extent: entry.extent, values, unit, quantity, origin };
}

function withoutValues({ west, south, stepX, stepY, columns, rows }: GridNodes): GridNodes {
  return { west, south, stepX, stepY, columns, rows };
}

/** @throws InputError where the file is a table whose points are no grid's nodes */
export function asGrid(file: SurveyFile): SurveyFile {
  if (file.nodes) return file;
  const layout = layOutNodes(file.points.x, file.points.y, file.frame === "geographic");
  if (typeof layout === "string") {
    throw new InputError(
      `A filter needs a grid, and the points of ${file.name} form none: ${layout}. Run plumbline grid first.`,
    );
  }
  const [grid, heights] = [layout.gridOf(file.values), layout.gridOf(file.points.z).values];
  const usualHeight = typicalValue(heights);
  const z = heights.map((height) => (Number.isNaN(height) ? usualHeight : height));
  const nodes = withoutValues(grid);
  return { ...file, nodes, values: grid.values, points: { ...asPoints({ ...nodes, height: 0 }), z }, extra: undefined };
}
