import type { Grid } from "../data/grid.ts";
import type { Model, SurfaceModel } from "../data/harmonic-model.ts";
import type { CustomEllipsoid, EllipsoidName } from "../geodesy/ellipsoid.ts";
import type { TideSystem } from "../geodesy/tides.ts";
import type { Task } from "../numerics/task.ts";
import type { Reduction } from "./reduction/settings.ts";

/** What decides the coefficients that are summed. */
export interface ModelOptions {
  /** By default WGS84 for the Earth, and the model's own sphere for other bodies. */
  readonly ellipsoid?: EllipsoidName | CustomEllipsoid;
  /** Cuts after the normal field is removed. Default 0. */
  readonly minDegree?: number;
  /** Cuts the normal field too. By default the model's. */
  readonly maxDegree?: number;
  /** Whether degree 0, the difference of the two GM, is kept. Default true. */
  readonly zeroDegree?: boolean;
  /** By default the model's. */
  readonly tideSystem?: TideSystem;
  /** Decimal year, for a model that changes in time. By default the model's own choice. */
  readonly epoch?: number;
  /** A model to subtract, after rescaling it to the first one's GM and radius. */
  readonly minus?: Model;
  /** The epoch of `minus`. By default `epoch`. */
  readonly minusEpoch?: number;
  /** The degree from which the series fades, to reach zero at `maxDegree`. */
  readonly gentleCutFrom?: number;
  /** The distance at which a Gaussian smoothing kernel falls to half, m. */
  readonly gaussianRadius?: number;
  /** Load Love numbers k′ by degree, for `water_column`. By default those of PREM. */
  readonly loveNumbers?: Float64Array;
  /** For a Bouguer or isostatic map: what `topographicReduction` gave for this model and ellipsoid. */
  readonly reduction?: Reduction;
}

/**
 * Heights above the geoid, m: a grid in longitude and latitude, or a series. Or the stations stand on the terrain, and
 * their heights are above the ellipsoid ("heights") or above the geoid ("heights_over_geoid").
 */
export type Terrain = Grid | SurfaceModel | "heights" | "heights_over_geoid";

export const METHODS = ["auto", "direct", "fourier"] as const;
export const POTENTIAL_NAMES = ["T", "V", "W"] as const;

export interface SynthesisOptions extends ModelOptions, Task {
  /** ICGEM's names, such as "height_anomaly_ell" or "gravity_anomaly_sa". */
  readonly functionals: readonly string[];
  /** For the functionals that are defined on or with the terrain. */
  readonly terrain?: Terrain;
  /** Whose vector, tensor and third derivatives are meant: the disturbing (default), gravitational or gravity potential. */
  readonly derivativesOf?: (typeof POTENTIAL_NAMES)[number];
  /** On a grid: the mean over the cell around each node, in place of the node's value. */
  readonly blockMeans?: boolean;
  /** "fourier" goes through a double Fourier series, on a sphere; "auto" does so where `repeated` makes it pay. */
  readonly method?: (typeof METHODS)[number];
  /** More grids on this sphere will follow, so a double Fourier series may be kept for them. */
  readonly repeated?: boolean;
}
