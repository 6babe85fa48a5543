/** What a recovery takes from the harmonic model: simulated observations, the reference, and the true block means. */
import { randomLcg, randomNormal } from "d3";
import type { Stations } from "../../data/stations.ts";
import type { Engine } from "../../engine/engine.ts";
import type { ModelOptions } from "../../harmonics/options.ts";
import { synthesize } from "../../harmonics/synthesize.ts";
import { subtask, type Task } from "../../numerics/task.ts";
import type { Observations } from "./normal-equations.ts";
import type { Setup } from "./problem.ts";

export const ANOMALY = "gravity_anomaly_sa";

export interface Reduced {
  /** Less the reference. */
  readonly observations: Observations;
  /** The reference's means over the region's blocks, mGal. */
  readonly reference?: Float64Array;
  /** Of a simulation: the same for the model's other degrees. */
  readonly truth?: Float64Array;
}

/** A degree that many times the radius over the height is damped to 1e-9 there. */
const FAINT_DEGREES = 21;

/** In f64, so that both engines fit the same numbers. */
export async function reduceObservations(engine: Engine, setup: Setup, task: Task): Promise<Reduced> {
  const { problem, points, observed, observable, referenceDegree } = setup;
  const { model, source, quantity, ellipsoid } = problem;
  if (!model) return { observations: observed as Observations };
  const valuesOf = async (stage: number, stations: Stations, band: ModelOptions): Promise<Float64Array> => {
    const blockMeans = stations !== points;
    const options = { functionals: [blockMeans ? ANOMALY : quantity], blockMeans, ellipsoid, ...band };
    return (await synthesize(engine.exact, model, stations, { ...options, ...subtask(task, stage, 3) })).fields[0]
      .values;
  };
  const region = { ...setup.inner, height: 0 };
  const reference = await valuesOf(0, region, { maxDegree: referenceDegree });
  if (!("seed" in source)) {
    const removed = await valuesOf(1, points, { maxDegree: referenceDegree });
    const { values, errors } = observed as Observations;
    return { reference, observations: { points, errors, values: values.map((value, i) => value - removed[i]) } };
  }
  const minDegree = referenceDegree + 1;
  const maxDegree = minDegree + Math.ceil((FAINT_DEGREES * model.radius) / source.height);
  const clean = await valuesOf(1, points, { minDegree, maxDegree });
  const { noise = observable.usualNoise, seed } = source;
  // The generator's first numbers differ little between small whole seeds, so those are spread over its range.
  const random = randomNormal.source(randomLcg((seed * Math.SQRT2) % 1))(0, noise);
  const errors = noise > 0 ? clean.map(() => noise) : undefined;
  return {
    reference,
    truth: await valuesOf(2, region, { minDegree }),
    observations: { points, errors, values: clean.map((value) => value + random()) },
  };
}
