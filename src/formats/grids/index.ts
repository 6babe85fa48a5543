import type { Format } from "../format.ts";
import { esriAscii } from "./esri-ascii.ts";

export const GRID_FORMATS: readonly Format[] = [esriAscii];
