import type { TideSystem } from "../geodesy/tides.ts";
import type { TimeVariation } from "./time-variation.ts";

/** The highest degree that is read or summed. */
export const MAX_DEGREE = 10_800;

/** Coefficients of spherical harmonics, without the Condon–Shortley phase. */
export interface Coefficients {
  readonly maxDegree: number;
  /** Of cos mλ, at index n(n + 1)/2 + m. Engines cache by this array's identity: copy it to change it. */
  readonly c: Float64Array;
  /** Of sin mλ, laid out like `c`. */
  readonly s: Float64Array;
}

interface NamedCoefficients extends Coefficients {
  readonly name: string;
  /** For a model that changes in time. `c` and `s` then hold its values at the variation's default epoch. */
  readonly variation?: TimeVariation;
  /** By degree: the root of the summed squares of the coefficients' standard errors, where the source gives those. */
  readonly degreeErrors?: Float64Array;
}

/** A gravitational potential, 4π-normalised. */
export interface HarmonicModel extends NamedCoefficients {
  readonly kind?: "gravity";
  /** m³/s² */
  readonly gm: number;
  /** Reference radius, m. */
  readonly radius: number;
  /** Absent where the source does not state it. */
  readonly tideSystem?: TideSystem;
  /** The time that a monthly solution averages over, in decimal years. */
  readonly span?: { readonly start: number; readonly end: number };
  /** NGA's way from height anomaly to geoid: a 4π-normalised surface series and a constant, both in metres. */
  readonly geoidCorrection?: Coefficients & { readonly offset: number };
}

/** An internal magnetic field: Gauss coefficients g and h in `c` and `s`, Schmidt semi-normalised, in nT. */
export interface MagneticModel extends NamedCoefficients {
  readonly kind: "magnetic";
  /** Reference radius, m. */
  readonly radius: number;
}

/** A function on the sphere, such as topography; 4π-normalised. */
export interface SurfaceModel extends NamedCoefficients {
  readonly kind: "surface";
  /** Absent where the source does not state it. */
  readonly unit?: string;
}

export type Model = HarmonicModel | MagneticModel | SurfaceModel;
export type ModelKind = NonNullable<Model["kind"]>;

export function isGravityModel(model: Model): model is HarmonicModel {
  return (model.kind ?? "gravity") === "gravity";
}

export function coefficientIndex(degree: number, order: number): number {
  return (degree * (degree + 1)) / 2 + order;
}

export function coefficientCount(maxDegree: number): number {
  return coefficientIndex(maxDegree + 1, 0);
}
