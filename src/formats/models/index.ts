/** The formats of spherical harmonic models. */
import type { Format } from "../format.ts";
import { icgem } from "../icgem.ts";
import { nga } from "../nga.ts";

export type { GravityContent, LoveNumbersContent, MagneticContent, ModelContent, SurfaceContent } from "./content.ts";

/** The first that recognises a file decides, so formats with a signature come before bare tables of numbers. */
export const MODEL_FORMATS: readonly Format[] = [icgem, nga];
