/** Words for a field's settings. */
import type { TideSystem } from "../../geodesy/tides.ts";
import { FUNCTIONALS } from "../../harmonics/functionals.ts";
import type { FieldRequest } from "../../project/compute/field-jobs.ts";
import { distance } from "../format.ts";

export const TIDE_LABELS: Record<TideSystem, string> = {
  tide_free: "Tide-free",
  zero_tide: "Zero tide",
  mean_tide: "Mean tide",
};

export function functionalNamed(name: string): (typeof FUNCTIONALS)[number] | undefined {
  return FUNCTIONALS.find((functional) => functional.name === name);
}

export function describeRequest({ model, settings: { minDegree, maxDegree, height } }: FieldRequest): string {
  return `${model.name} · degrees ${minDegree}–${maxDegree} · height ${distance(height)}`;
}
