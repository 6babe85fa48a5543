/** From a file's records and statements to a complete, fully normalised model. */
import { coefficientCount, coefficientIndex, type HarmonicModel } from "../data/harmonic-model.ts";
import type { TideSystem } from "../geodesy/tides.ts";
import { InputError } from "../numerics/errors.ts";
import type { CoefficientRecords } from "./coefficient-records.ts";
import type { GravityContent, ModelConstants, Reading } from "./format.ts";

/** What a file says about its coefficients. */
export interface ModelStatements extends ModelConstants {
  readonly name?: string;
  readonly body?: string;
  readonly tideSystem?: TideSystem;
  readonly normalization: GravityContent["normalization"];
}

/** EGM96 and EGM2008 share these. */
const EGM_CONSTANTS = { gm: 3.986004415e14, radius: 6378136.3 };
const ASSUMPTIONS = { gm: "GM = 3.986004415e14 m³/s²", radius: "radius = 6378136.3 m" };
/** Larger bodies are nearly spheres, m. */
const ROUND_BODY_RADIUS = 1e6;

/** Multiplies by √((n + m)! / ((2 − δm0)(2n + 1)(n − m)!)), in place. */
function normalize({ maxDegree, c, s }: HarmonicModel, fileName: string): void {
  for (let degree = 0; degree <= maxDegree; degree++) {
    let factor = 1 / Math.sqrt(2 * degree + 1);
    for (let order = 0; order <= degree; order++) {
      if (order > 0) factor *= Math.sqrt(((degree + order) * (degree - order + 1)) / (order === 1 ? 2 : 1));
      const index = coefficientIndex(degree, order);
      if (c[index] === 0 && s[index] === 0) continue;
      if (!Number.isFinite(factor)) {
        throw new InputError(
          `${fileName}: an unnormalised coefficient of degree ${degree}, order ${order} is beyond the range of double precision. Use the fully normalised model.`,
        );
      }
      c[index] *= factor;
      s[index] *= factor;
    }
  }
}

export function gravityContent(
  { scanner, constants, warnings }: Reading,
  records: CoefficientRecords,
  stated: ModelStatements,
): GravityContent {
  const { fileName } = scanner;
  const { maxDegree } = records;
  const count = coefficientCount(maxDegree);
  const trim = (values: Float64Array): Float64Array => (values.length === count ? values : values.slice(0, count));
  const model: HarmonicModel = {
    name: stated.name ?? fileName.replace(/^.*[\\/]/, "").replace(/(\.(gfc|txt|ascii|dat|gz))+$/i, ""),
    maxDegree,
    gm: constants.gm ?? stated.gm ?? EGM_CONSTANTS.gm,
    radius: constants.radius ?? stated.radius ?? EGM_CONSTANTS.radius,
    tideSystem: stated.tideSystem,
    c: trim(records.c),
    s: trim(records.s),
  };
  if (stated.normalization === "unnormalized") normalize(model, fileName);

  const assumed = (["gm", "radius"] as const).filter((key) => (constants[key] ?? stated[key]) === undefined);
  if (assumed.length > 0) {
    const values = assumed.map((key) => ASSUMPTIONS[key]).join(" and ");
    warnings.push(`Not stated in the file, and assumed as for EGM96 and EGM2008: ${values}.`);
  }
  if (!records.has(0, 0)) {
    model.c[0] = 1;
    warnings.push("The file has no degree 0; C00 = 1 is assumed.");
  }
  if (records.largeValueLine > 0 && model.radius > ROUND_BODY_RADIUS) {
    warnings.push(`Line ${records.largeValueLine} has a coefficient far too large for a planet. Check its exponent.`);
  }
  const gaps = records.gaps();
  if (gaps) warnings.push(`The file has no record for ${gaps}; zero is assumed.`);
  return { kind: "gravity", model, assumed, normalization: stated.normalization, body: stated.body };
}
