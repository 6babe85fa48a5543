/** Writes ICGEM's .gfc format, with the digits that read back as the same doubles. */
import { formatEpoch, parseIsoDate } from "../../data/dates.ts";
import { type HarmonicModel, isGravityModel, type Model, type SurfaceModel } from "../../data/harmonic-model.ts";
import { InputError } from "../../numerics/errors.ts";
import { oneLine } from "../results/provenance.ts";

type Keywords = Record<string, string | number | undefined>;

const NUMBER_WIDTH = 24;

/** A date where that is exact, else the decimal year. */
const exactEpoch = (epoch: number): string | number =>
  parseIsoDate(formatEpoch(epoch)) === epoch ? formatEpoch(epoch) : epoch;

function gravityKeywords({ name, gm, radius, tideSystem, span }: HarmonicModel): Keywords {
  return {
    product_type: "gravity_field",
    modelname: name,
    earth_gravity_constant: gm.toExponential(),
    radius,
    tide_system: tideSystem ?? "unknown",
    time_coverage_start: span && exactEpoch(span.start),
    time_coverage_end: span && exactEpoch(span.end),
  };
}

function surfaceKeywords({ name, unit }: SurfaceModel): Keywords {
  return { product_type: "topography", modelname: name, unit: unit ?? "unknown" };
}

const written = (value: number): string =>
  (Object.is(value, -0) ? "-0e+0" : value.toExponential()).padStart(NUMBER_WIDTH);

/**
 * A gravity or surface model as text. One that changes in time is written at its default epoch.
 *
 * @param notes - labelled remarks, which go above the header
 */
export function gfcChunks(model: Model, notes: Record<string, string> = {}): Iterable<string> {
  if (model.kind === "magnetic") {
    throw new InputError(`${model.name} is a magnetic model, and a .gfc file holds only gravity and surface models.`);
  }
  const remarks = model.variation ? { epoch: formatEpoch(model.variation.defaultEpoch), ...notes } : notes;
  const keywords = {
    ...(isGravityModel(model) ? gravityKeywords(model) : surfaceKeywords(model)),
    max_degree: model.maxDegree,
    norm: "fully_normalized",
    errors: "no",
  };
  const header = [
    ...Object.entries(remarks).map(([label, text]) => `# ${oneLine(label)}: ${oneLine(text)}`),
    "begin_of_head",
    ...Object.entries(keywords).flatMap(([key, value]) =>
      value === undefined ? [] : `${key.padEnd(23)}${oneLine(value)}`,
    ),
    "",
    `key     L     M ${"C".padStart(NUMBER_WIDTH)} ${"S".padStart(NUMBER_WIDTH)}`,
    "end_of_head",
  ];
  return chunks(`${header.join("\n")}\n`, model);
}

function* chunks(header: string, { maxDegree, c, s }: Model): Iterable<string> {
  yield header;
  for (let degree = 0, index = 0; degree <= maxDegree; degree++) {
    const start = `gfc ${String(degree).padStart(5)}`;
    let text = "";
    for (let order = 0; order <= degree; order++, index++) {
      text += `${start} ${String(order).padStart(5)} ${written(c[index])} ${written(s[index])}\n`;
    }
    yield text;
  }
}
