/** The formats of spherical harmonic models. */
import type { Format } from "../format.ts";
import { geographicLibCoefficients, geographicLibHeader } from "./geographiclib.ts";
import { gmat } from "./gmat.ts";
import { grgs } from "./grgs.ts";
import { icgem } from "./icgem.ts";
import { igrfTable } from "./igrf-table.ts";
import { loveNumbers } from "./love-numbers.ts";
import { shc } from "./shc.ts";
import { shm } from "./shm.ts";
import { stk } from "./stk.ts";
import { TABLE_FORMATS } from "./tables.ts";
import { wmm } from "./wmm.ts";

export type { GravityContent, LoveNumbersContent, MagneticContent, ModelContent, SurfaceContent } from "./content.ts";

/** The first that recognises a file decides, so formats with a signature come before bare tables of numbers. */
export const MODEL_FORMATS: readonly Format[] = [
  icgem,
  shm,
  grgs,
  gmat,
  stk,
  geographicLibHeader,
  geographicLibCoefficients,
  igrfTable,
  wmm,
  shc,
  ...TABLE_FORMATS,
  loveNumbers,
];
