/** The terrain and the geoid under each station, as ICGEM defines them. The sea's surface is the geoid. */
import { G, MGAL } from "../../geodesy/units.ts";
import type { Evaluation, Level } from "../evaluation.ts";
import type { Terrain } from "../options.ts";
import { interpolateTerrain } from "../terrain-grid.ts";
import { normalGravityAt } from "./gravity.ts";
import { heightAnomalySum } from "./radial.ts";

/** kg/m³ */
export const ROCK_DENSITY = 2670;
export const SEA_WATER_DENSITY = 1025;

/** T/γ, m. */
export async function heightAnomalyAt(evaluation: Evaluation, level: Level): Promise<Float64Array> {
  return (await evaluation.radial("T/γ", [heightAnomalySum(evaluation.settings)], level))[0];
}

/** H above the geoid, m: negative at sea, NaN where the terrain has no value. */
export function relief(evaluation: Evaluation): Promise<Float64Array> {
  const terrain = evaluation.options.terrain as Terrain;
  return evaluation.once("relief", async () => {
    if (typeof terrain === "string") {
      const geoid = terrain === "heights" ? await heightAnomalyAt(evaluation, "ellipsoid") : undefined;
      return evaluation.map("station", ({ index, height }) => height - (geoid?.[index] ?? 0));
    }
    // Such a series is the analysis of a map, whose latitudes are geodetic.
    if ("kind" in terrain) return evaluation.surface("terrain", terrain, "geodetic");
    return evaluation.map("ellipsoid", ({ longitude, latitude }) => interpolateTerrain(terrain, longitude, latitude));
  });
}

/** H of the ground or the sea's surface, and 0 in gaps. Stations that bring their heights may be below sea level. */
export function surfaceOverGeoid(evaluation: Evaluation): Promise<Float64Array> {
  const isOwn = typeof evaluation.options.terrain === "string";
  return evaluation.once("H", async () =>
    (await relief(evaluation)).map((height) => (isOwn || height > 0 ? height : 0)),
  );
}

/** h = H + T/γ of that surface. */
export function surfaceOverEllipsoid(evaluation: Evaluation): Promise<Float64Array> {
  return evaluation.once("h", async () => {
    const [overGeoid, anomaly] = [await surfaceOverGeoid(evaluation), await heightAnomalyAt(evaluation, "ellipsoid")];
    return overGeoid.map((height, i) => height + anomaly[i]);
  });
}

/** N = T/γ − 2πGρH²/γ: the series continued down misses the potential of the rock above the geoid. */
export function geoidHeight(evaluation: Evaluation): Promise<Float64Array> {
  return evaluation.once("N", async () => {
    const [overGeoid, anomaly] = [await surfaceOverGeoid(evaluation), await heightAnomalyAt(evaluation, "ellipsoid")];
    return normalGravityAt(evaluation, "ellipsoid").map(
      (gamma, i) => anomaly[i] - (2 * Math.PI * G * ROCK_DENSITY * Math.max(0, overGeoid[i]) ** 2) / (gamma * MGAL),
    );
  });
}
