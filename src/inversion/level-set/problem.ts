/** What a level-set inversion is given. Lengths are metres of easting, northing and upward. */
import type { Vector } from "../../data/magnetism.ts";
import type { Box } from "../../data/shapes.ts";
import type { Points } from "../../data/stations.ts";

/** In the order of the axes. g_z points down. */
export const GRAVITY_COMPONENTS = ["g_e", "g_n", "g_z"] as const;
export type GravityComponent = (typeof GRAVITY_COMPONENTS)[number];

export interface LevelSetProblem {
  /** On or outside the box. */
  readonly stations: Points;
  readonly components: readonly GravityComponent[];
  /** mGal: every station's first component, then every station's next. */
  readonly observed: Float64Array;
  /** Standard deviations, in the same unit and order. */
  readonly errors: Float64Array;
}

export type Bounds = Omit<Box, "kind">;

export interface Sphere {
  readonly centre: Vector;
  readonly radius: number;
}

export interface ContinuationSettings {
  /** How many singular values to keep. Absent: the fewest that fit the data to their errors. */
  readonly singularValues?: number;
  /** It should enclose the bodies, and must not reach a station. */
  readonly sphere?: Sphere;
}

export interface LevelSetSettings {
  /** The bodies' contrast, of either sign; kg/m³. */
  readonly density: number;
  /** Where the bodies may lie. */
  readonly box: Bounds;
  /** Steps of the grid along the box's longest side. */
  readonly divisions: number;
  /** The first surface. Absent: in the middle of the box. */
  readonly start?: Sphere;
  readonly mostIterations: number;
  /** Present: one-sided data are first continued to a surface round the box. */
  readonly continuation?: ContinuationSettings;
}

export const DEFAULT_ITERATIONS = 2000;
export const FEWEST_DIVISIONS = 8;

/** The solver reports, and can be stopped, after each round. */
export const ITERATIONS_PER_ROUND = 10;

export const lowCorner = ({ west, south, bottom }: Bounds): Vector => [west, south, bottom];
export const highCorner = ({ east, north, top }: Bounds): Vector => [east, north, top];

export const alongAxes = (value: (axis: number) => number): Vector => [value(0), value(1), value(2)];

export const sidesOf = (box: Bounds): Vector => alongAxes((axis) => highCorner(box)[axis] - lowCorner(box)[axis]);
export const centreOf = (box: Bounds): Vector =>
  alongAxes((axis) => (highCorner(box)[axis] + lowCorner(box)[axis]) / 2);

export function boundsBetween([west, south, bottom]: Vector, [east, north, top]: Vector): Bounds {
  return { west, east, south, north, bottom, top };
}

/** The published 32, or more where that would leave a flat box under 12 steps thick. */
export function usualDivisions(box: Bounds): number {
  const ratio = Math.max(...sidesOf(box)) / Math.min(...sidesOf(box));
  return Math.max(32, Math.min(128, Math.ceil(12 * ratio)));
}
