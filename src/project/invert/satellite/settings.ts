/** Satellite recovery's part of the project. */

import type { SatelliteProblem } from "../../../inversion/satellite/problem.ts";
import type { SatelliteSettings } from "../../../inversion/satellite/settings.ts";
import { LIKE_GOCE, type Simulation } from "../../../inversion/satellite/tracks.ts";
import type { StationsEntry } from "../../entry-types.ts";
import type { Edit, Project } from "../../project.ts";
import { changeInversion } from "../inversion.ts";
import { observablesIn, regionAround } from "./columns.ts";

export type SatelliteArea = Pick<SatelliteProblem, "region" | "blockSize" | "margin" | "quantity" | "referenceDegree">;

/** The active model is the reference, and the truth of a simulation. */
export interface SatelliteInversion extends SatelliteArea, SatelliteSettings {
  /** The id of the table of observations. Absent: they are simulated. */
  readonly data?: string;
  readonly simulation: Simulation;
}

/** A closed loop over the central Andes and their trench. */
export const USUAL_SATELLITE: SatelliteInversion = {
  region: { west: -78, east: -62, south: -26, north: -14 },
  quantity: "second_r_derivative",
  simulation: LIKE_GOCE,
};

export function satelliteOf({ inversion }: Project): SatelliteInversion {
  return inversion?.satellite ?? USUAL_SATELLITE;
}

export function changeSatellite(change: Partial<SatelliteInversion>): Edit {
  return (project) => changeInversion({ satellite: { ...satelliteOf(project), ...change } })(project);
}

/** Takes a table's observations over their own region, or without one goes back to simulating. */
export function observeTable(entry: StationsEntry | undefined): Edit {
  if (!entry) return changeSatellite({ data: undefined });
  const [quantity = USUAL_SATELLITE.quantity] = observablesIn(entry.columnNames);
  const region = regionAround(entry.extent);
  const automatic = { blockSize: undefined, margin: undefined, alpha: undefined };
  return changeSatellite({ data: entry.id, quantity, region, ...automatic });
}
