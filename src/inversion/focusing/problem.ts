/** The input and the state of Hogue's (2020) focusing inversion. */
import type { LinearOperator } from "../../engine/operator.ts";
import type { InversionState } from "../solver.ts";

export const FOCUSING_SOLVER_NAMES = ["gkb", "rsvd", "rps"] as const;

export type FocusingSolverName = (typeof FOCUSING_SOLVER_NAMES)[number];

/** In the model's unit. Either may be infinite. */
export type Bounds = readonly [low: number, high: number];

export interface FocusingSettings {
  readonly bounds: Bounds;
  /** Golub–Kahan, the randomised SVD or the randomised sketch. By default it is chosen. */
  readonly solver?: FocusingSolverName;
  /** Singular values a pass. By default it is chosen, and raised if it holds the fit back. */
  readonly rank?: number;
  /** From 0, compact, to 2, smooth; 1 by default. */
  readonly norm?: number;
  /** β of the weight depth^−β; by default 0.8 for gravity and 1.4 for magnetics. */
  readonly depthExponent?: number;
  /** 25 by default. */
  readonly mostPasses?: number;
  /** Of the randomised solvers; 1 by default. */
  readonly seed?: number;
  /** Bytes. */
  readonly memoryLimit?: number;
}

/** What is known of a problem before its operator is made. */
export interface FocusingSize {
  readonly dataCount: number;
  readonly cellCount: number;
  /** The sum of `PART_BYTES` over the operator's parts, and whatever else the caller holds. */
  readonly operatorBytes: number;
  readonly isMagnetic: boolean;
}

export interface FocusingProblem extends Pick<FocusingSize, "operatorBytes" | "isMagnetic"> {
  /** From the model's unit to the data's. */
  readonly operator: LinearOperator;
  readonly observed: Float64Array;
  /** Standard deviations, in the data's unit. */
  readonly errors: Float64Array;
  /** Of each cell's centre below the ground or the stations, m; positive. */
  readonly depths: Float64Array;
  /** The starting model; 0 by default. It is clamped to the bounds. */
  readonly prior?: Float64Array;
  /** The model's unit, and how many of it make 1 g/cm³ or 1 SI, in which the method's constants hold. */
  readonly unit: { readonly name: string; readonly scale: number };
}

/** The history's misfit is χ² over the number of data. */
export interface FocusingState extends InversionState {
  readonly model: Float64Array;
  /** What the last pass added to the model; absent at the start. */
  readonly change?: Float64Array;
  /** Which of the plan's stages the next pass takes. */
  readonly stage: number;
}
