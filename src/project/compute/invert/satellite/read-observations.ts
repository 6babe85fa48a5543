import { hasUnusedUnits } from "../../../../formats/points/unit-row.ts";
import type { Observations } from "../../../../inversion/satellite/normal-equations.ts";
import { OBSERVABLE_NAMES, OBSERVABLES, type ObservableName } from "../../../../inversion/satellite/observables.ts";
import { InputError } from "../../../../numerics/errors.ts";
import {
  errorColumns,
  factorOf,
  type NamedColumn,
  observablesIn,
  splitLabel,
  valueColumns,
} from "../../../invert/satellite/columns.ts";
import { readColumn, readErrors, type Table } from "../../study/columns.ts";

export interface ReadObservations {
  readonly quantity: ObservableName;
  readonly source: Observations;
  readonly warnings: readonly string[];
}

function checkPositions({ name, frame, heightLabel, points }: Table): void {
  if (frame === "local" || Array.prototype.some.call(points.y, (latitude) => Math.abs(latitude) > 90)) {
    throw new InputError(`${name} is not in longitude and latitude, as satellite observations must be.`);
  }
  if (!heightLabel)
    throw new InputError(`${name} has no heights. Add a column "height", in metres above the ellipsoid.`);
}

/** A column that the user names states its unit as any other does: in brackets, or at its end. */
function chosenColumn(label: string, quantity: ObservableName): NamedColumn {
  const { name, unit } = splitLabel(label);
  const ending = /[\s_]([^\s_]{2,})\s*$/.exec(name)?.[1] ?? "";
  const isUnit = OBSERVABLE_NAMES.some((observable) => factorOf(observable, ending));
  return valueColumns([label], quantity).at(0) ?? { label, unit: unit || (isUnit ? ending : "") };
}

/**
 * The column of that observable, or the one that the table's `variable` names, with its errors if it has any.
 *
 * @param asked - absent: the first that the table has
 */
export function readObservations(
  table: Table & { warnings?: readonly string[] },
  asked?: ObservableName,
): ReadObservations {
  checkPositions(table);
  const { name, extra = [], variable, points } = table;
  const labels = extra.map(({ label }) => label);
  const offered = observablesIn(variable ? [variable] : labels);
  const quantity = asked ?? offered.at(0);
  const columns = variable ? [chosenColumn(variable, quantity ?? "g_z")] : valueColumns(labels, quantity ?? "g_z");
  if (!quantity || columns.length === 0) {
    const wanted = offered.length > 0 ? `"${quantity}"` : `of any of these names: ${OBSERVABLE_NAMES.join(", ")}`;
    const present = labels.map((label) => `"${label}"`).join(", ") || "only positions";
    throw new InputError(`${name} has no column ${wanted}. It has ${present}. Name the column for what it holds.`);
  }
  const warnings: string[] = [];
  const { unit } = OBSERVABLES[quantity];
  const only = (found: readonly NamedColumn[], role: string): NamedColumn | undefined => {
    if (found.length < 2) return found.at(0);
    throw new InputError(`${name}: both "${found[0].label}" and "${found[1].label}" could be ${role}. Rename one.`);
  };
  const unitOf = (column: NamedColumn): string => column.unit || (extra[labels.indexOf(column.label)]?.unit ?? "");
  const converted = (values: Float64Array, { label }: NamedColumn, stated: string): Float64Array => {
    const factor = factorOf(quantity, stated);
    if (!factor) throw new InputError(`${name}: "${label}" is in ${stated}, but must be in ${unit}.`);
    if (factor !== 1) warnings.push(`"${label}" is multiplied by ${factor}, to give ${unit}.`);
    return values.map((value) => factor * value);
  };
  const column = only(columns, "the observations") as NamedColumn;
  const filled = labels.filter((_, index) => extra[index].cells.some(Boolean));
  const errorColumn = only(errorColumns(filled, quantity), "their errors");
  if (!asked && offered.length > 1) warnings.push(`Of ${offered.join(", ")}, the observations are "${column.label}".`);
  if (!unitOf(column) && hasUnusedUnits(table)) warnings.push(`"${column.label}" is taken to be in ${unit}.`);
  const values = converted(readColumn(table, column.label, warnings), column, unitOf(column));
  const errors =
    errorColumn &&
    converted(readErrors(table, errorColumn.label, warnings), errorColumn, unitOf(errorColumn) || unitOf(column));
  return { quantity, source: { points, values, errors }, warnings: warnings.map((warning) => `${name}: ${warning}`) };
}
