import type { Task } from "../numerics/task.ts";
import { BUILT_IN_EARTH, BUILT_IN_MAGNETIC, type BuiltInModel } from "./built-in.ts";
import type { Place } from "./geography.ts";
import { INVERSION_EXAMPLES } from "./invert/examples.ts";
import { type Edit, EMPTY_PROJECT, type FieldSettings } from "./project.ts";
import { BODY_EXAMPLE } from "./shape/example.ts";
import { STUDY_EXAMPLES } from "./study/examples.ts";
import { createLayers } from "./study/layers.ts";
import { studyOnEarth } from "./study/spherical-data.ts";
import { createStudy } from "./study/study.ts";
import type { Workbench } from "./workbench.ts";

export interface Example {
  readonly title: string;
  /** What to try first. */
  readonly hint: string;
  /** The workspace that shows it. */
  readonly workspace: string;
  /** Read before it opens. */
  readonly needs?: BuiltInModel;
  /** Where the globe turns to. */
  readonly place?: Place;
  readonly showsContours?: boolean;
  readonly open?: Edit;
  /** In place of `open`, where data have to be made first. */
  prepare?(bench: Pick<Workbench, "compute">, task?: Task): Promise<Edit>;
}

/** Nothing of the settings before is left to change the picture. */
function showField({ id }: BuiltInModel, settings: Partial<FieldSettings>): Edit {
  return (project) => ({
    ...project,
    activeModel: id,
    shownData: undefined,
    field: { ...EMPTY_PROJECT.field, ...settings },
  });
}

export const EXAMPLES: readonly Example[] = [
  {
    title: "The Indian Ocean geoid low",
    hint: "South of Sri Lanka the sea lies 106 m under the ellipsoid. Set From degree to 10 to see how much of that is long waves.",
    workspace: "field",
    place: { lon: 78.8, lat: 4.7 },
    showsContours: true,
    open: showField(BUILT_IN_EARTH, { functional: "height_anomaly_ell" }),
  },
  {
    title: "Gradients at satellite height",
    hint: "The vertical gradient at 255 km, where GOCE flew. Lower the height to sharpen it, or try the tensor's other components.",
    workspace: "field",
    place: { lon: -68, lat: -12 },
    open: showField(BUILT_IN_EARTH, { functional: "g_zz", height: 255e3 }),
  },
  {
    title: "A Bouguer map of the world",
    hint: "With the relief taken off, the roots of Tibet and the Andes show. Set Reduction to Isostatic to take those off too.",
    workspace: "field",
    place: { lon: 85, lat: 25 },
    open: showField(BUILT_IN_EARTH, {
      functional: "gravity_disturbance_sa",
      minDegree: 2,
      reduction: { kind: "bouguer" },
    }),
  },
  {
    title: "The World Magnetic Model",
    hint: "Inclination is the dip of the field under the horizon. Move the date to watch it drift, or choose Declination.",
    workspace: "field",
    needs: BUILT_IN_MAGNETIC,
    place: { lon: -35, lat: 0 },
    showsContours: true,
    open: showField(BUILT_IN_MAGNETIC, { functional: "inclination" }),
  },
  {
    title: "Central Andes: find the crustal root",
    hint: "Drag the Moho down under the mountains and up under the ocean, and watch the residual fade.",
    workspace: "model",
    open: (project) => {
      const region = { west: -75, east: -61, south: -28, north: -18 };
      return studyOnEarth(createStudy(region, createLayers(["terrain", "water", "moho"])))(project);
    },
  },
  ...STUDY_EXAMPLES,
  BODY_EXAMPLE,
  ...INVERSION_EXAMPLES,
];
