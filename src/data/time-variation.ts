/** How a model's coefficients change. All times are decimal years, and everything is plain data. */

interface Validity {
  /** Used when no epoch is asked for. */
  readonly defaultEpoch: number;
  /** The times that the model is meant for: the ends of a time slider. */
  readonly first: number;
  readonly last: number;
}

/** One record of an ICGEM model: bias, trend·Δt, or cos or sin of 2πΔt/period, with Δt = t − epoch. */
export interface TimeTerm {
  readonly kind: "bias" | "trend" | "cos" | "sin";
  /** Of the coefficient. */
  readonly index: number;
  readonly c: number;
  readonly s: number;
  readonly epoch: number;
  /** It applies for from ≤ t < until. */
  readonly from: number;
  readonly until: number;
  readonly period?: number;
}

/** A coefficient that has terms is the sum of those that apply. */
export interface TermVariation extends Validity {
  readonly kind: "terms";
  readonly terms: readonly TimeTerm[];
}

/** Whole sets of coefficients at rising epochs, each as long as the model's own. */
export interface SnapshotVariation extends Validity {
  readonly kind: "snapshots";
  /** "linear" for magnetic models; "nearest" for monthly means, which must not be blended across gaps. */
  readonly interpolation: "linear" | "nearest";
  readonly snapshots: readonly { readonly epoch: number; readonly c: Float64Array; readonly s: Float64Array }[];
}

export type TimeVariation = TermVariation | SnapshotVariation;
