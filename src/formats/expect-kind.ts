import { InputError } from "../numerics/errors.ts";
import type { ReadChoices } from "./choices.ts";
import { gridOfTable } from "./points/table-grid.ts";
import type { DataFile } from "./registry.ts";

export type Kind = DataFile["kind"];
export type FileOfKind<K extends Kind> = Extract<DataFile, { kind: K }>;

const NOUNS: Record<Kind, string> = {
  gravity: "a gravity model",
  magnetic: "a magnetic model",
  surface: "a surface model",
  love_numbers: "Love numbers",
  grid: "a grid",
  points: "a table of points",
  voxels: "a UBC mesh or model",
  prisms: "a table of prisms",
  shape: "a closed mesh",
  tesseroids: "a table of tesseroids",
  layers: "a stack of layers",
};

/** What was assumed about a table's heights does not concern its values as a grid. */
const ABOUT_HEIGHTS = /^No height column|used as height above the ellipsoid/;

/**
 * The file, if it holds that kind of data. A table whose points form a grid serves as one.
 *
 * @param choices - `variable` names such a table's column of values, if that was not named when it was read
 */
export function expectKind<K extends Kind>(
  file: DataFile,
  kind: K,
  name: string,
  choices?: ReadChoices,
): FileOfKind<K> {
  if (file.kind === kind) return file as FileOfKind<K>;
  const mismatch = `${name} holds ${NOUNS[file.kind]}, but ${NOUNS[kind]} ${kind === "love_numbers" ? "are" : "is"} needed here`;
  if (file.kind !== "points" || kind !== "grid") throw new InputError(`${mismatch}. Choose another file.`);
  const grid = gridOfTable(file, name, choices);
  if (typeof grid === "string") throw new InputError(`${mismatch}, and the points form none: ${grid}.`);
  const warnings = [...file.warnings.filter((warning) => !ABOUT_HEIGHTS.test(warning)), ...grid.warnings];
  return { ...grid, format: file.format, warnings } as FileOfKind<K>;
}
