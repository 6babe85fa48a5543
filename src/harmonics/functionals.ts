import { EOTVOS, MGAL } from "../geodesy/units.ts";

/** What a functional may depend on, besides the potential. */
export interface Place {
  /** Geocentric, m. */
  readonly radius: number;
  /** m/s² */
  readonly normalGravity: number;
}

/** A functional is Σn degreeFactor(n) × the potential's part of degree n, times scale(place). */
export interface Functional {
  /** ICGEM's name (Barthelmes 2013). */
  readonly name: string;
  readonly label: string;
  readonly unit: string;
  readonly formula: string;
  readonly description: string;
  /** Whether it has the normal field removed, and so varies about zero. */
  readonly signed: boolean;
  /** Functionals with the same function here share one sum. */
  readonly degreeFactor: (degree: number) => number;
  readonly scale: (place: Place) => number;
}

const unweighted = (): number => 1;

export const FUNCTIONALS: readonly Functional[] = [
  {
    name: "height_anomaly_ell",
    label: "Height anomaly",
    unit: "m",
    formula: "T/γ",
    description: "Disturbing potential over normal gravity. On the ellipsoid it is close to the geoid height.",
    signed: true,
    degreeFactor: unweighted,
    scale: ({ normalGravity }) => 1 / normalGravity,
  },
  {
    name: "gravity_anomaly_sa",
    label: "Gravity anomaly",
    unit: "mGal",
    formula: "−∂T/∂r − 2T/r",
    description: "Free-air gravity anomaly, with the radius in place of the plumb line.",
    signed: true,
    degreeFactor: (degree) => degree - 1,
    scale: ({ radius }) => 1 / (radius * MGAL),
  },
  {
    name: "gravity_disturbance_sa",
    label: "Gravity disturbance",
    unit: "mGal",
    formula: "−∂T/∂r",
    description: "Gravity minus normal gravity at the same point, with the radius in place of the plumb line.",
    signed: true,
    degreeFactor: (degree) => degree + 1,
    scale: ({ radius }) => 1 / (radius * MGAL),
  },
  {
    name: "second_r_derivative",
    label: "Radial gradient",
    unit: "E",
    formula: "∂²T/∂r²",
    description: "Second radial derivative of the disturbing potential.",
    signed: true,
    degreeFactor: (degree) => (degree + 1) * (degree + 2),
    scale: ({ radius }) => 1 / (radius * radius * EOTVOS),
  },
  {
    name: "disturbing_potential",
    label: "Disturbing potential",
    unit: "m²/s²",
    formula: "T = W − U",
    description: "The model's potential minus the normal potential.",
    signed: true,
    degreeFactor: unweighted,
    scale: () => 1,
  },
  {
    name: "potential_ell",
    label: "Gravitational potential",
    unit: "m²/s²",
    formula: "V",
    description: "The model's whole potential, without the centrifugal part. No normal field is removed.",
    signed: false,
    degreeFactor: unweighted,
    scale: () => 1,
  },
];
