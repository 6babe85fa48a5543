/** The formats of closed meshes. */
import type { Format } from "../format.ts";
import { obj } from "./obj.ts";
import { plateTable } from "./plate-table.ts";

export const SHAPE_FORMATS: readonly Format[] = [obj, plateTable];
