/** Adds up the kernels of scalar properties, whatever their geometry, and says which stations touch the mass. */
import type { FieldResult } from "../data/field.ts";
import { isLevelGrid, pickStations, type Stations, stationCount } from "../data/stations.ts";
import type { Engine } from "../engine/engine.ts";
import { spotIndices, withErrorEstimate } from "../engine/spot-check.ts";
import { entryByName } from "../numerics/by-name.ts";
import { InputError } from "../numerics/errors.ts";
import { subtask, type Task } from "../numerics/task.ts";
import { type Kernel, type KernelRequest, type KernelSums, usesTensor } from "./kernel.ts";

export interface SumOptions extends Task {
  /**
   * Harmonica's names: "potential", "g_z", "g_e", "g_n", "g_ee", "g_nn", "g_zz", "g_en", "g_ez", "g_nz", "b_e", "b_n",
   * "b_u", "total_field"; and "total_field_exact".
   */
  readonly fields: readonly string[];
  /** The error that a faster method may leave, as a share of the field's peak. */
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

/** @internal */
export type PartSum = (engine: Engine, request: KernelRequest, task: Task) => Promise<KernelSums>;

/** @internal One scalar property. */
export interface Part {
  readonly sum: PartSum;
  readonly kernels: readonly Kernel[];
  /** The total that each kernel adds to. */
  readonly targets: readonly number[];
}

/** Each costs a direct sum over all sources. */
const SPOT_COUNT = 4;

/** @internal */
export function checkSumOptions({ fields, tolerance = 0, method }: SumOptions): void {
  if (!fields?.length) throw new InputError("Name at least one field.");
  if (!(tolerance >= 0 && tolerance <= 0.1)) throw new InputError(`The tolerance is from 0 to 0.1, not ${tolerance}.`);
  if (method) entryByName([{ name: "direct" }, { name: "fft" }], method, "method");
}

function contactWarnings(stations: Stations, buried: number[], singular: number[], blanked: string): string[] {
  const some = (indices: number[]): string => {
    const { x, y, z } = pickStations(stations, [indices[0]]);
    return `${indices.length} of ${stationCount(stations)} stations, first (${x[0]}, ${y[0]}, ${z[0]})`;
  };
  return [
    ...(buried.length ? [`Inside the mass: ${some(buried)}. Their values are those within the rock.`] : []),
    ...(singular.length
      ? [`On a side or edge, where ${blanked} have no single value and are left empty: ${some(singular)}.`]
      : []),
  ];
}

/**
 * @internal
 * @param blanked - names what singular stations lack
 */
export async function sumParts(
  engine: Engine,
  parts: readonly Part[],
  totalCount: number,
  stations: Stations,
  options: SumOptions,
  blanked: string,
): Promise<Pick<ForwardResult, "buried" | "singular" | "warnings"> & { totals: Float64Array[]; method: string }> {
  const { tolerance = 0, method } = options;
  const totals = Array.from({ length: totalCount }, () => new Float64Array(stationCount(stations)));
  const [methods, warnings] = [new Set<string>(), new Set<string>()];
  const [inMass, onEdges] = [new Set<number>(), new Set<number>()];
  for (const [index, { sum, kernels, targets }] of parts.entries()) {
    options.signal?.throwIfAborted();
    const part = await sum(engine, { stations, kernels, tolerance, method }, subtask(options, index, parts.length));
    for (const [which, target] of targets.entries()) {
      const [total, values] = [totals[target], part.values[which]];
      for (let i = 0; i < total.length; i++) total[i] += values[i];
      if (!usesTensor(kernels[which])) continue;
      for (const station of part.singular) {
        total[station] = NaN;
        onEdges.add(station);
      }
    }
    for (const station of part.buried) inMass.add(station);
    for (const warning of part.warnings ?? []) warnings.add(warning);
    methods.add(part.method);
  }
  const [buried, singular] = [inMass, onEdges].map((indices) => [...indices].sort((a, b) => a - b));
  const notes = [...contactWarnings(stations, buried, singular, blanked), ...warnings];
  return { totals, buried, singular, warnings: notes, method: [...methods].join("; ") || "none" };
}

/** @internal Computes, and on a GPU adds the difference from f64 at a few stations. */
export async function withSpotCheck<Options extends SumOptions>(
  engine: Engine,
  stations: Stations,
  options: Options,
  compute: (engine: Engine, stations: Stations, options: Options) => Promise<ForwardResult>,
): Promise<ForwardResult> {
  const result = await compute(engine, stations, options);
  if (engine.backend !== "gpu" || stationCount(stations) === 0) return result;
  const columns = isLevelGrid(stations) ? stations.columns : 1;
  const spots = spotIndices(columns, stationCount(stations) / columns, SPOT_COUNT);
  const quietly = { ...options, method: undefined, onProgress: undefined };
  const exact = await compute(engine.exact, pickStations(stations, spots), quietly);
  return {
    ...result,
    fields: result.fields.map((field, i) => withErrorEstimate(field, spots, exact.fields[i].values)),
  };
}
