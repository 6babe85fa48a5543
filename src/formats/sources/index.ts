/** The formats of a forward model's sources. */
import type { Format } from "../format.ts";
import { prismTable } from "./prism-table.ts";
import { tesseroidTable } from "./tesseroid-table.ts";
import { ubcMesh } from "./ubc-mesh.ts";
import { ubcModel } from "./ubc-model.ts";

export const SOURCE_FORMATS: readonly Format[] = [ubcMesh, ubcModel, tesseroidTable, prismTable];
