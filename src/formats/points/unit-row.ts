/** A row of units under a table's header converts the positions alone, and a warning tells of the rest. */
import { quote } from "../text/line-scanner.ts";
import { type Column, plainUnit } from "./point-columns.ts";

const OPENING = "The row of units serves only the positions";

/** Names the units of the other columns, where their labels do not repeat them. */
export function unitRowWarnings(
  labels: readonly string[],
  cells: readonly string[],
  coordinates: readonly Column[],
): string[] {
  const unused = labels.flatMap((label, index) => {
    const unit = plainUnit(cells[index] ?? "");
    const isRepeated = [" ", "_"].some((gap) => plainUnit(label.replace(/[([]/, " ")).endsWith(gap + unit));
    const isUsed = !unit || isRepeated || coordinates.some((column) => column.index === index);
    return isUsed ? [] : [`${quote(cells[index])} under ${quote(label)}`];
  });
  return unused.length > 0 ? [`${OPENING}, not ${unused.join(", ")}. For a unit to count, end the label with it.`] : [];
}

export function hasUnusedUnits({ warnings = [] }: { readonly warnings?: readonly string[] }): boolean {
  return warnings.some((warning) => warning.startsWith(OPENING));
}
