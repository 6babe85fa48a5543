import { GRS80, toGeocentric, WGS84 } from "../../geodesy/ellipsoid.ts";
import { normalGravity } from "../../geodesy/normal-field.ts";
import { MGAL } from "../../geodesy/units.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Task } from "../../numerics/task.ts";
import { degreesOf, type StepContext, type StepResult } from "../step-context.ts";
import type { DisturbanceStep } from "../steps.ts";
import { EARTH_GRAVITY, type Survey, typicalValue } from "../survey.ts";
import { heightsAbove } from "./heights.ts";

const ELLIPSOIDS = { wgs84: WGS84, grs80: GRS80 };
/** mGal. The Earth's largest disturbances, on Hawaii and in the Sierra Nevada de Santa Marta, stay below it. */
export const LARGEST_DISTURBANCE = 1000;

/** δg = g − γ, both at the station. */
export async function reduceToDisturbance(
  survey: Survey,
  step: DisturbanceStep,
  context: StepContext,
  task: Task,
): Promise<StepResult> {
  const typical = typicalValue(survey.values);
  if (!(typical > EARTH_GRAVITY.low && typical < EARTH_GRAVITY.high)) {
    throw new InputError(`Absolute gravity is about 980,000 mGal, but these values are about ${typical}. Give mGal.`);
  }
  const ellipsoid = ELLIPSOIDS[step.ellipsoid];
  const degrees = degreesOf(survey, context, "Normal gravity");
  const located = { ...survey, degrees };
  const { heights, datum, geoid, description, warnings } = await heightsAbove(
    "ellipsoid",
    located,
    step,
    context,
    task,
  );
  const normal = heights.map(
    (height, i) => normalGravity(ellipsoid, toGeocentric(ellipsoid, degrees.latitudes[i], height)) / MGAL,
  );
  const values = survey.values.map((gravity, i) => gravity - normal[i]);
  const isWild = (value: number): boolean => Math.abs(value) > LARGEST_DISTURBANCE;
  if (values.some(isWild)) {
    warnings.push(
      `The disturbance exceeds ${LARGEST_DISTURBANCE} mGal at ${values.filter(isWild).length} of ${values.length} stations, ` +
        `first at station ${values.findIndex(isWild) + 1}. Check their gravity, latitude and height.`,
    );
  }
  return {
    survey: { ...located, values, unit: "mGal", heightDatum: datum },
    label: "Gravity disturbance",
    parts: [
      ...(geoid ? [{ name: "geoid", unit: "m", values: geoid }] : []),
      { name: "normal_gravity", unit: "mGal", values: normal },
    ],
    conventions: {
      gravity_disturbance: `gravity minus ${ellipsoid.label} normal gravity in closed form at the station, in mGal; no atmospheric correction`,
      "heights for normal gravity": description,
    },
    warnings,
  };
}
