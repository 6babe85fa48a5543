import { checkStations } from "../data/check-stations.ts";
import type { Field, FieldResult } from "../data/field.ts";
import type { HarmonicModel } from "../data/harmonic-model.ts";
import { pickStations, type Stations } from "../data/stations.ts";
import type { Engine } from "../engine/engine.ts";
import { spotIndices, withErrorEstimate } from "../engine/spot-check.ts";
import { normalGravity } from "../geodesy/normal-field.ts";
import { InputError } from "../numerics/errors.ts";
import type { Task } from "../numerics/task.ts";
import { describeSettings, resolveSettings, type Settings, type SynthesisOptions } from "./settings.ts";
import { arrangeStations, type StationRings } from "./station-rings.ts";
import { zonalPart } from "./zonal-part.ts";

/** Below the reference sphere qⁿ amplifies the last degree. It reaches 1e16 at the poles at the highest degree read. */
const LARGEST_AMPLIFICATION = 1e20;

/** Above it, degrees damped by more than this against the band's first add nothing to an f64 sum. */
const SMALLEST_DAMPING = 1e-30;

function lastUsefulDegree({ model, minDegree, maxDegree }: Settings, { rings }: StationRings): number {
  const ratio = rings.radiusRatio.reduce((largest, value) => Math.max(largest, value), 0);
  if (ratio ** maxDegree > LARGEST_AMPLIFICATION) {
    const depth = (model.radius * (1 - 1 / ratio)) / 1000;
    throw new InputError(
      `A station lies ${depth.toFixed(1)} km below the model's reference sphere, where a series of degree ${maxDegree} ` +
        "diverges. Raise the height or lower the degree.",
    );
  }
  if (ratio >= 1) return maxDegree;
  return Math.min(maxDegree, minDegree + 2 + Math.ceil(Math.log(SMALLEST_DAMPING) / Math.log(ratio)));
}

function scaleRow(from: ArrayLike<number>, offset: number, zonal: number, scale: number, to: Float64Array): void {
  for (let column = 0; column < to.length; column++) to[column] = (from[offset + column] + zonal) * scale;
}

async function computeFields(engine: Engine, settings: Settings, layout: StationRings, task: Task): Promise<Field[]> {
  const { model, functionals, ellipsoid, minDegree } = settings;
  const { places, columns, rings, longitudes } = layout;
  const fields = functionals.map(({ name, unit }) => ({
    name,
    unit,
    values: new Float64Array(places.length * columns),
  }));
  if (places.length === 0) return fields;

  const maxDegree = lastUsefulDegree(settings, layout);
  const factors = [...new Set(functionals.map(({ degreeFactor }) => degreeFactor))];
  const degreeWeights = factors.map((factor) =>
    Float64Array.from({ length: maxDegree + 1 }, (_, degree) => (degree < minDegree ? 0 : factor(degree))),
  );
  const zonals = functionals.map((functional) => zonalPart(settings, functional));

  const onRow = (sum: number, row: number, values: ArrayLike<number>, offset: number): void => {
    const { radius } = places[row];
    const place = { radius, normalGravity: normalGravity(ellipsoid, places[row]) };
    for (const [index, { degreeFactor, scale }] of functionals.entries()) {
      if (degreeFactor !== factors[sum]) continue;
      const to = fields[index].values.subarray(row * columns, (row + 1) * columns);
      scaleRow(values, offset, zonals[index](places[row]), (scale(place) * model.gm) / radius, to);
    }
  };
  await engine.sumHarmonics({ series: model, maxDegree, degreeWeights, rings, longitudes, onRow }, task);
  return fields;
}

/**
 * Functionals of a gravity model, at points or on a grid.
 *
 * @param stations - longitude and geodetic latitude in degrees, height above the ellipsoid in metres
 * @throws InputError where an option or a station is not valid
 */
export async function synthesize(
  engine: Engine,
  model: HarmonicModel,
  stations: Stations,
  options: SynthesisOptions,
): Promise<FieldResult> {
  const settings = resolveSettings(model, options);
  checkStations(stations, settings.functionals.length);
  const arrange = (where: Stations): StationRings => arrangeStations(where, settings.ellipsoid, model.radius);
  const layout = arrange(stations);
  let fields = await computeFields(engine, settings, layout, options);

  const { label, backend } = engine;
  if (backend === "gpu" && layout.places.length > 0) {
    const spots = spotIndices(layout.columns, layout.places.length);
    const spotLayout = arrange(pickStations(stations, spots));
    const exact = await computeFields(engine.exact, settings, spotLayout, { signal: options.signal });
    fields = fields.map((field, index) => withErrorEstimate(field, spots, exact[index].values));
  }
  return { fields, conventions: { ...describeSettings(settings), engine: label }, warnings: settings.warnings };
}
