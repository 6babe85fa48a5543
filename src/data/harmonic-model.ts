import type { TideSystem } from "../geodesy/tides.ts";

/** The highest degree that is read or summed. */
export const MAX_DEGREE = 10_800;

/** A gravitational potential as 4π-normalised spherical harmonics, without the Condon–Shortley phase. */
export interface HarmonicModel {
  readonly name: string;
  readonly maxDegree: number;
  /** m³/s² */
  readonly gm: number;
  /** Reference radius, m. */
  readonly radius: number;
  /** Absent where the source does not state it. */
  readonly tideSystem?: TideSystem;
  /** C̄nm at index n(n + 1)/2 + m. Engines cache by this array's identity: copy it to change it. */
  readonly c: Float64Array;
  /** S̄nm, laid out like `c`. */
  readonly s: Float64Array;
}

export function coefficientIndex(degree: number, order: number): number {
  return (degree * (degree + 1)) / 2 + order;
}

export function coefficientCount(maxDegree: number): number {
  return coefficientIndex(maxDegree + 1, 0);
}
