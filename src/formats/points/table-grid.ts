/** A table of points as a grid: XYZ files, and Plumbline's own CSV. */
import { InputError } from "../../numerics/errors.ts";
import { chooseVariable, type ReadChoices } from "../choices.ts";
import type { GridContent, PointsContent } from "../format.ts";
import { gapMarkWarnings } from "../gap-marks.ts";
import { layOutNodes } from "../grids/scattered-nodes.ts";
import { parseGrouped } from "../text/cells.ts";
import { quote } from "../text/line-scanner.ts";

/** What programs write for a node without data. */
export const isGap = (cell: string): boolean => /^(-?nan|n\/?a|#n\/a|null|\*|)$/i.test(cell);

interface ValueColumn {
  readonly value: string;
  readonly label: string;
  readonly unit?: string;
  read(): ArrayLike<number>;
}

function valueColumns(
  name: string,
  { points, extra = [], heightLabel }: PointsContent,
  wanted?: string,
): ValueColumn[] {
  const columns = extra
    .filter(({ cells }) => !Number.isNaN(parseGrouped(cells.find((cell) => !isGap(cell)) ?? "", ".")))
    .map(({ label, cells, unit }): ValueColumn => {
      const parse = (cell: string, row: number): number => {
        // "1,250" could be read either way.
        const value = /,\d*$/.test(cell) ? Number.NaN : parseGrouped(cell, ".");
        if (!Number.isNaN(value) || isGap(cell)) return value;
        throw new InputError(`${name}: ${label} is ${quote(cell)} at point ${row + 1}, but must be a number or NaN.`);
      };
      return { value: label, label, unit, read: () => Float64Array.from(cells, parse) };
    });
  // A height that never changes is the level of the other columns.
  const isLevel = columns.length > 0 && Array.prototype.every.call(points.z, (z) => z === points.z[0]);
  if (!heightLabel || (isLevel && wanted?.toLowerCase() !== heightLabel.toLowerCase())) return columns;
  return [{ value: heightLabel, label: heightLabel, read: () => points.z }, ...columns];
}

/**
 * Throws an `AmbiguousInput` where several columns could be the values.
 *
 * @param name - of the file
 * @returns the grid with its own warnings, or as text why the table is none
 */
export function gridOfTable(
  table: PointsContent,
  name: string,
  { variable }: Pick<ReadChoices, "variable"> = table,
): (GridContent & { warnings: string[] }) | string {
  const { points, frame, crs } = table;
  if (table.wasGeocentric) return "their latitudes were converted from geocentric ones";
  const layout = layOutNodes(points.x, points.y, frame === "geographic");
  if (typeof layout === "string") return layout;
  const columns = valueColumns(name, table, variable);
  if (columns.length === 0) return "no column holds values";
  const { value, unit, read } = chooseVariable(name, columns, variable);
  const grid = layout.gridOf(read());
  const warnings = gapMarkWarnings(grid.values);
  if (layout.missing > 0)
    warnings.push(`${layout.missing} of ${grid.values.length} nodes are not listed, and are gaps.`);
  return { kind: "grid", grid, frame, crs, quantity: value, unit, latitudes: layout.latitudes, warnings };
}
