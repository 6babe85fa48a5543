import type { Points } from "../../data/stations.ts";
import { squaredGap } from "./box-tree.ts";

/** The coordinates in which prisms are boxes, and their relation to Cartesian ones. */
export interface Space {
  /** For tesseroids. */
  readonly sphereRadius?: number;
  /** Between two boxes: no more than the true one. */
  squaredGap(one: Float64Array, other: Float64Array): number;
  /** Moves point masses to Cartesian axes in place, and gives them the volume that they have there. */
  placeMasses(masses: Float64Array): void;
  placeStations(stations: Points): Points;
  /** Turns components from Cartesian axes to each station's own, in place. */
  turnComponents(components: Float64Array, stations: Points): void;
}

export const FLAT: Space = {
  squaredGap,
  placeMasses: () => {},
  placeStations: (stations) => stations,
  turnComponents: () => {},
};
