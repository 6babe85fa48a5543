/** What a study's sources are compared with. */
import type { Step } from "../../survey/steps.ts";

/** The units that a survey's values may have, with the factor to the unit of the compared field. */
export const VALUE_UNITS = {
  mGal: { unit: "mGal", factor: 1 },
  µGal: { unit: "mGal", factor: 1e-3 },
  "µm/s²": { unit: "mGal", factor: 0.1 },
  Gal: { unit: "mGal", factor: 1e3 },
  "m/s²": { unit: "mGal", factor: 1e5 },
  nT: { unit: "nT", factor: 1 },
  µT: { unit: "nT", factor: 1e3 },
  E: { unit: "E", factor: 1 },
  "m²/s²": { unit: "m²/s²", factor: 1 },
} as const;

export type ValueUnit = keyof typeof VALUE_UNITS;

/** Stations or a grid. */
export interface ObservedSurvey {
  readonly kind: "survey";
  /** The id of its entry. */
  readonly data: string;
  /** Of a table. Absent: the sources' field is computed at the stations, and compared with nothing. */
  readonly valueColumn?: string;
  /** Of values and errors. Absent: that of the study's field. */
  readonly unit?: ValueUnit;
  /** Standard errors, by which the fit and χ are weighted. */
  readonly errorColumn?: string;
  /** A station's height is the sum of these columns, `addedHeight` and, where `isDraped`, the topography. */
  readonly heightColumns: readonly string[];
  /** m */
  readonly addedHeight: number;
  readonly isDraped: boolean;
  readonly heightDatum: "sea_level" | "ellipsoid";
  readonly steps: readonly Step[];
}

/** The active harmonic model or nothing, both on the cells at the study's height, or a survey. */
export type Observed = { readonly kind: "model" } | { readonly kind: "none" } | ObservedSurvey;
