/** The functionals that only weight degrees. */
import { isEarth } from "../../geodesy/ellipsoid.ts";
import { loadLoveNumber } from "../../geodesy/love-numbers.ts";
import { normalGravity } from "../../geodesy/normal-field.ts";
import { EOTVOS, G, MGAL } from "../../geodesy/units.ts";
import { InputError } from "../../numerics/errors.ts";
import { PLAIN_SURFACE_SUM } from "../evaluation.ts";
import { scalesOf } from "../model-difference.ts";
import type { RadialSum } from "../radial-sums.ts";
import type { Settings } from "../settings.ts";
import { radial } from "./functional.ts";

export const GROUPS = {
  heights: "Geoid and heights",
  anomalies: "Anomalies and disturbances",
  gravity: "Gravity",
  potential: "Potential",
  mass: "Mass change",
};

/** kg/m³ */
const FRESH_WATER = 1000;

const unweighted = (): number => 1;
const radialSlope = (degree: number): number => degree + 1;

export function heightAnomalySum({ ellipsoid }: Settings): RadialSum {
  return { degreeFactor: unweighted, scale: (place) => 1 / normalGravity(ellipsoid, place), part: "disturbing" };
}

export const DISTURBANCE_SUM: RadialSum = {
  degreeFactor: radialSlope,
  scale: ({ radius }) => 1 / (radius * MGAL),
  part: "disturbing",
};
export const POTENTIAL_SUM: RadialSum = { degreeFactor: unweighted, scale: unweighted, part: "whole" };

/** Wahr, Molenaar and Bryan (1998), equation 14, with the mean density from GM. */
function waterColumnSum({ model, loveNumbers }: Settings): RadialSum {
  const { gm, radius } = scalesOf(model);
  if (!loveNumbers && !isEarth({ gm, radius })) {
    throw new InputError(
      `${model.name} is not a model of the Earth, so water_column needs that body's load Love numbers.`,
    );
  }
  const thickness = gm / (4 * Math.PI * G * radius * radius * FRESH_WATER);
  const degreeFactor = (degree: number): number => {
    const response = 1 + loadLoveNumber(degree, loveNumbers);
    // In the frame of the centre of mass k′ is −1 at degree 1, where no load can be seen.
    return response === 0 ? 0 : (2 * degree + 1) / response;
  };
  return { degreeFactor, scale: () => thickness, part: "disturbing", onSphere: true };
}

const POTENTIAL = {
  label: "Gravitational potential",
  group: GROUPS.potential,
  unit: "m²/s²",
  formula: "V",
  description: "The model's whole potential, without the centrifugal part. No normal field is removed.",
  signed: false,
  sum: (): RadialSum => POTENTIAL_SUM,
};

export const RADIAL_FUNCTIONALS = [
  radial({
    name: "height_anomaly_ell",
    label: "Height anomaly",
    group: GROUPS.heights,
    unit: "m",
    formula: "T/γ",
    description: "Disturbing potential over normal gravity. On the ellipsoid it is close to the geoid height.",
    sum: heightAnomalySum,
  }),
  radial({
    name: "gravity_anomaly_sa",
    label: "Gravity anomaly",
    group: GROUPS.anomalies,
    unit: "mGal",
    formula: "−∂T/∂r − 2T/r",
    description: "Free-air gravity anomaly, with the radius in place of the plumb line.",
    sum: () => ({ ...DISTURBANCE_SUM, degreeFactor: (degree) => degree - 1 }),
  }),
  radial({
    name: "gravity_disturbance_sa",
    label: "Gravity disturbance",
    group: GROUPS.anomalies,
    unit: "mGal",
    formula: "−∂T/∂r",
    description: "Gravity minus normal gravity at the same point, with the radius in place of the plumb line.",
    sum: () => DISTURBANCE_SUM,
  }),
  radial({
    name: "second_r_derivative",
    label: "Radial gradient",
    group: GROUPS.anomalies,
    unit: "E",
    formula: "∂²T/∂r²",
    description: "Second radial derivative of the disturbing potential.",
    sum: () => ({
      degreeFactor: (degree) => (degree + 1) * (degree + 2),
      scale: ({ radius }) => 1 / (radius * radius * EOTVOS),
      part: "disturbing",
    }),
  }),
  radial({
    name: "disturbing_potential",
    label: "Disturbing potential",
    group: GROUPS.potential,
    unit: "m²/s²",
    formula: "T = W − U",
    description: "The model's potential minus the normal potential.",
    sum: () => ({ ...POTENTIAL_SUM, part: "disturbing" }),
  }),
  radial({ name: "potential_ell", ...POTENTIAL, aliases: ["gravitational_potential"] }),
  radial({
    name: "water_column",
    label: "Equivalent water height",
    group: GROUPS.mass,
    unit: "m",
    formula: "R ρe/(3ρw) Σ (2n + 1)/(1 + k′n) × degree n",
    description:
      "The layer of water, of 1000 kg/m³, that would cause the field on an elastic body. Meant for the difference of two epochs.",
    takesHeight: false,
    sum: waterColumnSum,
  }),
  radial({
    name: "surface_value",
    label: "Surface value",
    group: "Surface",
    modelKind: "surface",
    unit: "",
    formula: "Σ (C cos mλ + S sin mλ) P̄nm",
    description: "The series itself, in its own unit.",
    takesHeight: false,
    sum: () => PLAIN_SURFACE_SUM,
  }),
];
