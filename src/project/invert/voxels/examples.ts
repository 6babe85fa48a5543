/** Noisy surveys over known bodies, which stay in the study unticked, to compare the result with. */
import type { Shape } from "../../../data/shapes.ts";
import type { SurveyPlan } from "../../compute/study/synthetic.ts";
import type { Example } from "../../examples.ts";
import { bodies, withStudy } from "../../study/examples.ts";
import { surveyOf } from "../../study/guess-survey.ts";
import { createLocalStudy, type Study } from "../../study/study.ts";
import { changeInversion } from "../inversion.ts";
import type { VoxelChoices } from "./choices.ts";

type Prepare = NonNullable<Example["prepare"]>;

function example(plan: SurveyPlan, truth: Study, voxels: VoxelChoices): Prepare {
  return async ({ compute }, task) => {
    const entry = await compute.run("surveyOfSources", { plan, truth }, task);
    const known = truth.bodies.map((body) => ({ ...body, visible: false }));
    const study = { ...truth, bodies: known, observed: surveyOf(entry), offset: 0 };
    return (project) => changeInversion({ voxels })(withStudy(entry, study)(project));
  };
}

const AREA = createLocalStudy({ west: 0, east: 1920, south: 0, north: 1200 });
const box = (west: number, east: number, south: number, north: number, bottom: number, top: number): Shape => ({
  ...{ kind: "box", west, east, south, north, bottom, top },
});

/** After the model of Hogue (2020). */
export const twoOreBodies = example(
  { name: "Ore gravity", column: "bouguer_anomaly_mgal", columns: 32, rows: 20, scatter: 0, noise: 0.06 },
  {
    ...{ ...AREA, height: 1 },
    bodies: bodies(
      { name: "Shallow ore", shape: box(400, 720, 500, 900, -200, -50), density: 1000 },
      { name: "Deep ore", shape: box(1200, 1520, 420, 820, -300, -100), density: 1000 },
    ),
  },
  { depth: 400, padding: 2, solver: "rsvd", rank: 80, sensorHeight: 1, densityBounds: [0, 1000] },
);

export const magneticDike = example(
  { name: "Dike magnetics", column: "total_field_anomaly_nt", columns: 32, rows: 20, scatter: 0, noise: 6 },
  {
    ...{ ...AREA, height: 40, field: "total_field" },
    ambient: { kind: "typed", intensity: 50_000, inclination: 60, declination: 10 },
    bodies: bodies(
      {
        name: "Dike",
        shape: {
          kind: "dike",
          centre: [650, 700],
          top: -50,
          bottom: -350,
          width: 150,
          length: 700,
          strike: 10,
          dip: 60,
        },
        susceptibility: 0.05,
      },
      { name: "Plug", shape: box(1350, 1600, 550, 800, -300, -80), susceptibility: 0.05 },
    ),
  },
  { depth: 400, padding: 2, rank: 80, depthExponent: 1, sensorHeight: 40, susceptibilityBounds: [0, 0.05] },
);
