/** Finds the gravity vector among a table's columns. */
import { GRAVITY_COMPONENTS, type GravityComponent } from "../../../inversion/level-set/problem.ts";
import type { DataEntry } from "../../entry-types.ts";
import { ERROR, wordsOf } from "../../study/guess-survey.ts";

export interface ComponentColumns {
  readonly component: GravityComponent;
  readonly valueColumn: string;
  /** Of this component alone. */
  readonly errorColumn?: string;
}

/** gx and gy are not among them, as programs disagree on which of the two points north. */
const NAMES: Readonly<Record<GravityComponent, RegExp>> = {
  g_e: /\bg ?(e|east(ing|ward)?)\b/,
  g_n: /\bg ?(n|north(ing|ward)?)\b/,
  g_z: /\bg ?(z|d|down(ward)?)\b/,
};

/** Undefined unless each of the three components has exactly one column. */
export function vectorColumns(entry: DataEntry | undefined): ComponentColumns[] | undefined {
  if (entry?.kind !== "points") return undefined;
  const found = GRAVITY_COMPONENTS.flatMap((component) => {
    const own = entry.columnNames.filter((label) => NAMES[component].test(wordsOf(label)));
    const errorColumn = own.find((label) => ERROR.test(wordsOf(label)));
    const values = own.filter((label) => label !== errorColumn);
    return values.length === 1 ? [{ component, valueColumn: values[0], errorColumn }] : [];
  });
  return found.length === GRAVITY_COMPONENTS.length ? found : undefined;
}
