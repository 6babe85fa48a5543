/** The Bouguer correction: rock above sea level is removed, and the sea is filled with rock. */
import { G, MGAL } from "../../geodesy/units.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Task } from "../../numerics/task.ts";
import { describeRange, rangeOf, rounded } from "../figures.ts";
import { pacer } from "../pace.ts";
import { degreesOf, isLocated, type StepContext, type StepResult, type TerrainGrid } from "../step-context.ts";
import type { BouguerStep } from "../steps.ts";
import type { Survey } from "../survey.ts";
import { heightsAbove } from "./heights.ts";
import { type Site, terrainEffect } from "./terrain-effect.ts";
import { type TerrainView, terrainViews } from "./terrain-view.ts";

/** m. A station this close to sea level may be afloat, and one farther below it is on dry land. */
const SEA_LEVEL_BAND = 2;
/** m. Beyond it a grid holds no heights of the Earth in metres. */
const LARGEST_RELIEF = 12_000;

/** What may be amiss at a station, as the end of a sentence that begins with how many there are. */
const NOTES = {
  outside: "lie outside the terrain grid or in its gaps, and have no result.",
  cut: "have gaps or the grid's edge within the radius. There the terrain is taken as level with the ground at the station.",
  dry: "lie below sea level, and are taken as on dry land, with no water around them.",
  offshore:
    "are above sea level where the terrain grid has sea, and are taken as on the shore. If they are afloat or in the air, say so.",
  buried: "lie under the terrain, though they are said to be in the air or afloat. They are taken as on the ground.",
  adrift:
    "are further above or below the terrain grid than its cells can explain, and it is bent to meet them. If they are in the air, say so; else check the heights' unit and the coordinate system.",
  unsettled: "did not reach the tolerance, for the terrain is too rough.",
};
type Note = (name: keyof typeof NOTES) => void;

interface Correction {
  /** mGal */
  readonly effect: Float64Array;
  readonly conventions: Record<string, string>;
}

/** The ground under a station, and what fills the terrain below sea level. */
function standing(height: number, terrain: number, step: BouguerStep, note: Note): Omit<Site, "view"> {
  const { placement, density, waterDensity } = step;
  const isAtSeaLevel = Math.abs(height) <= SEA_LEVEL_BAND;
  const isAbove = placement === "above" || (placement === "auto" && isAtSeaLevel && terrain < 0);
  const ground = isAbove ? Math.min(height, terrain) : height;
  const isDry = !isAbove && height < -SEA_LEVEL_BAND;
  if (isDry) note("dry");
  if (isAbove && terrain > height + SEA_LEVEL_BAND) note("buried");
  if (placement === "auto" && height > SEA_LEVEL_BAND && terrain < 0) note("offshore");
  return { height, ground, landDensity: density, seaDeficit: isDry ? density : density - waterDensity };
}

interface OpenTerrain {
  readonly name: string;
  readonly viewFrom: (station: number) => TerrainView;
}

function openTerrain(terrain: TerrainGrid, survey: Survey, radius: number, context: StepContext): OpenTerrain {
  const { name, grid, isGeographic } = terrain;
  const [lowest, highest] = rangeOf(grid.values);
  if (Math.max(-lowest, highest) > LARGEST_RELIEF) {
    throw new InputError(
      `${name} runs from ${lowest} to ${highest}, which are no heights in metres. Check its unit and its mark for gaps.`,
    );
  }
  const degrees = isGeographic ? degreesOf(survey, context, `${name}, a grid in degrees,`) : undefined;
  const [x, y] = degrees ? [degrees.longitudes, degrees.latitudes] : [survey.stations.x, survey.stations.y];
  const viewFrom = terrainViews(terrain, x, y, radius);
  if (survey.values.every((_, station) => Number.isNaN(viewFrom(station).height))) {
    const unit = isGeographic ? "degrees" : "m";
    throw new InputError(
      `${name} covers none of the stations, which lie at ${describeRange(x, unit)} east and ${describeRange(y, unit)} north. Check its place and the coordinate system.`,
    );
  }
  return { name, viewFrom };
}

function slab(heights: Float64Array, step: BouguerStep, note: Note, terrain?: OpenTerrain): Correction {
  const effect = heights.map((height, station) => {
    const { ground, landDensity, seaDeficit } = standing(
      height,
      terrain?.viewFrom(station).height ?? height,
      step,
      note,
    );
    if (Number.isNaN(ground)) note("outside");
    return (2 * Math.PI * G * (ground > 0 ? landDensity : seaDeficit) * ground) / MGAL;
  });
  const source = terrain ? `; the ground under stations that are not on it is from ${terrain.name}` : "";
  return { effect, conventions: { terrain: `an endless flat slab from sea level to the ground${source}` } };
}

/** No slope within a cell explains more than a few cells, nor any relief more than a high mountain. */
function isAdrift(bend: number, { cellSize }: TerrainView): boolean {
  return Math.abs(bend) > Math.min(3000, Math.max(30, 2 * cellSize));
}

async function fullTerrain(
  heights: Float64Array,
  values: Float64Array,
  step: BouguerStep,
  note: Note,
  { name, viewFrom }: OpenTerrain,
  task: Task,
): Promise<Correction> {
  const { radius, tolerance, curvature } = step;
  const [effect, ofCurvature, bends] = [0, 1, 2].map(() => new Float64Array(heights.length).fill(Number.NaN));
  const pace = pacer(task);
  for (const [station, height] of heights.entries()) {
    await pace(station / heights.length);
    if (Number.isNaN(values[station])) continue;
    const view = viewFrom(station);
    if (Number.isNaN(view.height)) {
      note("outside");
      continue;
    }
    const site = { view, ...standing(height, view.height, step, note) };
    const { flat, spherical, isCut, isUnsettled } = terrainEffect(site, radius, tolerance);
    if (isCut) note("cut");
    if (isUnsettled) note("unsettled");
    // Below sea level normal gravity was continued down through air, but the reference has rock there.
    const throughRock = (4 * Math.PI * G * step.density * Math.min(height, 0)) / MGAL;
    effect[station] = (curvature ? spherical : flat) + throughRock;
    ofCurvature[station] = spherical - flat;
    bends[station] = site.ground - view.height;
    if (isAdrift(bends[station], view)) note("adrift");
  }
  const size = describeRange(ofCurvature, "mGal");
  const under = bends.filter((bend) => bend < 0).length;
  return {
    effect,
    conventions: {
      terrain: `${name}, within ${rounded(radius / 1000, 6)} km of each station, in zones refined to ${tolerance} mGal`,
      curvature: curvature
        ? `included; it adds ${size} to the terrain effect`
        : `left out; it would add ${size} to the terrain effect`,
      "terrain at the stations": `bent by ${describeRange(bends, "m")} to pass through those on the ground, of which ${under} lay under it`,
    },
  };
}

export async function reduceToBouguer(
  survey: Survey,
  step: BouguerStep,
  context: StepContext,
  task: Task,
): Promise<StepResult> {
  const { heights, datum, description, warnings } = await heightsAbove("sea_level", survey, step, context, {
    signal: task.signal,
  });
  const counts = new Map<keyof typeof NOTES, number>();
  const note: Note = (name) => counts.set(name, (counts.get(name) ?? 0) + 1);
  const open = async (): Promise<OpenTerrain> =>
    openTerrain(await context.terrain(step.terrain), survey, step.radius, context);

  const mayBeAfloat =
    step.placement === "auto" &&
    (step.terrain !== undefined || isLocated(survey, context)) &&
    heights.some((height) => Math.abs(height) <= SEA_LEVEL_BAND);
  const { effect, conventions } =
    step.method === "terrain"
      ? await fullTerrain(heights, survey.values, step, note, await open(), task)
      : slab(heights, step, note, mayBeAfloat || step.placement === "above" ? await open() : undefined);
  return {
    survey: { ...survey, heightDatum: datum, values: survey.values.map((value, i) => value - effect[i]) },
    label: "Bouguer disturbance",
    parts: [{ name: "terrain_effect", unit: "mGal", values: effect }],
    conventions: {
      bouguer_disturbance: `the disturbance minus the attraction of rock of ${step.density} kg/m³ above sea level, and of water of ${step.waterDensity} kg/m³ in place of rock below it, in mGal`,
      "heights for the terrain": description,
      ...conventions,
    },
    warnings: [
      ...warnings,
      ...[...counts].map(([name, count]) => `${count} of ${heights.length} stations ${NOTES[name]}`),
    ],
  };
}
