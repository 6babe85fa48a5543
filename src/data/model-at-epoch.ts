/** From a model that changes in time to its coefficients at one epoch. */
import { InputError } from "../numerics/errors.ts";
import { formatEpoch } from "./dates.ts";
import type { Coefficients, Model } from "./harmonic-model.ts";
import type { SnapshotVariation, TermVariation, TimeTerm, TimeVariation } from "./time-variation.ts";

export { combineMonths } from "./combine-months.ts";

type Values = Pick<Coefficients, "c" | "s">;
type Snapshot = SnapshotVariation["snapshots"][number];

/** How far a magnetic model's last rate of change is followed past its end, in years; as IAGA's own program does. */
const LONGEST_EXTRAPOLATION = 5;
/** An epoch farther than this from the middle of every month lies in a gap; in years. */
const MONTH_REACH = 20 / 365;

const TIME_FUNCTIONS: Record<TimeTerm["kind"], (years: number, period: number) => number> = {
  bias: () => 1,
  trend: (years) => years,
  cos: (years, period) => Math.cos((2 * Math.PI * years) / period),
  sin: (years, period) => Math.sin((2 * Math.PI * years) / period),
};

const periodOf = ({ first, last }: TimeVariation): string => `${formatEpoch(first)} to ${formatEpoch(last)}`;

/** Replaces each coefficient that has terms by their sum at the epoch. */
export function sumTerms(base: Values & { name: string }, variation: TermVariation, epoch: number): Values {
  const [c, s] = [base.c.slice(), base.s.slice()];
  const unset = new Set<number>();
  for (const { index } of variation.terms) {
    c[index] = s[index] = 0;
    unset.add(index);
  }
  for (const term of variation.terms) {
    if (epoch < term.from || epoch >= term.until) continue;
    const factor = TIME_FUNCTIONS[term.kind](epoch - term.epoch, term.period ?? 1);
    c[term.index] += factor * term.c;
    s[term.index] += factor * term.s;
    if (term.kind === "bias") unset.delete(term.index);
  }
  for (const index of unset) {
    const degree = Math.floor((Math.sqrt(8 * index + 1) - 1) / 2);
    const order = index - (degree * (degree + 1)) / 2;
    throw new InputError(
      `${base.name} has no value of degree ${degree}, order ${order} for ${formatEpoch(epoch)}. Choose another epoch: its records run from ${periodOf(variation)}.`,
    );
  }
  return { c, s };
}

function nearest({ snapshots }: SnapshotVariation, epoch: number): Snapshot {
  return snapshots.reduce((best, next) => (Math.abs(next.epoch - epoch) < Math.abs(best.epoch - epoch) ? next : best));
}

function interpolate(name: string, variation: SnapshotVariation, epoch: number): Values {
  const { snapshots, first, last } = variation;
  const closest = nearest(variation, epoch);
  if (variation.interpolation === "nearest" || snapshots.length === 1 || closest.epoch === epoch) return closest;
  if (epoch < first - LONGEST_EXTRAPOLATION || epoch > last + LONGEST_EXTRAPOLATION) {
    throw new InputError(
      `${name} covers ${periodOf(variation)}, and ${formatEpoch(epoch)} is more than ${LONGEST_EXTRAPOLATION} years outside that. Choose another epoch or model.`,
    );
  }
  const start = snapshots.findLastIndex(
    (snapshot, i) => i === 0 || (snapshot.epoch < epoch && i < snapshots.length - 1),
  );
  const [before, after] = snapshots.slice(start);
  const share = (epoch - before.epoch) / (after.epoch - before.epoch);
  const blend = (part: "c" | "s"): Float64Array =>
    before[part].map((value, i) => value + share * (after[part][i] - value));
  return { c: blend("c"), s: blend("s") };
}

/** Engines cache by the identity of `c`, so an epoch asked for twice in a row must give the same arrays. */
const lastValues = new WeakMap<TimeVariation, { base: Float64Array; epoch: number; values: Values }>();

function valuesAt(model: Model, variation: TimeVariation, epoch: number): Values {
  if (epoch === variation.defaultEpoch) return model;
  const last = lastValues.get(variation);
  if (last?.epoch === epoch && last.base === model.c) return last.values;
  const values =
    variation.kind === "terms" ? sumTerms(model, variation, epoch) : interpolate(model.name, variation, epoch);
  lastValues.set(variation, { base: model.c, epoch, values });
  return values;
}

/**
 * The static model at an epoch. A model that is static already is returned as it is.
 *
 * @param epoch - decimal year; by default the model's own
 * @throws InputError where the model has no value at that epoch
 */
export function modelAtEpoch<M extends Model>(model: M, epoch?: number): M {
  if (epoch !== undefined && !Number.isFinite(epoch)) {
    throw new InputError(`The epoch is ${epoch}, but must be a decimal year such as 2010.29.`);
  }
  const { variation, ...fixed } = model;
  if (!variation) return model;
  const { c, s } = valuesAt(model, variation, epoch ?? variation.defaultEpoch);
  return { ...fixed, c, s } as unknown as M;
}

/** What a user should know about taking the model at that epoch, or at none. */
export function epochWarnings(model: Model, epoch?: number): string[] {
  const { name, variation } = model;
  if (!variation) return epoch === undefined ? [] : [`${name} is a static model, so the epoch changes nothing.`];
  if (epoch === undefined) {
    return [`${name} changes in time and no epoch is given, so it is taken at ${formatEpoch(variation.defaultEpoch)}.`];
  }
  if (variation.kind === "snapshots" && variation.interpolation === "nearest") {
    const used = nearest(variation, epoch).epoch;
    return Math.abs(used - epoch) > MONTH_REACH
      ? [`${name} has no solution for ${formatEpoch(epoch)}; the nearest, centred on ${formatEpoch(used)}, is used.`]
      : [];
  }
  return epoch < variation.first || epoch > variation.last
    ? [`${name} is meant for ${periodOf(variation)}; at ${formatEpoch(epoch)} it is extrapolated.`]
    : [];
}
