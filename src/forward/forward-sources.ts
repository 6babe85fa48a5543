import { checkStations } from "../data/check-stations.ts";
import type { Field, FieldResult } from "../data/field.ts";
import { type MagneticVector, toComponents, type Vector } from "../data/magnetism.ts";
import type { ForwardSource } from "../data/sources.ts";
import { isLevelGrid, pickStations, type Stations, stationCount } from "../data/stations.ts";
import type { Engine } from "../engine/engine.ts";
import { spotIndices, withErrorEstimate } from "../engine/spot-check.ts";
import { entryByName } from "../numerics/by-name.ts";
import { InputError } from "../numerics/errors.ts";
import { subtask, type Task } from "../numerics/task.ts";
import { checkSource, largestSusceptibility } from "./check-sources.ts";
import { describeFields, FORWARD_FIELDS, type ForwardField, type MagneticField } from "./fields.ts";
import { type Kernel, usesTensor } from "./kernel.ts";
import { AXES, checkAmbient, inducedMagnetisation, magneticKernel, strengthAnomaly } from "./magnetics.ts";
import { kindOf, type PartSum } from "./source-parts.ts";

export interface ForwardOptions extends Task {
  /**
   * Harmonica's names: "potential", "g_z", "g_e", "g_n", "g_ee", "g_nn", "g_zz", "g_en", "g_ez", "g_nz", "b_e", "b_n",
   * "b_u", "total_field"; and "total_field_exact".
   */
  readonly fields: readonly string[];
  /** Needed for induced magnetisation and for the total field. */
  readonly ambient?: MagneticVector;
  /** The error that a faster method may leave, as a share of the field's peak. By default none is asked for. */
  readonly tolerance?: number;
  /** By default, whichever is the better for each source. */
  readonly method?: "direct" | "fft";
}

export interface ForwardResult extends FieldResult {
  /** Indices of the stations inside the mass. */
  readonly buried: readonly number[];
  /** Those on a side or an edge, whose gradients and magnetic fields are NaN. Empty if none of these is asked for. */
  readonly singular: readonly number[];
}

/** Each costs a direct sum over all sources. */
const SPOT_COUNT = 4;
/** SI. Above this, a body's own field weakens its magnetisation by several percent. */
const STRONG_SUSCEPTIBILITY = 0.1;

/** One scalar property, and the running sums that its kernels add to. */
interface Part {
  readonly sum: PartSum;
  readonly kernels: readonly Kernel[];
  readonly totals: readonly Float64Array[];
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

/** @returns the parts, and each field's sums: three for a strength, and otherwise one */
function planParts(
  sources: readonly ForwardSource[],
  wanted: readonly ForwardField[],
  count: number,
  options: ForwardOptions,
): { parts: Part[]; sums: Float64Array[][]; warnings: string[] } {
  const directions = wanted.map((field) => (field.isMagnetic ? directionsOf(field, options) : []));
  const sums = directions.map(({ length }) => Array.from({ length: length || 1 }, () => new Float64Array(count)));
  const totalsOf = (isMagnetic: boolean): Float64Array[] =>
    sums.filter((_, i) => wanted[i].isMagnetic === isMagnetic).flat();
  const [parts, warnings]: [Part[], string[]] = [[], []];
  const kernels = wanted.flatMap((field) => (field.isMagnetic ? [] : [field.kernel]));
  if (kernels.length) {
    const own = sources.flatMap((source) => kindOf(source).density(source) ?? []);
    parts.push(...own.map((sum) => ({ sum, kernels, totals: totalsOf(false) })));
    if (sources.length && !own.length) warnings.push("No source has a density, so gravity is 0.");
  }
  if (kernels.length < wanted.length) {
    const induced = (): Vector => inducedMagnetisation(needAmbient(options, "A susceptibility"));
    const own = sources.flatMap((source) => kindOf(source).magnetism(source, induced));
    for (const { magnetisation, sum } of own) {
      parts.push({
        sum,
        kernels: directions.flat().map((to) => magneticKernel(to, magnetisation)),
        totals: totalsOf(true),
      });
    }
    if (sources.length && !own.length) warnings.push("No source is magnetised, so the magnetic anomaly is 0.");
    const largest = Math.max(...sources.map(largestSusceptibility));
    if (largest > STRONG_SUSCEPTIBILITY) {
      warnings.push(
        `A susceptibility reaches ${Number(largest.toPrecision(3))} SI. Self-demagnetisation is left out, and matters above about ${STRONG_SUSCEPTIBILITY}.`,
      );
    }
  }
  return { parts, sums, warnings };
}

function contactWarnings(stations: Stations, buried: number[], singular: number[], isMagnetic: boolean): string[] {
  const some = (indices: number[]): string => {
    const { x, y, z } = pickStations(stations, [indices[0]]);
    return `${indices.length} of ${stationCount(stations)} stations, first (${x[0]}, ${y[0]}, ${z[0]})`;
  };
  const what = isMagnetic ? "gradients and magnetic fields" : "gradients";
  return [
    ...(buried.length ? [`Inside the mass: ${some(buried)}. Their values are those within the rock.`] : []),
    ...(singular.length
      ? [`On a side or edge, where ${what} have no single value and are left empty: ${some(singular)}.`]
      : []),
  ];
}

async function sumSources(
  engine: Engine,
  sources: readonly ForwardSource[],
  stations: Stations,
  wanted: readonly ForwardField[],
  options: ForwardOptions,
): Promise<ForwardResult> {
  const { ambient, tolerance = 0, method } = options;
  const { parts, sums, warnings } = planParts(sources, wanted, stationCount(stations), options);
  const [methods, inMass, onEdges] = [new Set<string>(), new Set<number>(), new Set<number>()];
  for (const [index, { sum, kernels, totals }] of parts.entries()) {
    options.signal?.throwIfAborted();
    const part = await sum(engine, { stations, kernels, tolerance, method }, subtask(options, index, parts.length));
    for (const [which, total] of totals.entries()) {
      const values = part.values[which];
      for (let i = 0; i < total.length; i++) total[i] += values[i];
      if (!usesTensor(kernels[which])) continue;
      for (const station of part.singular) {
        total[station] = NaN;
        onEdges.add(station);
      }
    }
    for (const station of part.buried) inMass.add(station);
    methods.add(part.method);
    warnings.push(...(part.warnings ?? []));
  }
  const [buried, singular] = [inMass, onEdges].map((indices) => [...indices].sort((a, b) => a - b));
  const isMagnetic = wanted.some((field) => field.isMagnetic);
  return {
    fields: wanted.map(({ name, unit }, i): Field => {
      return { name, unit, values: ambient && sums[i].length > 1 ? strengthAnomaly(ambient, sums[i]) : sums[i][0] };
    }),
    conventions: {
      ...describeFields(wanted, ambient),
      method: [...methods].join("; ") || "none",
      engine: engine.label,
    },
    warnings: [...contactWarnings(stations, buried, singular, isMagnetic), ...new Set(warnings)],
    buried,
    singular,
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
  const { fields: names, tolerance = 0, method } = options;
  if (!names?.length) throw new InputError("Name at least one field.");
  if (!(tolerance >= 0 && tolerance <= 0.1)) throw new InputError(`The tolerance is from 0 to 0.1, not ${tolerance}.`);
  if (method) entryByName([{ name: "direct" }, { name: "fft" }], method, "method");
  const wanted = names.map((name) => entryByName(FORWARD_FIELDS, name, "field"));
  checkStations(stations, wanted.length);
  for (const source of sources) checkSource(source);
  const result = await sumSources(engine, sources, stations, wanted, options);
  if (engine.backend !== "gpu" || stationCount(stations) === 0) return result;

  const columns = isLevelGrid(stations) ? stations.columns : 1;
  const spots = spotIndices(columns, stationCount(stations) / columns, SPOT_COUNT);
  const quietly = { ...options, method: undefined, onProgress: undefined };
  const exact = await sumSources(engine.exact, sources, pickStations(stations, spots), wanted, quietly);
  return {
    ...result,
    fields: result.fields.map((field, i) => withErrorEstimate(field, spots, exact.fields[i].values)),
  };
}
