/** What coefficient files hold. */
import type { HarmonicModel, MagneticModel, SurfaceModel } from "../../data/harmonic-model.ts";

interface Provenance {
  /** The model's constants that the file does not give. */
  assumed: ("gm" | "radius")[];
  /** As in the file: `model` always has the normalisation that its type states. */
  normalization: "fully_normalized" | "unnormalized" | "schmidt";
  /** In lower case, where the file names it. */
  body?: string;
}

export interface GravityContent extends Provenance {
  kind: "gravity";
  model: HarmonicModel;
}

export interface MagneticContent extends Provenance {
  kind: "magnetic";
  model: MagneticModel;
}

export interface SurfaceContent extends Provenance {
  kind: "surface";
  model: SurfaceModel;
}

export interface LoveNumbersContent {
  kind: "love_numbers";
  /** The load Love number k′, by degree from 0. */
  k: Float64Array;
}

export type ModelContent = GravityContent | MagneticContent | SurfaceContent | LoveNumbersContent;
