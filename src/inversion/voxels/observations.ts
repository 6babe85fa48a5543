/** The stations that have a value, with the errors by which they are weighted. */
import { checkStations } from "../../data/check-stations.ts";
import { type Points, pickStations } from "../../data/stations.ts";
import { checkValues } from "../../forward/check-sources.ts";
import type { ForwardField } from "../../forward/fields.ts";
import { InputError } from "../../numerics/errors.ts";
import { describeRange, rangeOf, rounded } from "../../survey/figures.ts";
import { guessQuantity, typicalValue } from "../../survey/survey.ts";
import type { Remarks, VoxelProblem, VoxelSettings } from "./problem.ts";

/** Percentages, near the noise of Hogue's (2020) tests: of each value, and of the largest one as a floor. */
const ASSUMED = { ofValue: 2, ofPeak: 1 };
const OFFER = "give an error floor, a percentage of each value, or both, to use in their place";

export interface Observations {
  readonly stations: Points;
  readonly values: Float64Array;
  readonly errors: Float64Array;
  /** Of each among the problem's stations. */
  readonly places: Int32Array;
}

function checkAnomalies(values: Float64Array, { isMagnetic, unit }: ForwardField): void {
  if (guessQuantity(unit, values) !== (isMagnetic ? "total_intensity" : "absolute_gravity")) return;
  throw new InputError(
    `The values are about ${rounded(typicalValue(values))} ${unit}, which is the Earth's whole field. Reduce them to anomalies first.`,
  );
}

function modelErrors(values: Float64Array, floor: number, percent: number): Float64Array {
  if (!(floor >= 0 && percent >= 0 && floor + percent > 0 && floor + percent < Infinity)) {
    throw new InputError(
      `An error floor of ${floor} and ${percent}% of each value give no positive errors. Neither may be negative, and one must be above 0.`,
    );
  }
  const errors = values.map((value) => floor + (percent / 100) * Math.abs(value));
  if (errors.includes(0)) throw new InputError(`${percent}% of a value of 0 is an error of zero. Add an error floor.`);
  return errors;
}

function statedErrors(all: Float64Array, places: Int32Array): Float64Array {
  const faulty = places.filter((station) => !(all[station] > 0 && all[station] < Infinity));
  if (faulty.length === 0) return Float64Array.from(places, (station) => all[station]);
  const first = all[faulty[0]];
  const fault = first === 0 ? "an error of zero" : first < 0 ? `a negative error, ${first}` : "no error";
  throw new InputError(
    `Errors must be positive, and ${faulty.length} of ${places.length} are not: station ${faulty[0] + 1} has ${fault}. ` +
      `Each value is weighted by 1/error. Correct them, or ${OFFER}.`,
  );
}

function chooseErrors(
  stated: Float64Array | undefined,
  { values, places }: Pick<Observations, "values" | "places">,
  { errorFloor, errorPercent }: VoxelSettings,
  unit: string,
  { notes, warnings }: Remarks,
): Float64Array {
  const isChosen = errorFloor !== undefined || errorPercent !== undefined;
  if (stated && !isChosen) {
    const errors = statedErrors(stated, places);
    const [least, most] = rangeOf(errors);
    notes.errors = `as stated, ${least === most ? `${rounded(least)} ${unit}` : describeRange(errors, unit)}`;
    return errors;
  }
  const peak = Math.max(...rangeOf(values).map(Math.abs));
  if (!isChosen && peak === 0) throw new InputError("All values are 0, so there is nothing to explain.");
  const [floor, percent] = isChosen
    ? [errorFloor ?? 0, errorPercent ?? 0]
    : [rounded((ASSUMED.ofPeak / 100) * peak, 2), ASSUMED.ofValue];
  const rule = `${floor} ${unit} plus ${percent}% of each value`;
  notes.errors = `${rule}${isChosen ? "" : " (assumed)"}${stated ? ", in place of those stated" : ""}`;
  if (!isChosen) {
    warnings.push(
      `The data state no errors, so ${rule} is assumed. That decides how closely they are fitted: give your own error floor and percentage.`,
    );
  }
  return modelErrors(values, floor, percent);
}

export function observationsOf(
  problem: VoxelProblem,
  settings: VoxelSettings,
  field: ForwardField,
  remarks: Remarks,
): Observations {
  const count = problem.stations.x.length;
  checkStations(problem.stations, 1);
  checkValues(problem.values, count, "The survey", true);
  if (problem.errors && problem.errors.length !== count) {
    throw new InputError(`The survey has ${count} stations, but ${problem.errors.length} errors.`);
  }
  const places = Int32Array.from(problem.values.keys()).filter((station) => !Number.isNaN(problem.values[station]));
  if (places.length === 0) throw new InputError("No station has a value, so there is nothing to invert.");
  const values = Float64Array.from(places, (station) => problem.values[station]);
  checkAnomalies(values, field);
  const gaps = places.length < count ? `; ${count - places.length} more have no value` : "";
  remarks.notes.data = `${field.name} at ${places.length} stations, ${describeRange(values, field.unit)}${gaps}`;
  const errors = chooseErrors(problem.errors, { values, places }, settings, field.unit, remarks);
  return { stations: pickStations(problem.stations, places), values, errors, places };
}
