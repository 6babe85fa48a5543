/** From a file's records and statements to a complete model. */
import { coefficientIndex, type HarmonicModel, type MagneticModel } from "../../data/harmonic-model.ts";
import { sumTerms } from "../../data/model-at-epoch.ts";
import type { TideSystem } from "../../geodesy/tides.ts";
import type { ModelConstants, Reading } from "../format.ts";
import type { CoefficientRecords } from "./coefficient-records.ts";
import type { GravityContent, MagneticContent, SurfaceContent } from "./content.ts";
import { isNear } from "./number-words.ts";
import type { TimeTerms } from "./time-terms.ts";

/** What a file says about its coefficients. */
export interface ModelStatements extends ModelConstants {
  readonly name?: string;
  readonly body?: string;
  readonly tideSystem?: TideSystem;
  readonly span?: HarmonicModel["span"];
  /** Whether the format leaves out C00 = 1 as a rule, so that there is nothing to warn of. */
  readonly impliesDegreeZero?: boolean;
}

export const EARTH_C20 = { normalized: -4.8417e-4, unnormalized: -1.08263e-3 };
/** IGRF, WMM and the models that follow them refer to this radius, m. */
export const GEOMAGNETIC_RADIUS = 6_371_200;

/** EGM96 and EGM2008 share these. */
const EGM_CONSTANTS = { gm: 3.986004415e14, radius: 6378136.3 };
const ASSUMPTIONS = { gm: "GM = 3.986004415e14 m³/s²", radius: "radius = 6378136.3 m" };
/** Larger bodies are nearly spheres, m. */
const ROUND_BODY_RADIUS = 1e6;

export function nameFromFile(fileName: string): string {
  return fileName.replace(/^.*[\\/]/, "").replace(/(\.(gfc|txt|ascii|dat|gz|tab|cof|grv|shc|sh|egm|csv))+$/i, "");
}

/** The caller's constants, else the file's, else assumed ones. */
export function gravityConstants(
  { constants, warnings }: Pick<Reading, "constants" | "warnings">,
  stated: ModelConstants,
): { gm: number; radius: number; assumed: GravityContent["assumed"] } {
  const assumed = (["gm", "radius"] as const).filter((key) => (constants[key] ?? stated[key]) === undefined);
  if (assumed.length > 0) {
    const values = assumed.map((key) => ASSUMPTIONS[key]).join(" and ");
    warnings.push(`Not stated in the file, and assumed as for EGM96 and EGM2008: ${values}.`);
  }
  return {
    gm: constants.gm ?? stated.gm ?? EGM_CONSTANTS.gm,
    radius: constants.radius ?? stated.radius ?? EGM_CONSTANTS.radius,
    assumed,
  };
}

export function warnOfGaps({ warnings }: Reading, records: CoefficientRecords): void {
  const gaps = records.gaps();
  if (gaps) warnings.push(`The file has no record for ${gaps}; zero is assumed.`);
}

const normalizationOf = ({ layout }: CoefficientRecords): GravityContent["normalization"] =>
  layout.isUnnormalized ? "unnormalized" : "fully_normalized";

export function gravityContent(
  reading: Reading,
  records: CoefficientRecords,
  stated: ModelStatements,
  terms?: TimeTerms,
): GravityContent {
  const { scanner, warnings } = reading;
  const { assumed, gm, radius } = gravityConstants(reading, stated);
  if (!records.has(0, 0)) {
    records.c[0] = 1;
    if (!stated.impliesDegreeZero) warnings.push("The file has no degree 0; C00 = 1 is assumed.");
  }
  if (records.largeValueLine > 0 && radius > ROUND_BODY_RADIUS) {
    warnings.push(`Line ${records.largeValueLine} has a coefficient far too large for a planet. Check its exponent.`);
  }
  if (isNear(gm, EGM_CONSTANTS.gm) && isNear(records.c[coefficientIndex(2, 0)], EARTH_C20.unnormalized)) {
    warnings.push("C20 is the Earth's unnormalised value, but the file is read as normalised. Check its header.");
  }
  warnOfGaps(reading, records);

  const variation = terms?.finish(reading);
  const { name = nameFromFile(scanner.fileName), tideSystem, span, body } = stated;
  const fixed = { name, gm, radius, tideSystem, ...records.coefficients() };
  const model = variation
    ? { ...fixed, ...sumTerms(fixed, variation, variation.defaultEpoch), variation }
    : { ...fixed, ...(span && { span }) };
  return { kind: "gravity", model, assumed, normalization: normalizationOf(records), body };
}

/** @param stated - without a radius, the Earth's is assumed */
export function magneticContent(
  { scanner, constants, warnings }: Reading,
  coefficients: Omit<MagneticModel, "kind" | "name" | "radius">,
  stated: Pick<ModelStatements, "name" | "radius" | "body">,
): MagneticContent {
  const given = constants.radius ?? stated.radius;
  if (given === undefined) warnings.push("The file states no radius; the Earth's 6371.2 km is assumed.");
  if (constants.gm !== undefined) warnings.push("This is a magnetic model, so GM is not used.");
  const { name = nameFromFile(scanner.fileName), body } = stated;
  const model = { kind: "magnetic" as const, name, radius: given ?? GEOMAGNETIC_RADIUS, ...coefficients };
  return { kind: "magnetic", model, assumed: given === undefined ? ["radius"] : [], normalization: "schmidt", body };
}

export function surfaceContent(
  reading: Reading,
  records: CoefficientRecords,
  stated: Pick<ModelStatements, "name" | "body"> & { readonly unit?: string },
): SurfaceContent {
  const { scanner, constants, warnings } = reading;
  if (constants.gm ?? constants.radius) warnings.push("This is a surface function, so GM and radius are not used.");
  warnOfGaps(reading, records);
  const { name = nameFromFile(scanner.fileName), unit, body } = stated;
  const model = { kind: "surface" as const, name, ...(unit && { unit }), ...records.coefficients() };
  return { kind: "surface", model, assumed: [], normalization: normalizationOf(records), body };
}
