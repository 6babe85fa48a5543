import type { MethodName } from "../../invert/inversion.ts";
import type { Prepare } from "./prepared.ts";

/** Each imports its code. */
export const PREPARERS: Readonly<Partial<Record<MethodName, () => Promise<Prepare>>>> = {
  voxels: async () => (await import("./voxels/prepare.ts")).prepareVoxels,
  interface: async () => (await import("./interface/prepare.ts")).prepareInterface,
  levelSet: async () => (await import("./level-set/prepare.ts")).prepareLevelSet,
  satellite: async () => (await import("./satellite/prepare.ts")).prepareSatellite,
};
