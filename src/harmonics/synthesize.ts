import { checkStations } from "../data/check-stations.ts";
import type { Field, FieldResult } from "../data/field.ts";
import type { Model } from "../data/harmonic-model.ts";
import { hasHeights, isLevelGrid, pickStations, type Stations, stationCount } from "../data/stations.ts";
import type { Engine } from "../engine/engine.ts";
import { spotIndices, withErrorEstimate } from "../engine/spot-check.ts";
import { InputError } from "../numerics/errors.ts";
import { computeFields, type Request } from "./compute-fields.ts";
import { describeSettings, headerFacts } from "./conventions.ts";
import { choosesFourier } from "./fourier-choice.ts";
import { functionalOf, radialFunctionalOf } from "./functionals.ts";
import { METHODS, POTENTIAL_NAMES, type SynthesisOptions, type Terrain } from "./options.ts";
import { checkReducible } from "./reduction/settings.ts";
import { resolveSettings } from "./settings.ts";

/** Each costs a whole Gauss rule of rings. */
const BLOCK_SPOTS = 3;

const OWN_HEIGHTS: Readonly<Record<string, string>> = {
  heights: "the stations' heights, above the ellipsoid; the height anomaly is T/γ there",
  heights_over_geoid: "the stations' heights, above the geoid",
};

function describeTerrain(terrain: Terrain): string {
  if (typeof terrain === "string") return OWN_HEIGHTS[terrain];
  if ("kind" in terrain) return `${terrain.name}, to degree ${terrain.maxDegree}`;
  return `a grid of ${terrain.columns} × ${terrain.rows} nodes, interpolated linearly`;
}

function resolveRequest(model: Model, stations: Stations, options: SynthesisOptions): Request {
  const { terrain, blockMeans, derivativesOf = "T" } = options;
  const settings = resolveSettings(model, options);
  if (!options.functionals?.length) throw new InputError("Name at least one functional.");
  const functionals = options.functionals.map((name) =>
    blockMeans ? radialFunctionalOf(model, name, "block means") : functionalOf(model, name),
  );
  if (blockMeans && !isLevelGrid(stations)) throw new InputError("Block means need a grid, not points.");
  if (!POTENTIAL_NAMES.includes(derivativesOf)) {
    throw new InputError(`Derivatives are of ${POTENTIAL_NAMES.join(", ")}, not of "${derivativesOf}".`);
  }
  if (!METHODS.includes(options.method ?? "auto")) {
    throw new InputError(`Unknown method "${options.method}". Choose from: ${METHODS.join(", ")}.`);
  }
  if (options.reduction) checkReducible(functionals);
  const onTerrain = functionals.find(({ needsTerrain }) => needsTerrain);
  if (onTerrain && !(terrain && describeTerrain(terrain))) {
    throw new InputError(`${onTerrain.name} needs a terrain: a grid, a series, or the stations' own heights.`);
  }
  const working = Math.max(...functionals.map((functional) => (functional.hasBlockMeans ? 0 : functional.arrays)));
  checkStations(stations, functionals.length + working * (settings.minus ? 2 : 1));
  return { settings, options, functionals };
}

function describeQuantities({ functionals, options }: Request): Record<string, string> {
  const { terrain, blockMeans, derivativesOf = "T" } = options;
  const lines = functionals.map(({ name, formula, unit, takesPotential }) => {
    const own = !takesPotential
      ? formula
      : formula.includes("T")
        ? formula.replace("T", derivativesOf)
        : `${formula}, of ${derivativesOf}`;
    return [name, unit ? `${own}, in ${unit}` : own];
  });
  return {
    ...Object.fromEntries(lines),
    ...(functionals.some(({ name }) => name.startsWith("g_")) && { axes: "east, north, and z down along the radius" }),
    ...(terrain && functionals.some(({ needsTerrain }) => needsTerrain) && { terrain: describeTerrain(terrain) }),
    ...(blockMeans && { values: "means over the cell around each node" }),
  };
}

function warnOfStations({ functionals, options }: Request, stations: Stations, fields: readonly Field[]): string[] {
  const usesHeights = typeof options.terrain === "string";
  const fixed = functionals.filter(({ takesHeight, needsTerrain }) => !takesHeight && !(needsTerrain && usesHeights));
  const onTerrain = fields.find((_, index) => functionals[index].needsTerrain);
  const level = fixed.some(({ needsTerrain }) => needsTerrain)
    ? "the terrain sets the level, unless those heights are chosen as the terrain"
    : "the definition sets the level";
  const gaps = onTerrain?.values.reduce((count, value) => count + Number(Number.isNaN(value)), 0);
  return [
    options.reduction &&
      functionals.some(({ name }) => name === "gravity_anomaly_sa") &&
      "The reduced anomaly holds the indirect effect, 2V/r of the removed masses. The usual map is that of the gravity disturbance.",
    hasHeights(stations) &&
      fixed.length > 0 &&
      `The stations' heights are not used for ${fixed.map(({ name }) => name).join(", ")}: ${level}.`,
    gaps && `The terrain has no value at ${gaps} of ${stationCount(stations)} stations, which have no result.`,
  ].filter((warning) => typeof warning === "string");
}

async function withErrorEstimates(
  exact: Engine,
  request: Request,
  stations: Stations,
  fields: readonly Field[],
): Promise<Field[]> {
  const { signal, blockMeans } = request.options;
  const columns = isLevelGrid(stations) ? stations.columns : 1;
  const spots = spotIndices(columns, stationCount(stations) / columns, blockMeans ? BLOCK_SPOTS : undefined);
  const points = pickStations(stations, spots);
  const places: Stations[] = blockMeans
    ? spots.map((_, spot) => ({ ...stations, west: points.x[spot], south: points.y[spot], columns: 1, rows: 1 }))
    : [points];
  const parts = await Promise.all(places.map((place) => computeFields(exact, request, place, { signal })));
  return fields.map((field, index) =>
    withErrorEstimate(
      field,
      spots,
      parts.flatMap((values) => [...values[index]]),
    ),
  );
}

/**
 * Functionals of a gravity, magnetic or surface model, at points or on a grid.
 *
 * @param stations - longitude and geodetic latitude in degrees, height above the ellipsoid in metres
 * @throws InputError where an option or a station is not valid
 */
export async function synthesize(
  engine: Engine,
  model: Model,
  stations: Stations,
  options: SynthesisOptions,
): Promise<FieldResult> {
  const request = resolveRequest(model, stations, options);
  const { settings, functionals } = request;
  const byFourier = choosesFourier(engine, settings, functionals, stations, options);
  const values = await computeFields(engine, { ...request, byFourier }, stations, options);
  let fields: Field[] = functionals.map(({ name, unit }, index) => ({ name, unit, values: values[index] }));
  const { label, backend } = engine;
  if (backend === "gpu" && stationCount(stations) > 0)
    fields = await withErrorEstimates(engine.exact, request, stations, fields);
  return {
    fields,
    conventions: {
      ...describeSettings(settings, describeQuantities(request)),
      ...(byFourier && { method: "double Fourier series" }),
      engine: label,
    },
    facts: headerFacts(settings),
    warnings: [...settings.warnings, ...warnOfStations(request, stations, fields)],
  };
}
