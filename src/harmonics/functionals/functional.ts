import type { ModelKind } from "../../data/harmonic-model.ts";
import type { Evaluation } from "../evaluation.ts";
import type { RadialSum } from "../radial-sums.ts";
import type { Settings } from "../settings.ts";

interface Description {
  /** ICGEM's (Barthelmes 2013) or Harmonica's, where they have one. */
  readonly name: string;
  /** Its names in ICGEM's point service, where they differ. */
  readonly aliases?: readonly string[];
  readonly label: string;
  /** A heading for menus. */
  readonly group: string;
  readonly modelKind: ModelKind;
  readonly unit: string;
  readonly formula: string;
  readonly description: string;
  /** Whether it varies about zero. */
  readonly signed: boolean;
  readonly needsTerrain: boolean;
  /** False where the definition fixes the level. */
  readonly takesHeight: boolean;
  /** Whether the option `derivativesOf` applies. */
  readonly takesPotential: boolean;
  /** Whether its difference between two models is its value for their difference. */
  readonly isLinear: boolean;
}

/** It only weights degrees, and so has block means, a spectrum and a covariance. */
export interface RadialFunctional extends Description {
  readonly hasBlockMeans: true;
  readonly sum: (settings: Settings) => RadialSum;
}

export interface CompoundFunctional extends Description {
  readonly hasBlockMeans: false;
  /** About how many sums it asks for, for progress. */
  readonly steps: number;
  /** The most arrays of one value a station that it holds at once. */
  readonly arrays: number;
  /** It must not change the arrays that it is given. */
  readonly compute: (evaluation: Evaluation) => Promise<Float64Array>;
}

export type Functional = RadialFunctional | CompoundFunctional;

const DEFAULTS = {
  modelKind: "gravity",
  signed: true,
  needsTerrain: false,
  takesHeight: true,
  takesPotential: false,
} as const;

type Entry<Kind extends Functional, Optional extends keyof Kind> = Omit<
  Kind,
  keyof typeof DEFAULTS | "hasBlockMeans" | "isLinear" | Optional
> &
  Partial<Pick<Kind, keyof typeof DEFAULTS | "isLinear" | Optional>>;

export function radial(entry: Entry<RadialFunctional, never>): RadialFunctional {
  return { ...DEFAULTS, isLinear: true, hasBlockMeans: true, ...entry };
}

export function compound(entry: Entry<CompoundFunctional, "steps" | "arrays">): CompoundFunctional {
  return { ...DEFAULTS, isLinear: false, hasBlockMeans: false, steps: 1, arrays: 4, ...entry };
}
