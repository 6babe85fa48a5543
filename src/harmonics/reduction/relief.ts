/**
 * The relief that is removed, and the level that it stands on.
 *
 * On the Earth that level is the geoid, placed on WGS84: the flattening is no topography. On other bodies it is the
 * ellipsoid in use, scaled to the surface's mean radius. Whatever flattening the normal field leaves in the gravity is
 * thus also left in the relief, and on a sphere this is the convention of Wieczorek and Phillips (1998).
 */
import { columnX } from "../../data/grid.ts";
import type { HarmonicModel } from "../../data/harmonic-model.ts";
import type { Engine } from "../../engine/engine.ts";
import { type Ellipsoid, eccentricitySquared, isEarth } from "../../geodesy/ellipsoid.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import type { Task } from "../../numerics/task.ts";
import type { GlobalGrid } from "../analyze.ts";
import { synthesize } from "../synthesize.ts";
import { interpolateTerrain } from "../terrain-grid.ts";
import { figureOf, TOPOGRAPHY_UNITS, type TopographyChoices } from "./settings.ts";
import { latitudeOf, meanRadiusOf, momentsOf } from "./topography-grid.ts";

export interface Relief {
  /** Above the level, m. */
  readonly heights: Float64Array;
  /** The level's radius on each row, m. */
  readonly levels: Float64Array;
  readonly description: string;
}

export interface ReliefInput {
  readonly grid: GlobalGrid;
  readonly choices: Required<TopographyChoices>;
  readonly model: HarmonicModel;
  /** The body's own ellipsoid, or the model's sphere. */
  readonly figure: Ellipsoid;
  /** That of the normal field. */
  readonly ellipsoid: Ellipsoid;
}

/** Higher degrees add a metre or so on the Earth, and some tens on Mars. */
const GEOID_DEGREE = 90;
const GEOID_NODES = { west: 0, south: -90, stepX: 0.5, stepY: 0.5, columns: 720, rows: 361 };

/** @param latitude - geocentric, radians */
function radiusOn(ellipsoid: Ellipsoid, latitude: number): number {
  const { semiMajorAxis, flattening } = ellipsoid;
  return (semiMajorAxis * (1 - flattening)) / Math.sqrt(1 - eccentricitySquared(ellipsoid) * Math.cos(latitude) ** 2);
}

/** Above the figure, at a longitude and a geodetic latitude. */
async function geoidOf(engine: Engine, model: HarmonicModel, task: Task): Promise<(x: number, y: number) => number> {
  const { fields } = await synthesize(
    engine,
    model,
    { ...GEOID_NODES, height: 0 },
    {
      functionals: ["height_anomaly_ell"],
      ellipsoid: figureOf(model),
      zeroDegree: false,
      maxDegree: Math.min(GEOID_DEGREE, model.maxDegree),
      ...task,
    },
  );
  const grid = { ...GEOID_NODES, values: fields[0].values };
  return (x, y) => interpolateTerrain(grid, x, y);
}

/** The surface's radii, or on the Earth its heights above the geoid. */
async function surfaceOf(
  engine: Engine,
  input: ReliefInput,
  latitudes: Float64Array,
  task: Task,
): Promise<Float64Array> {
  const { grid, choices, model, figure } = input;
  const offset = choices.datum === "sphere" ? meanRadiusOf(figure) : 0;
  const scale = TOPOGRAPHY_UNITS[choices.unit];
  const values = grid.values.map((value) => value * scale + offset);
  const geoids = Number(choices.datum === "geoid") - Number(isEarth(model));
  if (geoids === 0) return values;
  const geoid = await geoidOf(engine, model, task);
  const longitudes = Array.from({ length: grid.columns }, (_, column) => columnX(grid, column));
  for (const [row, latitude] of latitudes.entries()) {
    const geodetic = Math.atan(Math.tan(latitude) / (1 - eccentricitySquared(figure))) / RADIANS_PER_DEGREE;
    const radius = radiusOn(figure, latitude);
    for (const [column, x] of longitudes.entries()) {
      values[row * grid.columns + column] += geoids * (radius + geoid(x, geodetic));
    }
  }
  return values;
}

export async function reliefOf(engine: Engine, input: ReliefInput, task: Task): Promise<Relief> {
  const { grid, choices, model, figure, ellipsoid } = input;
  const squeeze = choices.latitudes === "geodetic" ? 1 - eccentricitySquared(figure) : 1;
  const latitudes = Float64Array.from({ length: grid.rows }, (_, row) => {
    const latitude = latitudeOf(grid, row) * RADIANS_PER_DEGREE;
    return Math.atan2(squeeze * Math.sin(latitude), Math.abs(Math.cos(latitude)));
  });
  const surface = await surfaceOf(engine, input, latitudes, task);
  if (isEarth(model)) {
    const levels = latitudes.map((latitude) => radiusOn(figure, latitude));
    return { heights: surface, levels, description: "the geoid, placed on WGS84; the flattening is no relief" };
  }
  const unscaled = latitudes.map((latitude) => radiusOn(ellipsoid, latitude));
  const { mean } = momentsOf({ ...grid, values: surface }, "The surface");
  const scale = mean / momentsOf({ ...grid, columns: 1, values: unscaled }, "The level").mean;
  const levels = unscaled.map((radius) => radius * scale);
  const size = `the surface's mean radius, ${Math.round(mean)} m`;
  return {
    heights: surface.map((radius, node) => radius - levels[Math.floor(node / grid.columns)]),
    levels,
    description:
      ellipsoid.flattening > 0
        ? `the ellipsoid in use, scaled to ${size}; its flattening is no relief`
        : `a sphere of ${size}; the flattening counts as relief`,
  };
}
