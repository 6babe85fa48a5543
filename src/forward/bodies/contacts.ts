/** Where stations lie with respect to a body's true surface. Cuts that a method makes inside it play no part. */
import type { Points } from "../../data/stations.ts";
import type { Contacts } from "../kernel.ts";
import { toLocal } from "./frame.ts";
import type { Solid } from "./solid.ts";

export interface BodyContacts extends Contacts {
  /** On a face that is not upright. The tensor there is its limit from above. */
  readonly resting: readonly number[];
  /** Raises such a station clear of rounding errors, m. */
  readonly lift: number;
}

export function findBodyContacts(solid: Solid, stations: Points): BodyContacts {
  const bounds = solid.bounds();
  const rounding = 2 ** -49 * Math.max(...[...Object.values(bounds), ...solid.frame.origin].map(Math.abs));
  const lift = 64 * rounding;
  const [upX, upY, upZ] = solid.frame.axes.map((axis) => lift * axis[2]);
  const { x, y, z } = toLocal(solid.frame, stations);
  const [buried, singular, resting]: number[][] = [[], [], []];
  for (let i = 0; i < x.length; i++) {
    if (stations.z[i] > bounds.top + lift) continue;
    const distance = solid.distance(x[i], y[i], z[i]);
    if (distance < -rounding) buried.push(i);
    else if (distance <= rounding) {
      const staysOn = Math.abs(solid.distance(x[i] + upX, y[i] + upY, z[i] + upZ)) <= 2 * rounding;
      (staysOn || solid.isNearEdge(x[i], y[i], z[i], 2 * rounding) ? singular : resting).push(i);
    }
  }
  return { buried, singular, resting, lift };
}
