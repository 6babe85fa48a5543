/** The steps that process a survey, as plain data. Project files store them, so their keys never change. */
import type { HeightDatum, Quantity } from "./survey.ts";

interface UsesHeights {
  /** What the stations' heights are above. "auto" follows the file, and else takes sea level. */
  readonly heights: "auto" | HeightDatum;
  /** The id of the gravity model whose geoid links the two. Absent: the built-in Earth. */
  readonly geoidModel?: string;
}

export interface DisturbanceStep extends UsesHeights {
  readonly kind: "disturbance";
  readonly ellipsoid: "wgs84" | "grs80";
}

export interface BouguerStep extends UsesHeights {
  readonly kind: "bouguer";
  readonly method: "slab" | "terrain";
  /** kg/m³ */
  readonly density: number;
  /** kg/m³ */
  readonly waterDensity: number;
  /** The id of a grid of heights above sea level. Absent: the built-in topography. */
  readonly terrain?: string;
  /** "auto" is on the ground, but afloat at sea level where the terrain lies below that. */
  readonly placement: "auto" | "ground" | "above";
  /** m */
  readonly radius: number;
  /** mGal */
  readonly tolerance: number;
  readonly curvature: boolean;
}

export interface PolynomialStep {
  readonly kind: "polynomial_regional";
  readonly degree: number;
}

export interface ModelRegionalStep {
  readonly kind: "model_regional";
  /** An id. Absent: the built-in Earth or magnetic model, whichever suits the values. */
  readonly model?: string;
  /** Absent: the model's. */
  readonly maxDegree?: number;
  /** Decimal year. Absent: the model's own. */
  readonly epoch?: number;
}

export interface GridStep {
  readonly kind: "grid";
  /** m. Absent: from the stations' spacing. */
  readonly spacing?: number;
  /** From 0, minimum curvature, to below 1. */
  readonly tension: number;
  /** Nodes farther than this from every station are gaps; m. Absent: from the stations' spacing. */
  readonly maxDistance?: number;
}

export interface UpwardStep {
  readonly kind: "upward";
  /** m */
  readonly distance: number;
}

export interface DerivativeStep {
  readonly kind: "derivative";
  readonly derivative: "east" | "north" | "down" | "horizontal_gradient" | "analytic_signal" | "tilt";
}

/** Angles are in degrees; declinations are clockwise from the northing axis, but in a study from true north. */
export interface PoleStep {
  readonly kind: "pole";
  /** Absent: the ambient field's. */
  readonly inclination?: number;
  readonly declination?: number;
  /** Of the total magnetisation, where remanence turns it. Absent: along the field. */
  readonly magnetisationInclination?: number;
  readonly magnetisationDeclination?: number;
  /** No wave is amplified by more than this. */
  readonly maxGain: number;
}

export type Step =
  | DisturbanceStep
  | BouguerStep
  | PolynomialStep
  | ModelRegionalStep
  | GridStep
  | UpwardStep
  | DerivativeStep
  | PoleStep;
export type StepKind = Step["kind"];
export type StepOf<Kind extends StepKind> = Extract<Step, { kind: Kind }>;

/** What decides whether a step applies. */
export interface SurveyState {
  readonly quantity: Quantity;
  readonly isGrid: boolean;
  /** Whether longitudes and latitudes are known, or follow from a projection. */
  readonly isLocated: boolean;
}

export type Control =
  | { readonly type: "number"; readonly unit: string; readonly min: number; readonly max: number; isWhole?: boolean }
  /** Labels by value. */
  | { readonly type: "choice"; readonly choices: Readonly<Record<string, string>> }
  | { readonly type: "switch" }
  /** The id of an open gravity model, of a gravity or magnetic model, or of a grid. */
  | { readonly type: "gravity_model" | "model" | "grid" };

/** One row of a step's form. */
export type Parameter<S = Step> = Control & {
  readonly key: string;
  readonly label: string;
  readonly help: string;
  /** Where the value may be left out: what that means, as a placeholder. */
  readonly absent?: string;
  /** Absent: always. */
  isUsed?(step: S): boolean;
};

export interface StepEntry<S = Step> {
  readonly label: string;
  readonly description: string;
  readonly defaults: S;
  readonly parameters: readonly Parameter<S>[];
  /** Why the step does not apply, with a way out; undefined if it does. */
  obstacle(state: SurveyState): string | undefined;
  after(state: SurveyState): SurveyState;
  /**
   * Whether its output is no forward field, so that computed values must pass through this step and all later ones.
   * Otherwise the output is compared with the same field as the input, at the output's stations.
   */
  readonly filtersComputed: boolean;
}
