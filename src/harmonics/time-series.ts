import type { Model } from "../data/harmonic-model.ts";
import type { TimeVariation } from "../data/time-variation.ts";
import type { Engine } from "../engine/engine.ts";
import { InputError } from "../numerics/errors.ts";
import type { Position } from "./degree-sums.ts";
import type { SynthesisOptions } from "./options.ts";
import { synthesize } from "./synthesize.ts";

export interface TimeSeriesOptions extends Omit<SynthesisOptions, "functionals" | "epoch"> {
  readonly functional: string;
  /** Decimal years. By default the months of a series, or steps of about a month over the model's span. */
  readonly epochs?: ArrayLike<number>;
}

export interface TimeSeries {
  readonly unit: string;
  readonly epochs: Float64Array;
  readonly values: Float64Array;
  /** Those of the first epoch that has any. */
  readonly warnings: readonly string[];
}

const MOST_DEFAULT_EPOCHS = 400;

function defaultEpochs(variation: TimeVariation): number[] {
  if (variation.kind === "snapshots" && variation.interpolation === "nearest")
    return variation.snapshots.map(({ epoch }) => epoch);
  const { first, last } = variation;
  const count = Math.max(2, Math.min(MOST_DEFAULT_EPOCHS, Math.round(12 * (last - first))));
  // The middles of even steps, since a model's last piece may end just before `last`.
  return Array.from({ length: count }, (_, step) => first + ((last - first) * (step + 0.5)) / count);
}

/** A functional at one point through time, in f64. */
export async function timeSeries(
  engine: Engine,
  model: Model,
  { x, y, z }: Position,
  options: TimeSeriesOptions,
): Promise<TimeSeries> {
  const variation = model.variation ?? (options.minusEpoch === undefined ? options.minus?.variation : undefined);
  if (!variation) throw new InputError(`${model.name} is a static model, and has no time series.`);
  const epochs = Float64Array.from(options.epochs ?? defaultEpochs(variation));
  const values = new Float64Array(epochs.length);
  let unit = "";
  let warnings: readonly string[] = [];
  for (const [index, epoch] of epochs.entries()) {
    const settings = { ...options, functionals: [options.functional], epoch, blockMeans: false, onProgress: undefined };
    const result = await synthesize(engine.exact, model, { x: [x], y: [y], z: [z] }, settings);
    const [field] = result.fields;
    if (warnings.length === 0) warnings = result.warnings;
    [values[index], unit] = [field.values[0], field.unit];
    options.onProgress?.((index + 1) / epochs.length);
  }
  return { unit, epochs, values, warnings };
}
