import { checkStations } from "../data/check-stations.ts";
import type { Field, FieldResult } from "../data/field.ts";
import { coefficientCount, coefficientIndex, type HarmonicModel } from "../data/harmonic-model.ts";
import type { Points } from "../data/stations.ts";
import type { Engine } from "../engine/engine.ts";
import { RADIANS_PER_DEGREE } from "../geodesy/units.ts";
import { InputError } from "../numerics/errors.ts";
import type { Task } from "../numerics/task.ts";
import { synthesize } from "./synthesize.ts";

export interface BodyAxesOptions extends Task {
  /** By default the model's. */
  readonly maxDegree?: number;
}

const FIELDS = [
  { name: "potential", functional: "potential_ell", sign: 1 },
  { name: "g_e", functional: "ecef_x", sign: 1 },
  { name: "g_n", functional: "ecef_y", sign: 1 },
  { name: "g_z", functional: "ecef_z", sign: -1 },
];

const LARGEST_GROWTH = 1e200;

function referredTo(model: HarmonicModel, radius: number, maxDegree: number): HarmonicModel {
  const { name, gm } = model;
  if (!(Number.isInteger(maxDegree) && maxDegree >= 0))
    throw new InputError(`Degree ${maxDegree} is not a whole number from 0 up.`);
  if ((model.radius / radius) ** maxDegree > LARGEST_GROWTH) {
    throw new InputError(
      `A point lies ${radius} m from the origin, where a series of degree ${maxDegree} overflows. Lower the degree.`,
    );
  }
  const [c, s] = [model.c, model.s].map((part) => part.slice(0, coefficientCount(maxDegree)));
  for (let degree = 1; degree <= maxDegree; degree++) {
    const factor = (model.radius / radius) ** degree;
    for (let at = coefficientIndex(degree, 0); at < coefficientCount(degree); at++) {
      c[at] *= factor;
      s[at] *= factor;
    }
  }
  return { name, gm, radius, maxDegree, c, s };
}

/**
 * A model's gravitational potential and attraction at Cartesian points, under the names that `forwardShape` gives the
 * true field: "potential", "g_e" (+x), "g_n" (+y) and "g_z" (−z). Deep within the Brillouin sphere the series is summed
 * all the same, and in f64 on either engine, since its terms may grow there without bound.
 *
 * @param points - x, y and z in the body's axes, m
 */
export async function seriesInBodyAxes(
  engine: Engine,
  model: HarmonicModel,
  points: Points,
  { maxDegree, signal, onProgress }: BodyAxesOptions = {},
): Promise<FieldResult> {
  checkStations(points, FIELDS.length);
  const { x, y, z } = points;
  const radii = Float64Array.from(x, (_, i) => Math.hypot(x[i], y[i], z[i]));
  if (radii.includes(0))
    throw new InputError(`Point ${radii.indexOf(0) + 1} is the origin, where a series has no value.`);
  // Synthesis refuses stations deep under the reference sphere, so that is moved below them all.
  const base = radii.reduce((least, radius) => Math.min(least, radius), model.radius);
  const stations = {
    x: radii.map((_, i) => Math.atan2(y[i], x[i]) / RADIANS_PER_DEGREE),
    y: radii.map((_, i) => Math.atan2(z[i], Math.hypot(x[i], y[i])) / RADIANS_PER_DEGREE),
    z: radii.map((radius) => radius - base),
  };
  const series = referredTo(model, base, Math.min(maxDegree ?? Infinity, model.maxDegree));
  const result = await synthesize(engine.exact, series, stations, {
    functionals: FIELDS.map(({ functional }) => functional),
    ellipsoid: { semiMajorAxis: base, flattening: 0, angularVelocity: 0 },
    derivativesOf: "V",
    signal,
    onProgress,
  }).finally(() => engine.exact.release(series));
  const fields = FIELDS.map(({ name, sign }, i): Field => {
    return { name, unit: result.fields[i].unit, values: result.fields[i].values.map((value) => sign * value) };
  });
  const conventions = { model: `${model.name}, to degree ${series.maxDegree}`, engine: engine.exact.label };
  return { fields, conventions, warnings: [] };
}
