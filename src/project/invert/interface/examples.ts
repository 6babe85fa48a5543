import type { Example } from "../../examples.ts";
import type { Edit } from "../../project.ts";
import { EXERCISES, surveyed } from "../../study/examples.ts";
import { studyNodes } from "../../study/frame.ts";
import { createLayers } from "../../study/layers.ts";
import { valueAt } from "../../study/section.ts";
import { studyOnEarth } from "../../study/spherical-data.ts";
import { createSphericalStudy, type Study } from "../../study/study.ts";
import { setFit } from "./settings.ts";

type Prepare = NonNullable<Example["prepare"]>;

/** At the centres of cells: on the shoulder, on the slope and near the deepest place. */
const WELLS = [
  { x: 6500, y: 22_500 },
  { x: 18_500, y: 9500 },
  { x: 24_500, y: 17_500 },
];

/** The survey has a regional offset, which only the wells can tell from the basin's depth. */
export const basinWithWells: Prepare = async (bench, task) => {
  const { plan, truth, start } = EXERCISES.basin();
  const exercise = { plan, truth: { ...truth, offset: 6 }, start: { ...start, offset: undefined } };
  const withSurvey = await surveyed(exercise)(bench, task);
  const [{ id, bottom }] = truth.layers;
  const floor = Float64Array.from(bottom.painted ?? []);
  const controls = WELLS.map((well) => ({ ...well, height: Math.round(valueAt(studyNodes(truth), floor, well)) }));
  return (project) => setFit({ layer: id, side: "bottom", controls })(withSurvey(project));
};

/**
 * The central Andes from the trench to the foreland. The Moho's reference depth and contrast are the presets', 35 km
 * and 400 kg/m³. The offset is 0: a column with that crust, and no relief, is the normal Earth.
 */
export function andeanStudy(): Study {
  const study = createSphericalStudy(
    { west: -78, east: -58, south: -32, north: -12 },
    createLayers(["terrain", "water", "moho"]),
    20,
  );
  return { ...study, offset: 0 };
}

export const andeanMoho: Prepare = async (): Promise<Edit> => studyOnEarth(andeanStudy());
