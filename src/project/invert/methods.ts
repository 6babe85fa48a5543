import type { Project } from "../project.ts";
import { INTERFACE_METHOD } from "./interface/method.ts";
import { type MethodName, USUAL_INVERSION } from "./inversion.ts";
import { LEVEL_SET_METHOD } from "./level-set/method.ts";
import type { InversionMethod } from "./method.ts";
import { SATELLITE_METHOD } from "./satellite/method.ts";
import { VOXEL_METHOD } from "./voxels/method.ts";

/** In the order of the page's list. */
export const INVERSION_METHODS: Readonly<Partial<Record<MethodName, InversionMethod>>> = {
  voxels: VOXEL_METHOD,
  interface: INTERFACE_METHOD,
  levelSet: LEVEL_SET_METHOD,
  satellite: SATELLITE_METHOD,
};

export function chosenMethod({ inversion = USUAL_INVERSION }: Project): MethodName {
  return inversion.method;
}
