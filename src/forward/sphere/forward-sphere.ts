import { checkStations } from "../../data/check-stations.ts";
import { rowY } from "../../data/grid.ts";
import type { SphericalSource } from "../../data/spherical-sources.ts";
import { isLevelGrid, type Stations } from "../../data/stations.ts";
import type { Engine } from "../../engine/engine.ts";
import { WGS84 } from "../../geodesy/ellipsoid.ts";
import { InputError } from "../../numerics/errors.ts";
import { describeFields, type GravityField, gravityField } from "../fields.ts";
import {
  checkSumOptions,
  type ForwardResult,
  type Part,
  type SumOptions,
  sumParts,
  withSpotCheck,
} from "../sum-parts.ts";
import { sphereSums } from "./sphere-sums.ts";
import { checkSphericalSource } from "./tesseroid-stack.ts";

export interface SphereOptions extends SumOptions {
  /** Of the sphere that heights count from, m; 6378137 by default. */
  readonly radius?: number;
}

const USUAL_TOLERANCE = 1e-6;
const FINEST_TOLERANCE = 1e-12;

export function describeSphere(fields: readonly GravityField[], radius: number): Record<string, string> {
  return {
    ...describeFields(fields),
    axes: "longitude and spherical latitude in degrees, height in metres; east, north and down are each station's own",
    sphere: `radius ${radius} m`,
  };
}

function checkSphericalStations(stations: Stations, radius: number): void {
  const isGrid = isLevelGrid(stations);
  const latitudes = isGrid ? [stations.south, rowY(stations, stations.rows - 1)] : stations.y;
  for (let i = 0; i < latitudes.length; i++) {
    const [which, height] = isGrid ? ["The grid", stations.height] : [`Point ${i + 1}`, stations.z[i]];
    if (Math.abs(latitudes[i]) > 90 + 1e-9) {
      throw new InputError(`${which} has latitude ${latitudes[i]}. On a sphere, stations are in degrees.`);
    }
    if (height < -radius) throw new InputError(`${which} has height ${height} m, beyond the centre of the sphere.`);
  }
}

/**
 * The gravitational field of tesseroids and of layers on a sphere, outside, on or inside them.
 * At a pole, east and north are those of the station's meridian.
 *
 * @param stations - longitude and spherical latitude in degrees, and height above the sphere in metres
 * @throws InputError where a source, a station or an option is not valid
 */
export async function forwardSphere(
  engine: Engine,
  sources: readonly SphericalSource[],
  stations: Stations,
  options: SphereOptions,
): Promise<ForwardResult> {
  const { radius = WGS84.semiMajorAxis } = options;
  checkSumOptions(options);
  if (!(radius > 0 && radius < Infinity)) throw new InputError(`The sphere needs a positive radius, not ${radius}.`);
  const wanted = options.fields.map(gravityField);
  checkStations(stations, wanted.length);
  checkSphericalStations(stations, radius);
  for (const source of sources) checkSphericalSource(source, radius);
  const kernels = wanted.map(({ kernel }) => kernel);
  const tolerance = Math.max(FINEST_TOLERANCE, options.tolerance ?? USUAL_TOLERANCE);

  return withSpotCheck(engine, stations, { ...options, tolerance }, async (chosen, at, settings) => {
    const parts = sources.map(
      (source): Part => ({
        sum: (own, request, task) => sphereSums(own, source, radius, request, task),
        kernels,
        targets: kernels.map((_, index) => index),
      }),
    );
    const { totals, method, ...notes } = await sumParts(chosen, parts, kernels.length, at, settings, "gradients");
    return {
      ...notes,
      fields: wanted.map(({ name, unit }, index) => ({ name, unit, values: totals[index] })),
      conventions: { ...describeSphere(wanted, radius), method, engine: chosen.label },
    };
  });
}
