/** ICGEM's functionals on the terrain and the geoid, and NGA's geoid. */
import { isGravityModel } from "../../data/harmonic-model.ts";
import { G, MGAL } from "../../geodesy/units.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Evaluation } from "../evaluation.ts";
import { type CompoundFunctional, compound } from "./functional.ts";
import { gravityAt, normalGravityAt } from "./gravity.ts";
import { DISTURBANCE_SUM, GROUPS, heightAnomalySum } from "./radial.ts";
import {
  geoidHeight,
  heightAnomalyAt,
  ROCK_DENSITY,
  relief,
  SEA_WATER_DENSITY,
  surfaceOverEllipsoid,
  surfaceOverGeoid,
} from "./terrain-levels.ts";

type Entry = Parameters<typeof compound>[0];

/** Blanks the stations that the terrain does not cover. */
function onTerrain({ compute, ...entry }: Entry): CompoundFunctional {
  return compound({
    needsTerrain: true,
    takesHeight: false,
    steps: 2,
    arrays: 12,
    ...entry,
    async compute(evaluation): Promise<Float64Array> {
      const [heights, values] = [await relief(evaluation), await compute(evaluation)];
      return values.map((value, i) => (Number.isNaN(heights[i]) ? NaN : value));
    },
  });
}

async function gravityMinusNormal(
  evaluation: Evaluation,
  level: Float64Array,
  normalLevel: Float64Array | "ellipsoid",
): Promise<Float64Array> {
  const normal = normalGravityAt(evaluation, normalLevel);
  return (await gravityAt(evaluation, level, "restored")).map((gravity, i) => gravity - normal[i]);
}

async function disturbanceAt(evaluation: Evaluation, heights: Promise<Float64Array>): Promise<Float64Array> {
  return gravityMinusNormal(evaluation, await heights, await heights);
}

async function classicalAnomaly(evaluation: Evaluation): Promise<Float64Array> {
  return gravityMinusNormal(evaluation, await geoidHeight(evaluation), "ellipsoid");
}

async function heightAnomaly(evaluation: Evaluation): Promise<Float64Array> {
  if (evaluation.options.terrain === "heights") return heightAnomalyAt(evaluation, "station");
  const [height, anomaly] = [await surfaceOverGeoid(evaluation), await heightAnomalyAt(evaluation, "ellipsoid")];
  const [disturbance] = await evaluation.radial("−∂T/∂r", [DISTURBANCE_SUM], "ellipsoid");
  return normalGravityAt(evaluation, "ellipsoid").map((gamma, i) => anomaly[i] - (height[i] * disturbance[i]) / gamma);
}

async function ngaGeoid(evaluation: Evaluation): Promise<Float64Array> {
  const { model } = evaluation.settings;
  const correction = isGravityModel(model) ? model.geoidCorrection : undefined;
  if (!correction)
    throw new InputError(
      `geoid_nga needs NGA's correction series, which ${model.name} does not have. Supply it, or use geoid.`,
    );
  const sum = {
    ...heightAnomalySum(evaluation.settings),
    degreeFactor: (degree: number): number => (degree === 0 ? 0 : 1),
  };
  const [anomaly] = await evaluation.radial("T/γ without degree 0", [sum], "ellipsoid");
  return (await evaluation.surface("NGA", correction, "geocentric")).map(
    (value, i) => anomaly[i] + value + correction.offset,
  );
}

const HEIGHT = { group: GROUPS.heights, unit: "m" };
const ANOMALY = { group: GROUPS.anomalies, unit: "mGal" };

export const TERRAIN_FUNCTIONALS = [
  onTerrain({
    ...HEIGHT,
    name: "height_anomaly",
    label: "Height anomaly on the terrain",
    formula: "T/γ + H (∂T/∂r)/γ",
    description:
      "The height anomaly, carried from the ellipsoid up to the terrain. At given ellipsoidal heights it is T/γ there.",
    compute: heightAnomaly,
  }),
  onTerrain({
    ...HEIGHT,
    name: "geoid",
    label: "Geoid",
    formula: "T/γ − 2πGρH²/γ",
    description: `The geoid's height, allowing for rock of ${ROCK_DENSITY} kg/m³ above it.`,
    steps: 1,
    compute: geoidHeight,
  }),
  compound({
    ...HEIGHT,
    name: "geoid_nga",
    label: "Geoid, as NGA's",
    formula: "T/γ without degree 0 + correction series + offset",
    description: "The geoid of NGA's grids, from the model's own series for the step from height anomaly to geoid.",
    takesHeight: false,
    steps: 2,
    compute: ngaGeoid,
  }),
  onTerrain({
    ...HEIGHT,
    name: "h_topo_over_geoid",
    label: "Terrain over the geoid",
    formula: "H",
    description: "The terrain's height; at sea, that of the sea floor.",
    compute: relief,
  }),
  onTerrain({
    ...HEIGHT,
    name: "h_topo_over_ell",
    label: "Terrain over the ellipsoid",
    formula: "H + T/γ",
    description: "The terrain's height above the ellipsoid; at sea, that of the sea floor.",
    steps: 1,
    async compute(evaluation): Promise<Float64Array> {
      const anomaly = await heightAnomalyAt(evaluation, "ellipsoid");
      return (await relief(evaluation)).map((height, i) => height + anomaly[i]);
    },
  }),
  onTerrain({
    ...ANOMALY,
    name: "gravity_disturbance",
    label: "Disturbance on the terrain",
    formula: "g(h) − γ(h)",
    description: "Gravity minus normal gravity, both on the ground or the sea's surface.",
    compute: (evaluation) => disturbanceAt(evaluation, surfaceOverEllipsoid(evaluation)),
  }),
  onTerrain({
    ...ANOMALY,
    name: "gravity_disturbance_geoid",
    label: "Disturbance on the geoid",
    formula: "g(N) − γ(N)",
    description: "Gravity continued down to the geoid, minus normal gravity there.",
    compute: (evaluation) => disturbanceAt(evaluation, geoidHeight(evaluation)),
  }),
  onTerrain({
    ...ANOMALY,
    name: "gravity_anomaly",
    label: "Molodensky anomaly",
    formula: "g(h) − γ(h − ζ)",
    description: "Gravity on the ground or the sea's surface, minus normal gravity on the telluroid.",
    steps: 3,
    async compute(evaluation): Promise<Float64Array> {
      const heights = await surfaceOverEllipsoid(evaluation);
      const telluroid = (await heightAnomalyAt(evaluation, heights)).map((anomaly, i) => heights[i] - anomaly);
      return gravityMinusNormal(evaluation, heights, telluroid);
    },
  }),
  onTerrain({
    ...ANOMALY,
    name: "gravity_anomaly_cl",
    label: "Classical anomaly",
    formula: "g(N) − γ(0)",
    description: "Gravity continued down to the geoid, minus normal gravity on the ellipsoid.",
    compute: classicalAnomaly,
  }),
  onTerrain({
    ...ANOMALY,
    name: "gravity_anomaly_bg",
    label: "Simple Bouguer anomaly",
    formula: "g(N) − γ(0) − 2πGρH",
    description: `The classical anomaly less a plate of ${ROCK_DENSITY} kg/m³; below sea level, of that less ${SEA_WATER_DENSITY} kg/m³.`,
    async compute(evaluation): Promise<Float64Array> {
      const heights = await relief(evaluation);
      const plate = (height: number): number =>
        (2 * Math.PI * G * (ROCK_DENSITY - (height < 0 ? SEA_WATER_DENSITY : 0)) * height) / MGAL;
      return (await classicalAnomaly(evaluation)).map((anomaly, i) => anomaly - plate(heights[i]));
    },
  }),
  onTerrain({
    name: "gravity_earth",
    label: "Gravity on the terrain",
    group: GROUPS.gravity,
    unit: "mGal",
    formula: "g(h)",
    description: "The size of gravity on the ground or the sea's surface.",
    signed: false,
    compute: async (evaluation) => gravityAt(evaluation, await surfaceOverEllipsoid(evaluation), "whole"),
  }),
];
