/** Heights above sea level and above the ellipsoid. */
import { isGravityModel } from "../../data/harmonic-model.ts";
import { isEarth } from "../../geodesy/ellipsoid.ts";
import { synthesize } from "../../harmonics/synthesize.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Task } from "../../numerics/task.ts";
import { degreesOf, type StepContext } from "../step-context.ts";
import type { DisturbanceStep } from "../steps.ts";
import type { HeightDatum, Survey } from "../survey.ts";

type HeightChoice = Pick<DisturbanceStep, "heights" | "geoidModel"> & Partial<Pick<DisturbanceStep, "ellipsoid">>;

const DATUM_NAMES = { sea_level: "sea level", ellipsoid: "the ellipsoid" };

export interface Heights {
  /** Above the wanted datum, m. */
  readonly heights: Float64Array;
  /** Of the survey's own heights. */
  readonly datum: HeightDatum;
  /** Above the ellipsoid, m, where it was needed. */
  readonly geoid?: Float64Array;
  readonly description: string;
  readonly warnings: string[];
}

export async function heightsAbove(
  wanted: HeightDatum,
  survey: Survey,
  choice: HeightChoice,
  context: StepContext,
  task: Task,
): Promise<Heights> {
  const datum = choice.heights === "auto" ? (survey.heightDatum ?? "sea_level") : choice.heights;
  const own = Float64Array.from(survey.stations.z);
  const warnings: string[] = [];
  if (!own.some(Boolean)) warnings.push("All heights are 0. Unless the stations are at sea, name their height column.");
  else if (choice.heights === "auto" && !survey.heightDatum) {
    warnings.push("The heights are taken as above sea level. If they are ellipsoidal, as from GNSS, say so.");
  }
  if (datum === wanted) return { heights: own, datum, description: `above ${DATUM_NAMES[datum]}`, warnings };

  const model = await context.model(choice.geoidModel, "gravity");
  if (!isGravityModel(model) || !isEarth(model)) {
    throw new InputError(`The geoid needs a gravity model of the Earth, and ${model.name} is not one.`);
  }
  const { longitudes: x, latitudes: y } = degreesOf(survey, context, "The geoid");
  const terrain = datum === "ellipsoid" ? "heights" : "heights_over_geoid";
  const options = { functionals: ["geoid"], terrain, ellipsoid: choice.ellipsoid, ...task } as const;
  const result = await synthesize(context.engine, model, { x, y, z: own }, options);
  const geoid = result.fields[0].values;
  const [sign, verb] = wanted === "ellipsoid" ? [1, "lifted"] : [-1, "lowered"];
  return {
    heights: own.map((height, i) => height + sign * geoid[i]),
    datum,
    geoid,
    description: `above ${DATUM_NAMES[datum]}, ${verb} to heights above ${DATUM_NAMES[wanted]} by the geoid of ${model.name}`,
    warnings: [...warnings, ...result.warnings],
  };
}
