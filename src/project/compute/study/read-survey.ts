/** A table or a grid as a survey in the study's plane. */
import { columnX, type GridNodes, rowY } from "../../../data/grid.ts";
import type { ExtraColumn } from "../../../formats/format.ts";
import { FORWARD_FIELDS } from "../../../forward/fields.ts";
import { entryByName } from "../../../numerics/by-name.ts";
import { InputError } from "../../../numerics/errors.ts";
import { guessQuantity, type Quantity, type Survey } from "../../../survey/survey.ts";
import type { GridEntry } from "../../entry-types.ts";
import { mapNodes } from "../../geography.ts";
import { contains, type StudyFrame } from "../../study/frame.ts";
import { type ObservedSurvey, VALUE_UNITS } from "../../study/observed.ts";
import { entryOf, type Placing, placingOf } from "../../study/placing.ts";
import type { StudyTerms } from "../../study/request.ts";
import type { Session } from "../session.ts";
import { readColumn, readErrors, readHeights, type Table } from "./columns.ts";
import { topographyAt } from "./ground.ts";

export interface Reading {
  readonly survey: Survey;
  readonly label: string;
  readonly conventions: Readonly<Record<string, string>>;
  readonly warnings: readonly string[];
  /** The table's columns, at the stations that were kept. */
  extra(): ExtraColumn[];
}

/** Before anything is left out. Places are positions. */
interface Rows {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  readonly values: Float64Array;
  readonly errors?: Float64Array;
  readonly nodes?: GridNodes;
}

function project(x: ArrayLike<number>, y: ArrayLike<number>, { toStudy }: Placing): Pick<Rows, "x" | "y"> {
  const placed = { x: new Float64Array(x.length), y: new Float64Array(x.length) };
  for (let i = 0; i < x.length; i++) {
    try {
      ({ x: placed.x[i], y: placed.y[i] } = toStudy(x[i], y[i]));
    } catch (error) {
      // What the projection cannot reach is outside the region too.
      if (!(error instanceof InputError)) throw error;
      placed.x[i] = Number.NaN;
    }
  }
  return placed;
}

function tableRows(table: Table, observed: ObservedSurvey, placing: Placing, warnings: string[]): Rows {
  const { valueColumn, errorColumn, heightColumns } = observed;
  const z = readHeights(table, heightColumns, warnings);
  if (!valueColumn) warnings.push("No column of values is chosen, so the computed field is compared with nothing.");
  return {
    ...project(table.points.x, table.points.y, placing),
    z,
    values: valueColumn ? readColumn(table, valueColumn, warnings) : z.map(() => Number.NaN),
    errors: errorColumn ? readErrors(table, errorColumn, warnings) : undefined,
  };
}

/** A grid in the study's own coordinates stays one, cut to the region. Any other becomes scattered stations. */
function gridRows(
  { holdings }: Session,
  entry: GridEntry,
  observed: ObservedSurvey,
  frame: StudyFrame,
  placing: Placing,
): Rows {
  const { grid, heights } = holdings.data(entry.id, "grid");
  const own = heights && observed.heightColumns.includes(heights.label) ? heights.values : undefined;
  const placesOf = (nodes: GridNodes): Pick<Rows, "x" | "y" | "z"> => ({
    x: mapNodes(nodes, (x) => x),
    y: mapNodes(nodes, (_, y) => y),
    z: mapNodes(nodes, () => 0),
  });
  if (!placing.isSame) {
    const { x, y, z } = placesOf(grid);
    return { ...project(x, y, placing), z: own?.slice() ?? z, values: grid.values };
  }
  const { west, east, south, north } = frame.geometry.region;
  const middle = columnX(grid, (grid.columns - 1) / 2);
  const first = grid.west + placing.toStudy(middle, 0).x - middle;
  const wraps = entry.frame === "geographic" && grid.columns * grid.stepX > 360 - grid.stepX / 2;
  const cut = (start: number, step: number, count: number, low: number, high: number, isEndless: boolean): number[] => {
    const [from, to] = [Math.ceil((low - start) / step - 1e-6), Math.floor((high - start) / step + 1e-6)];
    const [lowest, highest] = isEndless ? [from, to] : [Math.max(from, 0), Math.min(to, count - 1)];
    return [lowest, Math.max(0, highest - lowest + 1)];
  };
  const [column, columns] = cut(first, grid.stepX, grid.columns, west, east, wraps);
  const [row, rows] = cut(grid.south, grid.stepY, grid.rows, south, north, false);
  const { stepX, stepY } = grid;
  const nodes = { west: first + column * stepX, south: rowY(grid, row), stepX, stepY, columns, rows };
  const turn = wraps ? Math.round(360 / stepX) : grid.columns;
  const cutOut = (all: Float64Array): Float64Array =>
    Float64Array.from({ length: columns * rows }, (_, node) => {
      const across = (((column + (node % columns)) % turn) + turn) % turn;
      return all[(row + Math.floor(node / columns)) * grid.columns + across];
    });
  return { ...placesOf(nodes), ...(own && { z: cutOut(own) }), values: cutOut(grid.values), nodes };
}

/** The study's field settles gravity or magnetism, and the values' size whether they are reduced yet. */
function quantityOf(field: string, label: string, fileName: string, values: Float64Array): Quantity {
  if (field.startsWith("total_field"))
    return guessQuantity("nT", values) === "total_intensity" ? "total_intensity" : "total_field";
  if (field !== "g_z") return "other";
  // A file is often named for what is to be done with it, so that name counts only where the column's says nothing.
  const guess = [label, fileName].map((name) => guessQuantity(name, values)).find((one) => one !== "other");
  return guess === "absolute_gravity" || guess === "bouguer_disturbance" ? guess : "gravity_disturbance";
}

function describeHeights({ heightColumns, addedHeight, isDraped, heightDatum }: ObservedSurvey): string {
  const terms = [...heightColumns, isDraped && "the topography", addedHeight !== 0 && `${addedHeight} m`];
  return `${terms.filter(Boolean).join(" + ") || "0 m"}, above ${heightDatum === "ellipsoid" ? "the ellipsoid" : "sea level"}`;
}

export async function readSurvey(
  session: Session,
  terms: StudyTerms,
  observed: ObservedSurvey,
  frame: StudyFrame,
): Promise<Reading> {
  const entry = entryOf(terms.entries, observed.data, ["points", "grid"], "The study's survey");
  const { unit } = entryByName(FORWARD_FIELDS, terms.field, "field");
  const stated = observed.unit ? VALUE_UNITS[observed.unit] : { unit, factor: 1 };
  if (stated.unit !== unit) {
    throw new InputError(
      `${entry.name} is in ${observed.unit}, but ${terms.field} is in ${unit}. Choose another field, or correct the unit.`,
    );
  }
  const warnings: string[] = [];
  const placing = await placingOf(entry, frame);
  const table =
    entry.kind === "points" ? { ...session.holdings.data(entry.id, "points"), name: entry.name } : undefined;
  const rows = table
    ? tableRows(table, observed, placing, warnings)
    : gridRows(session, entry as GridEntry, observed, frame, placing);

  const all = Array.from(rows.x.keys());
  const inside = rows.nodes ? all : all.filter((i) => contains(frame.geometry.region, { x: rows.x[i], y: rows.y[i] }));
  const ground = observed.isDraped ? await topographyAt(session, terms, frame) : () => 0;
  for (const i of inside) rows.z[i] += observed.addedHeight + ground({ x: rows.x[i], y: rows.y[i] });
  const kept = inside.filter((i) => Number.isFinite(rows.z[i]));
  const total = entry.kind === "points" ? entry.count : entry.columns * entry.rows;
  if (kept.length === 0) {
    throw new InputError(
      `None of the stations of ${entry.name} ${inside.length ? "has a height" : "lies in the study's region. Check the region and the coordinate system"}.`,
    );
  }
  if (inside.length < total)
    warnings.push(`${total - inside.length} of ${total} stations lie outside the region, and are left out.`);
  if (kept.length < inside.length)
    warnings.push(`${inside.length - kept.length} stations have no height, and are left out.`);
  if (observed.heightColumns.length === 0 && !observed.isDraped && observed.addedHeight === 0) {
    warnings.push("All stations are taken at height 0. Give their heights if that is not so.");
  }

  if (observed.isDraped && !terms.terrain) {
    warnings.push(
      "The stations are draped over the built-in topography, whose nodes are 28 km apart. Choose a terrain grid for true heights.",
    );
  }
  if (!observed.unit && (!table || observed.valueColumn)) {
    warnings.push(
      `${entry.name} states no unit, and is taken to be in ${unit}. Choose the unit to confirm or correct that.`,
    );
  }

  const pick = (value: (row: number) => number): Float64Array => Float64Array.from(kept, value);
  const metres = kept.map((i) => frame.toMetres({ x: rows.x[i], y: rows.y[i] }));
  const [x, y] = [0, 1].map((axis) => Float64Array.from(metres, (place) => place[axis]));
  const { errors, nodes } = rows;
  const values = pick((i) => stated.factor * rows.values[i]);
  const label = (entry.kind === "grid" ? entry.quantity : observed.valueColumn) ?? entry.name;
  const isInDegrees = table && entry.frame === "geographic";
  const survey: Survey = {
    stations: { x, y, z: pick((i) => rows.z[i]) },
    degrees: isInDegrees
      ? { longitudes: pick((i) => table.points.x[i]), latitudes: pick((i) => table.points.y[i]) }
      : undefined,
    heightDatum: observed.heightDatum,
    values,
    unit,
    quantity: quantityOf(terms.field, label, entry.name, values),
    nodes: nodes && kept.length === all.length ? frame.nodesInMetres(nodes) : undefined,
    errors: errors && pick((i) => stated.factor * errors[i]),
  };
  const conventions = {
    survey: `${entry.source}: ${label}, in ${observed.unit ?? unit}`,
    heights: describeHeights(observed),
    ...(observed.errorColumn && { errors: observed.errorColumn }),
  };
  const extra = (): ExtraColumn[] =>
    table?.extra?.map(({ label, cells }) => ({ label, cells: kept.map((i) => cells[i]) })) ?? [];
  return { survey, label, conventions, warnings, extra };
}
