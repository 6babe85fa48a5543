/** Where a satellite on a circular orbit would observe. */
import type { Region } from "../../data/grid.ts";
import type { Points } from "../../data/stations.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { InputError } from "../../numerics/errors.ts";
import { eastOf } from "./blocks.ts";

export interface Simulation {
  /** Above the ellipsoid, m. */
  readonly height: number;
  /** Of the orbit, degrees. */
  readonly inclination: number;
  /** Of the observations. Absent: six a block. */
  readonly count?: number;
  /** The standard deviation of the white noise that is added. Absent: the observable's usual one. */
  readonly noise?: number;
  readonly seed: number;
}

export const LIKE_GOCE: Simulation = { height: 255_000, inclination: 96.7, seed: 1 };

const MOST_SAMPLES = 1_000_000;
/** Successive revolutions are shifted by this share of a turn, which fills the gaps evenly and never repeats. */
const GOLDEN_SHARE = (3 - Math.sqrt(5)) / 2;
/** Of the tracks' spacing, that of the samples along them. */
const SAMPLING = 0.5;

export function checkSimulation({ height, inclination, count = 1, noise = 0, seed }: Simulation): void {
  const fault = [
    !(height > 0 && height < 1e8) && `The orbit's height, ${height} m, must be above 0 and under 100,000 km.`,
    !(inclination > 0 && inclination < 180) && `The inclination, ${inclination}°, must lie between 0 and 180°.`,
    !(Number.isInteger(count) && count > 0 && count <= MOST_SAMPLES) &&
      `The number of observations, ${count}, must be a whole number from 1 to ${MOST_SAMPLES}.`,
    !(noise >= 0 && noise < Infinity) && `The noise, ${noise}, must be 0 or more.`,
    !(Number.isInteger(seed) && seed >= 0) && `The seed, ${seed}, must be a whole number from 0 up.`,
  ].find(Boolean);
  if (fault) throw new InputError(fault);
}

/** The first samples within the area, on rising and falling passes. */
export function satelliteTracks(area: Region, simulation: Simulation, usualCount: number): Points {
  const { height, inclination, count = usualCount } = simulation;
  const [sin, cos] = [Math.sin, Math.cos].map((of) => of(inclination * RADIANS_PER_DEGREE));
  // Angles along the orbit from the rising node, at which it enters and leaves the area's latitudes.
  const sines = [area.south, area.north].map((latitude) => Math.sin(latitude * RADIANS_PER_DEGREE));
  const [enters, leaves] = sines.map((sine) => Math.asin(Math.max(-1, Math.min(1, sine / sin))));
  if (!(leaves > enters)) {
    throw new InputError(`An orbit inclined by ${inclination}° never passes over the region. Take one nearer to 90°.`);
  }
  const solidAngle = (area.east - area.west) * RADIANS_PER_DEGREE * (sines[1] - sines[0]);
  const spacing = Math.min(leaves - enters, Math.sqrt((SAMPLING * solidAngle) / count));
  const [x, y]: number[][] = [[], []];
  for (let pass = 0; x.length < count; pass++) {
    const node = -360 * ((Math.floor(pass / 2) * GOLDEN_SHARE) % 1);
    const phase = (pass * Math.SQRT2) % 1;
    for (let along = enters + phase * spacing; along < leaves && x.length < count; along += spacing) {
      const angle = pass % 2 ? Math.PI - along : along;
      const longitude = eastOf(area, node + Math.atan2(cos * Math.sin(angle), Math.cos(angle)) / RADIANS_PER_DEGREE);
      if (longitude > area.east) continue;
      x.push(longitude);
      y.push(Math.asin(sin * Math.sin(angle)) / RADIANS_PER_DEGREE);
    }
  }
  return { x: Float64Array.from(x), y: Float64Array.from(y), z: new Float64Array(count).fill(height) };
}
