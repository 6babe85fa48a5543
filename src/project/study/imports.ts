import type { PrismsEntry, VoxelsEntry } from "../project.ts";
import { identify, type SourceBase } from "./source.ts";

/** A voxel model or a table of prisms, in the metres of the study's plane. */
export interface ImportSpec extends SourceBase {
  /** The id of its entry. */
  readonly data: string;
  /** What a voxel model's values are. A table of prisms names its own columns. */
  readonly property: "density" | "susceptibility";
  /** From the file's values to kg/m³ or SI: 1000 for g/cm³. It multiplies all the properties of a table. */
  readonly scale: number;
}

/** No density contrast worth a model stays under this many kg/m³, and none exceeds as many g/cm³. */
const LARGEST_IN_GRAMS = 10;

/** An import whose id and name differ from those of `others`. A voxel model is taken as what `isMagnetic` needs. */
export function createImport(
  entry: VoxelsEntry | PrismsEntry,
  others: readonly SourceBase[],
  isMagnetic = false,
): ImportSpec {
  const common = { ...identify(entry.name, others), colour: "#7f8fa6", visible: true, data: entry.id };
  if (entry.kind === "prisms") return { ...common, property: "density", scale: 1 };
  const { unit = "", range: [low, high] = [0, 0] } = entry;
  if (unit ? unit === "SI" : isMagnetic) return { ...common, property: "susceptibility", scale: 1 };
  const isInGrams = unit ? unit.startsWith("g") : Math.max(-low, high) < LARGEST_IN_GRAMS;
  return { ...common, property: "density", scale: isInGrams ? 1000 : 1 };
}
