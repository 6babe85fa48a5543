/** What a netCDF file's coordinate variables mean, by the CF conventions or else by their names. */
import type { Frame } from "../../format.ts";
import { unitFactor } from "../../points/point-columns.ts";
import { type Dataset, textOf, type Variable } from "./dataset.ts";

export interface Coordinate {
  readonly variable: Variable;
  readonly axis?: "x" | "y" | "other";
  readonly frame?: Frame;
  /** To degrees or metres. */
  readonly factor: number;
}

/** The first pattern that fits the unit, a name or the axis attribute decides. */
const MEANINGS: readonly [RegExp, Coordinate["axis"], Frame?][] = [
  [/^(degrees?[_ ]?e(ast)?|lon(g|gitude)?s?)$/, "x", "geographic"],
  [/^(degrees?[_ ]?n(orth)?|lat(itude)?s?)$/, "y", "geographic"],
  [/^(easting|projection_x_coordinate)$/, "x", "local"],
  [/^(northing|projection_y_coordinate)$/, "y", "local"],
  [/^x$/, "x"],
  [/^y$/, "y"],
  [/^(t|time|z|depth|level|colat(itude)?)$| since /, "other"],
];

function describe(variable: Variable): Coordinate {
  const attributes = ["units", "standard_name", "long_name", "axis"].map((name) => textOf(variable, name));
  const clues = [...attributes, variable.name.replace(/.*\//, "")].map((clue) => clue.toLowerCase());
  const [, axis, named] = MEANINGS.find(([pattern]) => clues.some((clue) => pattern.test(clue))) ?? [];
  const [unit] = clues;
  const byUnit = (["geographic", "local"] as const).find((frame) => unit && unitFactor(unit, "x", frame));
  const frame = named ?? byUnit;
  return { variable, axis, frame, factor: unitFactor(unit, "x", frame) ?? 1 };
}

/** The variable of the dimension's name, or else one along it that is known for a position. */
export function coordinateOf({ variables }: Dataset, dimension: string): Coordinate | undefined {
  const along = variables
    .filter(({ dimensions }) => dimensions.length === 1 && dimensions[0] === dimension)
    .map(describe);
  return along.find(({ variable }) => variable.name === dimension) ?? along.find(({ axis }) => axis);
}
