import { checkStations } from "../data/check-stations.ts";
import type { Field, FieldResult } from "../data/field.ts";
import type { LayerStack } from "../data/layer.ts";
import { isLevelGrid, type Points, pickStations, type Stations, stationCount } from "../data/stations.ts";
import type { Engine } from "../engine/engine.ts";
import { spotIndices, withErrorEstimate } from "../engine/spot-check.ts";
import { entryByName } from "../numerics/by-name.ts";
import { InputError } from "../numerics/errors.ts";
import type { Task } from "../numerics/task.ts";
import { describeFields, FORWARD_FIELDS, type ForwardField, isGradient } from "./fields.ts";
import { inspectStack } from "./layer-columns.ts";
import { layersByFft, planFftRoute } from "./layers-by-fft.ts";
import { layersByPrisms } from "./layers-by-prisms.ts";
import { findContacts } from "./station-contact.ts";

export interface ForwardOptions extends Task {
  /** Harmonica's names: "potential", "g_z", "g_e", "g_n", "g_ee", "g_nn", "g_zz", "g_en", "g_ez", "g_nz". */
  readonly fields: readonly string[];
}

/** Each costs a direct sum over all cells. */
const SPOT_COUNT = 4;

function asPoints(stations: Stations): Points {
  if (!isLevelGrid(stations)) return stations;
  return pickStations(
    stations,
    new Int32Array(stationCount(stations)).map((_, index) => index),
  );
}

/** Warns of stations in the mass, and blanks the gradients where they have no value. */
function reviewContacts(
  stack: LayerStack,
  points: Points,
  fields: readonly ForwardField[],
  values: Float64Array[],
): string[] {
  const { buried, singular } = findContacts(stack, points);
  const some = ([first, ...others]: number[]): string =>
    `${others.length + 1} of ${points.x.length} stations, first (${points.x[first]}, ${points.y[first]}, ${points.z[first]})`;
  const warnings = buried.length ? [`Inside the mass: ${some(buried)}. Their values are those within the rock.`] : [];
  const gradients = values.filter((_, index) => isGradient(fields[index]));
  if (gradients.length && singular.length) {
    for (const gradient of gradients) for (const station of singular) gradient[station] = NaN;
    warnings.push(
      `On a cell's side or edge, where gradients have no single value and are left empty: ${some(singular)}.`,
    );
  }
  return warnings;
}

/**
 * The gravitational field of layers on a flat Earth, outside, on or inside them.
 * On a horizontal face, gradients are their limits from above.
 *
 * @param stations - easting, northing and upward, in metres
 * @throws InputError where a layer, a station or a field's name is not valid
 */
export async function forwardLayers(
  engine: Engine,
  stack: LayerStack,
  stations: Stations,
  options: ForwardOptions,
): Promise<FieldResult> {
  if (!options.fields?.length) throw new InputError("Name at least one field.");
  const wanted = options.fields.map((name) => entryByName(FORWARD_FIELDS, name, "field"));
  checkStations(stations, wanted.length);
  const range = inspectStack(stack);
  const grid = isLevelGrid(stations) ? stations : undefined;
  const route = grid && range && planFftRoute(stack, range, grid, wanted);
  const values = route
    ? await layersByFft(engine, stack, grid, wanted, route, options)
    : await layersByPrisms(engine, stack, asPoints(stations), wanted, options);

  const isClear = !range || (grid && (grid.height > range.highest || grid.height < range.lowest));
  const warnings = isClear ? [] : reviewContacts(stack, asPoints(stations), wanted, values);
  if (!range)
    warnings.push("The layers hold no mass: every cell is a gap, or has no thickness or no density contrast.");

  let fields: Field[] = wanted.map(({ name, unit }, index) => ({ name, unit, values: values[index] }));
  const { label, backend } = engine;
  if (backend === "gpu" && stationCount(stations) > 0) {
    const columns = grid?.columns ?? 1;
    const spots = spotIndices(columns, stationCount(stations) / columns, SPOT_COUNT);
    const exact = await layersByPrisms(engine.exact, stack, pickStations(stations, spots), wanted, {
      signal: options.signal,
    });
    fields = fields.map((field, index) => withErrorEstimate(field, spots, exact[index]));
  }
  const method = route
    ? "flat-topped cells, by FFT with a series in depth"
    : "flat-topped cells, by a direct sum of prisms";
  return { fields, conventions: { ...describeFields(wanted), method, engine: label }, warnings };
}
