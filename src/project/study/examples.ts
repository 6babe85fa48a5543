/** Studies to learn on: a true model, from which noisy stations are made, and a wrong one to start from. */
import type { Shape } from "../../data/shapes.ts";
import type { SurveyPlan } from "../compute/study/synthetic.ts";
import type { StationsEntry } from "../entry-types.ts";
import type { Example } from "../examples.ts";
import { mapNodes, WHOLE_GLOBE } from "../geography.ts";
import type { Edit } from "../project.ts";
import { type BodySpec, createBody } from "./bodies.ts";
import { studyNodes } from "./frame.ts";
import { studyOfData } from "./from-data.ts";
import { surveyOf } from "./guess-survey.ts";
import { createLayer, createLayers, flat } from "./layers.ts";
import { studyOnEarth } from "./spherical-data.ts";
import { createLocalStudy, createSphericalStudy, type Study } from "./study.ts";

export interface Exercise {
  readonly plan: SurveyPlan;
  readonly truth: Study;
  readonly start: Study;
}

export function bodies(...described: (Partial<BodySpec> & { shape: Shape })[]): BodySpec[] {
  const made: BodySpec[] = [];
  for (const body of described) made.push({ ...createBody(body.shape, made), susceptibility: 0, ...body });
  return made;
}

/** A half-graben, deepest against its eastern fault. */
function basin(): Exercise {
  const area = { ...createLocalStudy({ west: 0, east: 45_000, south: 0, north: 30_000 }), cellSize: 1000, height: 1 };
  const fill = { ...createLayer("compacting", []), name: "Basin fill", top: flat(0), bottom: flat(-500) };
  const depths = mapNodes(studyNodes(area), (x, y) => {
    const across = (x - 27_000) / (x < 27_000 ? 10_500 : 4500);
    return 300 + 3700 * Math.exp(-(across ** 2) - ((y - 15_000) / 13_000) ** 4);
  });
  const bottom = { ...flat(0), painted: Float32Array.from(depths, (depth) => -depth) };
  return {
    plan: { name: "Basin gravity", column: "bouguer_anomaly_mgal", columns: 27, rows: 18, scatter: 0.9, noise: 0.2 },
    truth: { ...area, layers: [{ ...fill, bottom }] },
    start: { ...area, layers: [fill], offset: 0 },
  };
}

/** Light salt under a dense cap rock. */
function saltDome(): Exercise {
  const area = { ...createLocalStudy({ west: 0, east: 20_000, south: 0, north: 16_000 }), height: 1 };
  const oval = (x: number, z: number, radius: number, half: number): Shape => ({
    ...{ kind: "ellipsoid", azimuth: 0, plunge: 0 },
    ...{ centre: [x, 8000, z], semiAxes: [radius, radius, half] },
  });
  const dome = (x: number, salt: number, cap: number): BodySpec[] =>
    bodies(
      { name: "Cap rock", colour: "#b08d57", shape: oval(11_000, -350, 1100, 120), density: cap },
      { name: "Salt", colour: "#d98cb3", shape: oval(x, -2700, 2000, 2200), density: salt },
    );
  return {
    plan: {
      name: "Salt dome gravity",
      column: "bouguer_anomaly_mgal",
      columns: 40,
      rows: 32,
      scatter: 0.8,
      noise: 0.04,
    },
    truth: { ...area, bodies: dome(11_000, -220, 400), offset: 12 },
    start: { ...area, bodies: dome(8000, -120, 100) },
  };
}

/** Magnetised in a reversed field, and flown along east–west lines. */
function dike(): Exercise {
  const area: Study = {
    ...createLocalStudy({ west: 0, east: 4000, south: 0, north: 3000 }),
    ...{ height: 60, field: "total_field" },
    ambient: { kind: "typed", intensity: 51_000, inclination: 65, declination: 5 },
  };
  const shape: Shape = {
    kind: "dike",
    centre: [2000, 1500],
    top: -60,
    bottom: -900,
    width: 80,
    length: 2000,
    strike: 20,
    dip: 70,
  };
  const induced = { name: "Dike", shape, susceptibility: 0.02 };
  return {
    plan: { name: "Dike magnetics", column: "total_field_anomaly_nt", columns: 160, rows: 31, scatter: 0, noise: 2 },
    truth: { ...area, bodies: bodies({ ...induced, remanence: { intensity: 4, inclination: -50, declination: 160 } }) },
    start: { ...area, bodies: bodies(induced) },
  };
}

/** The section runs from the Indian Ocean over Tibet. From degree 10, as longer waves are the mantle's. */
function airyEarth(): Study {
  const study = createSphericalStudy(WHOLE_GLOBE, createLayers(["terrain", "water", "airy"]));
  return { ...study, minDegree: 10, section: { start: { x: 60, y: -25 }, end: { x: 110, y: 60 } } };
}

export const EXERCISES = { basin, saltDome, dike };

export function withStudy(entry: StationsEntry, study: Study): Edit {
  return (project) => ({ ...project, data: [...project.data.filter(({ id }) => id !== entry.id), entry], study });
}

/** The exercise's start, observing a survey of its truth. */
export function surveyed({ plan, truth, start }: Exercise): NonNullable<Example["prepare"]> {
  return async ({ compute }, task) => {
    const entry = await compute.run("surveyOfSources", { plan, truth }, task);
    return withStudy(entry, { ...start, observed: surveyOf(entry) });
  };
}

function exercise(title: string, hint: string, make: () => Exercise): Example {
  return { title, hint, workspace: "model", prepare: (bench, task) => surveyed(make())(bench, task) };
}

export const STUDY_EXAMPLES: readonly Example[] = [
  {
    title: "A global Airy crust",
    hint: "Mountains float on roots, so their field nearly cancels. Untick the Airy Moho to see the load alone, or paint it where the residual is large.",
    workspace: "model",
    open: (project) => studyOnEarth(airyEarth())(project),
  },
  exercise(
    "A sedimentary basin",
    "The fill is lightest at the top, and compacts with depth. In the section, drag its bottom down under the gravity low, to about 4 km.",
    basin,
  ),
  exercise(
    "A salt dome",
    "Drag the salt east until it lies under its cap rock, then fit both densities. The stations were made with −220 and 400 kg/m³.",
    saltDome,
  ),
  exercise(
    "A remanent dike",
    "Induced magnetisation gives a high where the survey shows a low. Fit the dike with its remanence free, and see that point upward.",
    dike,
  ),
  {
    title: "The Alps from raw gravity",
    hint: "These stations read absolute gravity. Add the steps Gravity disturbance and Bouguer correction, then a layer Airy Moho to explain the low.",
    workspace: "model",
    async prepare({ compute }, task): Promise<Edit> {
      const plan = { name: "Alpine gravity", column: "gravity_mgal", columns: 40, rows: 30, scatter: 0.9, noise: 0.5 };
      const region = { west: 6, east: 14, south: 44.5, north: 48.5 };
      const entry = await compute.run("surveyOfEarth", { plan, region }, task);
      return withStudy(entry, await studyOfData(entry));
    },
  },
];
