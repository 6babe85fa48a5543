import type { Model } from "../../data/harmonic-model.ts";
import { FUNCTIONALS } from "../../harmonics/functionals.ts";
import type { SynthesisOptions } from "../../harmonics/options.ts";
import type { Task } from "../../numerics/task.ts";
import type { FieldSettings, ModelReference } from "../project.ts";
import { reductionFor } from "./reduction.ts";
import type { Session } from "./session.ts";
import { terrainFor } from "./terrain.ts";

/** One functional of one model, wherever it is wanted. */
export interface FieldRequest {
  readonly model: ModelReference;
  /** The model that `settings.minus` names. */
  readonly minus?: ModelReference;
  /** Only those that apply to the model and the functional. */
  readonly settings: FieldSettings;
  /** Stations stand on the terrain, and give it by their heights: above the ellipsoid, or above the geoid. */
  readonly ownGround?: "heights" | "heights_over_geoid";
  /** Computes in f64 even where the GPU is in use. */
  readonly exact?: boolean;
}

/** What the methods of `harmonics` take for a request. */
export async function synthesisInput(
  session: Session,
  { model, minus, settings, ownGround }: FieldRequest,
  functionals: readonly string[] = [settings.functional],
  task: Task = {},
): Promise<{ model: Model; options: SynthesisOptions & { functional: string } }> {
  const { holdings } = session;
  const { height: _height, terrain, loveNumbers, reduction, ...plain } = settings;
  const needsTerrain = FUNCTIONALS.some(({ name, needsTerrain }) => needsTerrain && functionals.includes(name));
  return {
    model: await holdings.model(model),
    options: {
      ...plain,
      functionals,
      minus: minus && (await holdings.model(minus)),
      terrain: needsTerrain ? (ownGround ?? (await terrainFor(session, model, terrain))) : undefined,
      loveNumbers: loveNumbers ? holdings.data(loveNumbers, "love_numbers").k : undefined,
      reduction: reduction && (await reductionFor(session, model, { ...settings, reduction }, task)),
    },
  };
}
