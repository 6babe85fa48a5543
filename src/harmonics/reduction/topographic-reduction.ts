/** The potential of a body's topography, its seas and Airy's roots, at finite amplitude. */
import type { HarmonicModel } from "../../data/harmonic-model.ts";
import type { Engine } from "../../engine/engine.ts";
import { defaultEllipsoid, type Ellipsoid, resolveEllipsoid } from "../../geodesy/ellipsoid.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Task } from "../../numerics/task.ts";
import { analyze, type GlobalGrid } from "../analyze.ts";
import { type Columns, checkMassModel, massModel, radialSeriesFor, weighCells } from "../masses/mass-model.ts";
import type { HeightSpan } from "../masses/radial-series.ts";
import type { ModelOptions } from "../options.ts";
import { type Relief, reliefOf } from "./relief.ts";
import {
  type Crust,
  checkCrust,
  crustOf,
  type Datum,
  figureOf,
  type Reduction,
  type ReductionSettings,
} from "./settings.ts";
import {
  asGrid,
  interpret,
  meanRadiusOf,
  momentsOf,
  resolvedDegreeOf,
  TELLING_FLATTENING,
  type Topography,
} from "./topography-grid.ts";

export interface ReductionOptions extends ReductionSettings, Pick<ModelOptions, "ellipsoid" | "maxDegree">, Task {}

/** Of the radial series. Its error is some 1e-5 mGal. */
const TOLERANCE = 1e-8;
/** The share that the deepest trenches take up. */
const FEW_NODES = 1e-3;

/** A root displaces as much mass as its column carries. Where the Moho would rise above the ground, it stops there. */
function mohoOf({ heights, levels }: Relief, crust: Crust): { radii: Float64Array; bare: number } {
  const { crustDensity, waterDensity, seaLevel, mantleDensity, compensationDepth } = crust;
  const columns = heights.length / levels.length;
  let bare = 0;
  const radii = heights.map((height, node) => {
    const level = levels[Math.floor(node / columns)];
    const [ground, sea, normal] = [level + height, level + Math.max(height, seaLevel), level - compensationDepth];
    const load = crustDensity * (cube(ground) - cube(level)) + waterDensity * (cube(sea) - cube(ground));
    const moho = Math.cbrt(cube(normal) - load / (mantleDensity - crustDensity));
    if (!(moho > 0)) throw new InputError("The roots reach the body's centre. Raise the mantle's density.");
    if (moho > ground) bare++;
    return Math.min(moho, ground);
  });
  return { radii, bare };
}

const cube = (value: number): number => value * value * value;

function spanOf({ heights, levels }: Relief, crust: Crust, moho: Float64Array | undefined, radius: number): HeightSpan {
  const columns = heights.length / levels.length;
  const sea = crust.waterDensity > 0 ? crust.seaLevel : 0;
  let [lowest, highest] = [Infinity, -Infinity];
  for (let node = 0; node < heights.length; node++) {
    const level = levels[Math.floor(node / columns)];
    lowest = Math.min(lowest, level + Math.min(0, heights[node]));
    highest = Math.max(highest, level + Math.max(0, sea, heights[node]));
    if (moho) lowest = Math.min(lowest, moho[node], level - crust.compensationDepth);
  }
  // A body without relief still needs a span.
  return { lowest: lowest - radius, highest: highest - radius + 1 };
}

function describeDatum(datum: Datum, figure: Ellipsoid): string {
  const sphere = `heights above a sphere of ${Math.round(meanRadiusOf(figure))} m`;
  return { geoid: "heights above the geoid", sphere, centre: "radii" }[datum];
}

function describeMasses(kind: ReductionSettings["kind"], crust: Crust): Record<string, string> {
  const { crustDensity, waterDensity, seaLevel, mantleDensity, compensationDepth } = crust;
  const water = waterDensity > 0 ? `water of ${waterDensity} kg/m³ on all ground below ${seaLevel} m` : "no water";
  return {
    densities: `crust of ${crustDensity} kg/m³; ${water}`,
    ...(kind === "isostatic" && {
      compensation: `Airy, columns of equal mass; normal Moho ${compensationDepth} m deep; mantle of ${mantleDensity} kg/m³; the Moho stays below the ground`,
    }),
  };
}

const TITLES = {
  bouguer: "Bouguer: the potential of the relief is taken off the model",
  isostatic: "isostatic: the potential of the relief and of its roots is taken off the model",
};

/**
 * What `synthesize` takes as `reduction`, for a Bouguer or isostatic map of that model with that ellipsoid.
 * A grid's values are taken as samples of a smooth surface.
 *
 * @throws InputError where the topography is not global, or does not suit the model
 */
export async function topographicReduction(
  engine: Engine,
  model: HarmonicModel,
  topography: Topography,
  options: ReductionOptions,
): Promise<Reduction> {
  const { kind, signal } = options;
  const { radius, gm } = model;
  const crust = crustOf(model, options);
  checkCrust(crust, kind, radius);
  const [figure, ellipsoid] = [figureOf(model), options.ellipsoid ?? defaultEllipsoid(model)].map((choice) =>
    resolveEllipsoid(choice, model),
  );
  const resolvedDegree = resolvedDegreeOf(topography);
  const maxDegree = Math.min(options.maxDegree ?? Infinity, model.maxDegree, resolvedDegree);
  const settings = { maxDegree, radius, gm, name: topography.name, tolerance: TOLERANCE };
  const grid: GlobalGrid = await asGrid(engine, topography, maxDegree, { signal });
  checkMassModel(settings, grid);
  const { choices, warnings } = interpret(topography, momentsOf(grid, topography.name), model, figure, options);
  const relief = await reliefOf(engine, { grid, choices, model, figure, ellipsoid }, { signal });
  const moho = kind === "isostatic" ? mohoOf(relief, crust) : undefined;
  const series = radialSeriesFor(engine, spanOf(relief, crust, moho?.radii, radius), settings);

  const { crustDensity, waterDensity, seaLevel, mantleDensity, compensationDepth } = crust;
  const addMasses = (weights: Float64Array, node: number): void => {
    const [level, height] = [relief.levels[Math.floor(node / grid.columns)] - radius, relief.heights[node]];
    series.addColumn(weights, level + height, level, crustDensity);
    if (waterDensity > 0 && height < seaLevel)
      series.addColumn(weights, level + seaLevel, level + height, waterDensity);
    if (moho)
      series.addColumn(weights, moho.radii[node] - radius, level - compensationDepth, mantleDensity - crustDensity);
  };
  const flattening = choices.latitudes === "geodetic" ? figure.flattening : 0;
  const columns: Columns = {
    nodes: grid,
    series,
    weigh: (first, end) => weighCells(grid.values.length, first, end, addMasses),
    expand: async (values, _, task) =>
      (await analyze(engine, { ...grid, values }, { maxDegree, flattening, ...task })).model,
  };
  const size = topography.kind === "grid" ? `${grid.columns} × ${grid.rows} nodes` : `degree ${topography.maxDegree}`;
  const conventions = {
    reduction: `${TITLES[kind]}, degree by degree, at finite amplitude`,
    topography: `${topography.name} (${size}): ${describeDatum(choices.datum, figure)}, in ${choices.unit}, at ${choices.latitudes} latitudes`,
    "relief counts from": relief.description,
    ...describeMasses(kind, crust),
  };
  if (figure.flattening > TELLING_FLATTENING && ellipsoid.flattening === 0) {
    warnings.push(`Over a sphere the body's flattening stays in the map. The ellipsoid ${figure.label} takes it off.`);
  }
  if (moho && moho.bare > FEW_NODES * grid.values.length) {
    warnings.push(
      `At ${moho.bare} of ${grid.values.length} nodes the Moho would rise above the ground, and stops there. A greater compensation depth avoids that.`,
    );
  }
  return { potential: await massModel(columns, settings, options), resolvedDegree, choices, conventions, warnings };
}
