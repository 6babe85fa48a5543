/** The Invert workspace's part of the project: settings only. A result is kept by adding it to the model. */
import type { Edit } from "../project.ts";
import type { InterfaceChoices } from "./interface/settings.ts";
import type { LevelSetChoices } from "./level-set/choices.ts";
import type { SatelliteInversion } from "./satellite/settings.ts";
import type { VoxelChoices } from "./voxels/choices.ts";

export type MethodName = "voxels" | "interface" | "levelSet" | "satellite";

/** For observations without errors of their own: `percent` of each value's size, plus `floor`. */
export interface AssumedErrors {
  readonly percent: number;
  /** In the observations' unit. Absent: a share of their range. */
  readonly floor?: number;
}

/** Each method has one key, of its name, which is absent while its settings are the usual ones. */
export interface Inversion {
  readonly method: MethodName;
  readonly assumedErrors?: AssumedErrors;
  readonly voxels?: VoxelChoices;
  readonly interface?: InterfaceChoices;
  readonly levelSet?: LevelSetChoices;
  readonly satellite?: SatelliteInversion;
}

export const USUAL_INVERSION: Inversion = { method: "voxels" };

export function changeInversion(change: Partial<Inversion>): Edit {
  return (project) => ({ ...project, inversion: { ...USUAL_INVERSION, ...project.inversion, ...change } });
}

/** The keys that say nothing of a study's place, unit or sources. */
const APART_FROM_STUDY = ["method", "satellite"];

/** The settings that are lost with the study. */
export function settingsOfStudy(inversion: Inversion | undefined): Partial<Inversion> {
  return Object.fromEntries(Object.entries(inversion ?? {}).filter(([key]) => !APART_FROM_STUDY.includes(key)));
}

/** What stays when the study is replaced: those keys, and any that the replacing edit has set. */
export function forNewStudy(before: Inversion | undefined, after: Inversion): Inversion {
  const kept = Object.entries(after).filter(
    ([key, value]) => APART_FROM_STUDY.includes(key) || value !== (before && Reflect.get(before, key)),
  );
  return { method: after.method, ...Object.fromEntries(kept) };
}
