/** What a step is given besides the survey, and what it gives back. */
import type { Field } from "../data/field.ts";
import type { Grid } from "../data/grid.ts";
import type { Model } from "../data/harmonic-model.ts";
import type { MagneticVector } from "../data/magnetism.ts";
import type { Engine } from "../engine/engine.ts";
import { InputError } from "../numerics/errors.ts";
import type { Projection } from "./projection.ts";
import type { Degrees, Survey } from "./survey.ts";

/** Heights above sea level, m. */
export interface TerrainGrid {
  readonly name: string;
  readonly grid: Grid;
  /** In longitude and latitude. Otherwise in the survey's own metres. */
  readonly isGeographic: boolean;
}

export interface StepContext {
  readonly engine: Engine;
  /** From the survey's metres. Absent where its place on the Earth is unknown, or every survey carries `degrees`. */
  readonly projection?: Pick<Projection, "toDegrees">;
  /** Its declination is from the northing axis. */
  readonly ambient?: MagneticVector;
  /** @param id - absent for the built-in model of that kind */
  model(id: string | undefined, kind: "gravity" | "magnetic"): Promise<Model>;
  /** @param id - absent for the built-in topography */
  terrain(id: string | undefined): Promise<TerrainGrid>;
}

export interface StepResult {
  readonly survey: Survey;
  /** What the values now are, for a map's title. Absent where that has not changed. */
  readonly label?: string;
  /** What was subtracted or used on the way, one value a station. */
  readonly parts?: readonly Field[];
  /** What was done, as label and text for people to read. */
  readonly conventions: Readonly<Record<string, string>>;
  readonly warnings: readonly string[];
}

export function isLocated({ degrees }: Survey, { projection }: StepContext): boolean {
  return Boolean(degrees ?? projection);
}

/** @param purpose - what needs them, to begin a sentence */
export function degreesOf({ degrees, stations }: Survey, { projection }: StepContext, purpose: string): Degrees {
  if (degrees) return degrees;
  if (!projection) {
    throw new InputError(`${purpose} needs longitudes and latitudes. Name the survey's coordinate system.`);
  }
  const [longitudes, latitudes] = [new Float64Array(stations.x.length), new Float64Array(stations.x.length)];
  for (let i = 0; i < longitudes.length; i++) {
    [longitudes[i], latitudes[i]] = projection.toDegrees(stations.x[i], stations.y[i]);
  }
  return { longitudes, latitudes };
}
