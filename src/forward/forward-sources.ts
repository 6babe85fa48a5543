import { checkStations } from "../data/check-stations.ts";
import type { Field } from "../data/field.ts";
import { type MagneticVector, toComponents, type Vector } from "../data/magnetism.ts";
import type { ForwardSource } from "../data/sources.ts";
import type { Stations } from "../data/stations.ts";
import type { Engine } from "../engine/engine.ts";
import { entryByName } from "../numerics/by-name.ts";
import { InputError } from "../numerics/errors.ts";
import { checkSource, largestSusceptibility } from "./check-sources.ts";
import { describeFields, FORWARD_FIELDS, type ForwardField, type MagneticField } from "./fields.ts";
import { AXES, checkAmbient, inducedMagnetisation, magneticKernel, strengthAnomaly } from "./magnetics.ts";
import { kindOf } from "./source-parts.ts";
import {
  checkSumOptions,
  type ForwardResult,
  type Part,
  type SumOptions,
  sumParts,
  withSpotCheck,
} from "./sum-parts.ts";

export type { ForwardResult };

export interface ForwardOptions extends SumOptions {
  /** Needed for induced magnetisation and for the total field. */
  readonly ambient?: MagneticVector;
}

/** SI. Above this, a body's own field weakens its magnetisation by several percent. */
const STRONG_SUSCEPTIBILITY = 0.1;

interface Plan {
  readonly parts: Part[];
  readonly warnings: string[];
}

function needAmbient({ ambient }: ForwardOptions, reason: string): MagneticVector {
  if (!ambient) throw new InputError(`${reason} needs the ambient field: its intensity, inclination and declination.`);
  checkAmbient(ambient);
  return ambient;
}

function directionsOf({ name, along }: MagneticField, options: ForwardOptions): readonly Vector[] {
  if (typeof along !== "string") return [along];
  const direction = toComponents({ ...needAmbient(options, name), intensity: 1 });
  return along === "ambient" ? [direction] : AXES;
}

function planGravity(sources: readonly ForwardSource[], kernels: Part["kernels"]): Plan {
  const sums = kernels.length ? sources.flatMap((source) => kindOf(source).density(source) ?? []) : [];
  return {
    parts: sums.map((sum) => ({ sum, kernels, targets: [...kernels.keys()] })),
    warnings: kernels.length && sources.length && !sums.length ? ["No source has a density, so gravity is 0."] : [],
  };
}

function planMagnetics(
  sources: readonly ForwardSource[],
  directions: Vector[],
  first: number,
  options: ForwardOptions,
): Plan {
  if (!directions.length || !sources.length) return { parts: [], warnings: [] };
  const induced = (): Vector => inducedMagnetisation(needAmbient(options, "A susceptibility"));
  const parts = sources
    .flatMap((source) => kindOf(source).magnetism(source, induced))
    .map(({ magnetisation, sum }) => ({
      sum,
      kernels: directions.map((direction) => magneticKernel(direction, magnetisation)),
      targets: directions.map((_, index) => first + index),
    }));
  const warnings = parts.length ? [] : ["No source is magnetised, so the magnetic anomaly is 0."];
  const largest = Math.max(...sources.map(largestSusceptibility));
  if (largest > STRONG_SUSCEPTIBILITY) {
    warnings.push(
      `A susceptibility reaches ${Number(largest.toPrecision(3))} SI. Self-demagnetisation is left out, and matters above about ${STRONG_SUSCEPTIBILITY}.`,
    );
  }
  return { parts, warnings };
}

async function sumSources(
  engine: Engine,
  sources: readonly ForwardSource[],
  stations: Stations,
  wanted: readonly ForwardField[],
  options: ForwardOptions,
): Promise<ForwardResult> {
  const { ambient } = options;
  const kernels = wanted.flatMap((field) => (field.isMagnetic ? [] : [field.kernel]));
  const directions = wanted.flatMap((field) => (field.isMagnetic ? directionsOf(field, options) : []));
  const plans = [planGravity(sources, kernels), planMagnetics(sources, directions, kernels.length, options)];
  const parts = plans.flatMap((plan) => plan.parts);
  const blanked = directions.length ? "gradients and magnetic fields" : "gradients";
  const count = kernels.length + directions.length;
  const { totals, method, warnings, ...contacts } = await sumParts(engine, parts, count, stations, options, blanked);
  const magnetic = totals.splice(kernels.length);
  const fields = wanted.map((field): Field => {
    const { name, unit } = field;
    if (field.isMagnetic && field.along === "strength" && ambient) {
      return { name, unit, values: strengthAnomaly(ambient, magnetic.splice(0, 3)) };
    }
    return { name, unit, values: (field.isMagnetic ? magnetic : totals).shift() as Float64Array };
  });
  return {
    ...contacts,
    fields,
    conventions: { ...describeFields(wanted, ambient), method, engine: engine.label },
    warnings: [...warnings, ...plans.flatMap((plan) => plan.warnings)],
  };
}

/**
 * The gravitational and magnetic fields of any mix of sources on a flat Earth, outside, on or inside them.
 * On a horizontal face, gradients and magnetic fields are their limits from above.
 *
 * @param stations - easting, northing and upward, in metres
 * @throws InputError where a source, a station or an option is not valid
 */
export async function forwardSources(
  engine: Engine,
  sources: readonly ForwardSource[],
  stations: Stations,
  options: ForwardOptions,
): Promise<ForwardResult> {
  checkSumOptions(options);
  const wanted = options.fields.map((name) => entryByName(FORWARD_FIELDS, name, "field"));
  checkStations(stations, wanted.length);
  for (const source of sources) checkSource(source);
  return withSpotCheck(engine, stations, options, (chosen, at, settings) =>
    sumSources(chosen, sources, at, wanted, settings),
  );
}
