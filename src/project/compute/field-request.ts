import type { Grid } from "../../data/grid.ts";
import type { Model, SurfaceModel } from "../../data/harmonic-model.ts";
import { InputError } from "../../numerics/errors.ts";
import type { FieldSettings, ModelReference } from "../project.ts";
import type { Session } from "./session.ts";

/** One functional of one model, wherever it is wanted. */
export interface FieldRequest {
  readonly model: ModelReference;
  /** The model that `settings.minus` names. */
  readonly minus?: ModelReference;
  /** Only those that apply to the model and the functional. */
  readonly settings: FieldSettings;
  /** Computes in f64 even where the GPU is in use. */
  readonly exact?: boolean;
}

/** The methods' options: the settings, with data in the place of ids. */
export interface ResolvedSettings extends Omit<FieldSettings, "minus" | "terrain" | "loveNumbers" | "height"> {
  readonly functionals: readonly string[];
  readonly minus?: Model;
  readonly terrain?: Grid | SurfaceModel;
  readonly loveNumbers?: Float64Array;
}

/** What the methods of `harmonics` take for a request. A grid has no coefficients, and is refused. */
export async function synthesisInput(
  session: Session,
  { model, minus, settings }: FieldRequest,
): Promise<{ model: Model; options: ResolvedSettings }> {
  if (model.kind === "grid") throw new InputError(`${model.name} is a grid. Analyse it into coefficients first.`);
  const { height: _height, minus: _minus, terrain: _terrain, loveNumbers: _loveNumbers, ...plain } = settings;
  return {
    model: session.model(model),
    options: { ...plain, functionals: [settings.functional], minus: minus && session.model(minus) },
  };
}
