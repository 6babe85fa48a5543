/** A topography of any kind as a global grid in metres, with what its values mean. */
import { rowY } from "../../data/grid.ts";
import type { HarmonicModel, SurfaceModel } from "../../data/harmonic-model.ts";
import type { Engine } from "../../engine/engine.ts";
import { type Ellipsoid, isEarth } from "../../geodesy/ellipsoid.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { InputError } from "../../numerics/errors.ts";
import { nextFftLength } from "../../numerics/fft-lengths.ts";
import type { Task } from "../../numerics/task.ts";
import { type GlobalGrid, highestAnalysisDegree } from "../analyze.ts";
import { globalLayout } from "../global-layout.ts";
import { synthesize } from "../synthesize.ts";
import { DATUMS, LATITUDE_KINDS, TOPOGRAPHY_UNITS, type TopographyChoices } from "./settings.ts";

/** Heights or radii, as a global grid in degrees or as a series. */
export type Topography =
  SurfaceModel | { readonly kind: "grid"; readonly name: string; readonly unit?: string; readonly grid: GlobalGrid };

export interface GridMoments {
  readonly mean: number;
  /** The 4π-normalised term of degree 2 and order 0. */
  readonly zonal: number;
  readonly least: number;
  readonly most: number;
}

const UNIT_NAMES = { m: /^(m|met(er|re)s?)$/i, km: /^(km|kilomet(er|re)s?)$/i };
/** A relief without a unit that stays below this is in kilometres: no body is that smooth in metres. */
const HIGHEST_IN_KILOMETRES = 60;
/** Only where a body is this flat do heights tell whether they hold its flattening. */
export const TELLING_FLATTENING = 0.002;
const FINEST_USUAL_ROWS = 2160;

export function resolvedDegreeOf(topography: Topography): number {
  if (topography.kind === "surface") return topography.maxDegree;
  const degree = highestAnalysisDegree(topography.grid);
  if (degree !== undefined) return degree;
  throw new InputError(
    `${topography.name} does not cover the globe in even steps of degrees, as the topography of a whole body must. A regional one can reduce a survey.`,
  );
}

/** A series is summed finely enough for the squares of its relief not to fold back into the band. */
export async function asGrid(engine: Engine, topography: Topography, degree: number, task: Task): Promise<GlobalGrid> {
  if (topography.kind === "grid") return topography.grid;
  const wanted = Math.min(topography.maxDegree, Math.max(2 * degree, 180));
  const finest = Math.max(FINEST_USUAL_ROWS, 1.5 * degree);
  const rows = nextFftLength(Math.ceil(Math.min(Math.max(1.25 * (wanted + degree), 180), finest)));
  const step = 180 / rows;
  const nodes = { west: 0, south: step / 2 - 90, stepX: step, stepY: step, columns: 2 * rows, rows };
  const options = { functionals: ["surface_value"], maxDegree: Math.min(wanted, rows - 1), ...task };
  const { fields } = await synthesize(engine, topography, { ...nodes, height: 0 }, options);
  return { ...nodes, values: fields[0].values };
}

export const latitudeOf = (grid: GlobalGrid, row: number): number => grid.latitudes?.[row] ?? rowY(grid, row);

export function momentsOf(grid: GlobalGrid, name: string): GridMoments {
  const turn = globalLayout(grid)?.columns ?? grid.columns;
  let [area, mean, zonal, shape, least, most] = [0, 0, 0, 0, Infinity, -Infinity];
  for (let row = 0; row < grid.rows; row++) {
    const latitude = latitudeOf(grid, row) * RADIANS_PER_DEGREE;
    let sum = 0;
    for (const value of grid.values.subarray(row * grid.columns, row * grid.columns + turn)) {
      sum += value;
      if (value < least) least = value;
      if (value > most) most = value;
    }
    if (!Number.isFinite(sum)) {
      throw new InputError(`${name} has gaps, the first at latitude ${latitudeOf(grid, row)}. Fill them.`);
    }
    const [weight, legendre] = [Math.cos(latitude), Math.sqrt(5) * (1.5 * Math.sin(latitude) ** 2 - 0.5)];
    area += weight;
    shape += weight * legendre;
    mean += (weight * sum) / turn;
    zonal += (weight * legendre * sum) / turn;
  }
  return { mean: mean / area, zonal: (zonal - (shape * mean) / area) / area, least, most };
}

export const meanRadiusOf = ({ semiMajorAxis, flattening }: Ellipsoid): number => semiMajorAxis * (1 - flattening / 3);

function statedUnit({ name, unit }: Topography): TopographyChoices["unit"] {
  if (!unit) return undefined;
  const known = (["m", "km"] as const).find((key) => UNIT_NAMES[key].test(unit.trim()));
  if (!known) throw new InputError(`${name} is in ${unit}, but a topography must be in metres or kilometres.`);
  return known;
}

function checkChoices({ unit, datum, latitudes }: TopographyChoices): void {
  const lists: [string | undefined, readonly string[]][] = [
    [unit, Object.keys(TOPOGRAPHY_UNITS)],
    [datum, DATUMS],
    [latitudes, LATITUDE_KINDS],
  ];
  const [value, choices] = lists.find(([given, known]) => given !== undefined && !known.includes(given)) ?? [];
  if (choices) throw new InputError(`"${value}" does not describe a topography. Choose from: ${choices.join(", ")}.`);
}

/** Completes the user's choices from the values. @param figure - the body's own ellipsoid, or the model's sphere */
export function interpret(
  topography: Topography,
  { mean, zonal, least, most }: GridMoments,
  model: HarmonicModel,
  figure: Ellipsoid,
  given: TopographyChoices,
): { choices: Required<TopographyChoices>; warnings: string[] } {
  checkChoices(given);
  const { name } = topography;
  const radius = meanRadiusOf(figure);
  // A small body's reference radius may be far from its mean one.
  const slack = figure.label === "sphere" ? 2.5 : 1.02;
  const isRadius = (metres: number): boolean => metres > radius / slack && metres < radius * slack;
  const stated = given.unit ?? statedUnit(topography);
  const units = stated ? [stated] : (["m", "km"] as const);
  const unitOfRadii = least > 0 ? units.find((unit) => isRadius(mean * TOPOGRAPHY_UNITS[unit])) : undefined;
  const holdsRadii = given.datum ? given.datum === "centre" : unitOfRadii !== undefined || least > 0.75 * most;
  if (holdsRadii && !unitOfRadii) {
    throw new InputError(
      `${name} is read as radii, but their mean of ${mean.toPrecision(7)}${stated ? ` ${stated}` : ""} does not suit ${model.name}, whose radius is ${model.radius} m. Check the body, the unit and the datum.`,
    );
  }
  const peak = Math.max(most, -least);
  const unit = (holdsRadii ? unitOfRadii : stated) ?? (peak > 0 && peak < HIGHEST_IN_KILOMETRES ? "km" : "m");
  if (!holdsRadii && peak * TOPOGRAPHY_UNITS[unit] > radius * (figure.label === "sphere" ? 1 : 0.05)) {
    throw new InputError(
      `${name} is read as heights, but reaches ${peak.toPrecision(7)} ${unit}. Check the unit and the datum.`,
    );
  }
  const flattened = (-2 / 3 / Math.sqrt(5)) * figure.flattening * radius;
  const lacksFlattening = figure.flattening > TELLING_FLATTENING && (zonal * TOPOGRAPHY_UNITS[unit]) / flattened < 0.5;
  const datum = given.datum ?? (holdsRadii ? "centre" : lacksFlattening ? "geoid" : "sphere");
  const latitudes = given.latitudes ?? (isEarth(model) && datum === "geoid" ? "geodetic" : "geocentric");
  const warnings =
    !stated && !holdsRadii && unit === "km" ? [`${name} states no unit, and is read as kilometres.`] : [];
  return { choices: { unit, datum, latitudes }, warnings };
}
