import { VOXEL_UNITS, type VoxelUnit } from "../../formats/sources/voxel-units.ts";
import { InputError } from "../../numerics/errors.ts";
import type { PrismsEntry, TesseroidsEntry, VoxelsEntry } from "../entry-types.ts";
import { identify, type SourceBase } from "./source.ts";

export interface PaintedCells {
  /** Their indices in the model, ascending. */
  readonly cells: Uint32Array;
  readonly values: Float64Array;
}

/** A voxel model or a table of prisms, in the metres of the study's plane; or tesseroids, in a geographic study. */
export interface ImportSpec extends SourceBase {
  /** The id of its entry. */
  readonly data: string;
  /** What a voxel model's values are. A table of prisms names its own columns. */
  readonly property: "density" | "susceptibility";
  /** From the file's values to kg/m³ or SI: 1000 for g/cm³. It multiplies all the properties of a table. */
  readonly scale: number;
  /** A voxel model's cells of a smaller size count as zero. This and `painted` are in the file's unit, and scale with it. */
  readonly cutOff?: number;
  readonly painted?: PaintedCells;
}

/** An import whose id and name differ from those of `others`, with the property and scale of the entry's unit. */
export function createImport(
  entry: VoxelsEntry | PrismsEntry | TesseroidsEntry,
  others: readonly SourceBase[],
): ImportSpec {
  const common = { ...identify(entry.name, others), colour: "#7f8fa6", visible: true, data: entry.id };
  if (entry.kind !== "voxels") return { ...common, property: "density", scale: 1 };
  if (!entry.range) throw new InputError(`${entry.name} is a mesh without values. Open a model on it, and add that.`);
  const { property, factor } = VOXEL_UNITS[entry.unit as VoxelUnit] ?? VOXEL_UNITS["kg/m³"];
  return { ...common, property, scale: factor };
}
