import type { MethodName } from "../../project/invert/inversion.ts";
import { interfacePage } from "./interface/page.ts";
import { levelSetPage } from "./level-set/page.ts";
import type { CreateMethodPage } from "./method-page.ts";
import { satellitePage } from "./satellite/page.ts";
import { voxelPage } from "./voxels/page.ts";

/** A method is offered once it is here and in `INVERSION_METHODS`. */
export const METHOD_PAGES: Readonly<Partial<Record<MethodName, CreateMethodPage>>> = {
  voxels: voxelPage,
  levelSet: levelSetPage,
  satellite: satellitePage,
  interface: interfacePage,
};
