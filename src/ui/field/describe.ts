/** Words for a field's settings. */
import { formatEpoch } from "../../data/dates.ts";
import type { TideSystem } from "../../geodesy/tides.ts";
import { FUNCTIONALS, type Functional } from "../../harmonics/functionals.ts";
import type { FieldRequest } from "../../project/compute/field-request.ts";
import type { ModelReference } from "../../project/project.ts";
import { distance } from "../format.ts";

export const TIDE_LABELS: Record<TideSystem, string> = {
  tide_free: "Tide-free",
  zero_tide: "Zero tide",
  mean_tide: "Mean tide",
};

export function functionalNamed(name: string): Functional | undefined {
  return FUNCTIONALS.find((functional) => functional.name === name);
}

function dated({ name }: ModelReference, epoch?: number): string {
  return epoch === undefined ? name : `${name}, ${formatEpoch(epoch)}`;
}

export const REDUCTION_LABELS = { bouguer: "Bouguer", isostatic: "Isostatic" };

/** The model, with its date and what is subtracted. */
export function describeModels({ model, minus, settings: { epoch, minusEpoch, reduction } }: FieldRequest): string {
  if (reduction) return `${dated(model, epoch)} minus ${reduction.kind === "bouguer" ? "relief" : "relief and roots"}`;
  if (!minus) return dated(model, epoch);
  const subtracted = minus.id === model.id ? formatEpoch(minusEpoch ?? 0) : dated(minus, minusEpoch);
  return `${dated(model, epoch)} minus ${subtracted}`;
}

export function describeFilter({ settings: { gentleCutFrom, gaussianRadius } }: FieldRequest): string | undefined {
  if (gaussianRadius) return `Gaussian ${distance(gaussianRadius)}`;
  return gentleCutFrom === undefined ? undefined : `tapered from ${gentleCutFrom}`;
}

/** @param usedDegree - where the band ended, if a topography cut it short */
export function describeRequest(request: FieldRequest, usedDegree?: number | string): string {
  if (request.model.kind === "grid") return request.model.name;
  const { functional, minDegree, maxDegree, height, derivativesOf } = request.settings;
  const level = functionalNamed(functional)?.takesHeight && `height ${distance(height)}`;
  return [
    describeModels(request),
    derivativesOf && `of ${derivativesOf}`,
    `degrees ${minDegree}–${usedDegree ?? maxDegree}`,
    describeFilter(request),
    level,
  ]
    .filter(Boolean)
    .join(" · ");
}
