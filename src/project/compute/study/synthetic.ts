/** Made-up surveys for the examples. The same input always gives the same file. */
import { randomLcg, randomNormal, range } from "d3";
import type { Region } from "../../../data/grid.ts";
import { type Points, pickStations } from "../../../data/stations.ts";
import type { ExtraColumn, Frame } from "../../../formats/format.ts";
import { synthesize } from "../../../harmonics/synthesize.ts";
import { interpolateTerrain } from "../../../harmonics/terrain-grid.ts";
import type { Task } from "../../../numerics/task.ts";
import { BUILT_IN_EARTH } from "../../built-in.ts";
import type { StationsEntry } from "../../entry-types.ts";
import { EMPTY_PROJECT } from "../../project.ts";
import { surveyOf } from "../../study/guess-survey.ts";
import { type StudyRequest, studyRequest } from "../../study/request.ts";
import type { Study } from "../../study/study.ts";
import { holdData } from "../open-job.ts";
import type { Session } from "../session.ts";
import { builtInTopography } from "../terrain.ts";
import { modelOf } from "./ambient.ts";
import { solveStudy } from "./solve.ts";

export interface SurveyPlan {
  readonly name: string;
  /** Of the values, with their unit. */
  readonly column: string;
  readonly columns: number;
  readonly rows: number;
  /** The share of their spacing by which stations stray from a lattice. */
  readonly scatter: number;
  /** The standard deviation of the noise that is added. */
  readonly noise: number;
}

function lattice(
  { west, east, south, north }: Region,
  { columns, rows, scatter }: SurveyPlan,
  digits: number,
): { x: number[]; y: number[] } {
  const random = randomLcg(0.42);
  const place = (from: number, to: number, index: number, count: number): number =>
    Number((from + ((to - from) * (index + 0.5 + scatter * (random() - 0.5))) / count).toFixed(digits));
  const stations = range(columns * rows);
  return {
    x: stations.map((station) => place(west, east, station % columns, columns)),
    y: stations.map((station) => place(south, north, Math.floor(station / columns), rows)),
  };
}

function holdStations(
  session: Session,
  plan: SurveyPlan,
  frame: Frame,
  { x, y, z }: Points,
  values?: Float64Array,
): StationsEntry {
  const noise = randomNormal.source(randomLcg(0.17))(0, plan.noise);
  const extra: ExtraColumn[] | undefined = values && [
    { label: plan.column, cells: Array.from(values, (value) => (value + noise()).toFixed(3)) },
    { label: "error", cells: Array.from(values, () => String(plan.noise)) },
  ];
  const points = { x: Float64Array.from(x), y: Float64Array.from(y), z: Float64Array.from(z) };
  const origin = { name: plan.name, format: "synthetic survey", warnings: [] };
  return holdData(session, {
    kind: "points",
    ...origin,
    frame,
    points,
    extra,
    heightLabel: "height_sea_level_m",
    isAboveSeaLevel: true,
  }) as StationsEntry;
}

/** The field of a local study's sources plus its offset, at its height. */
export async function surveyOfSources(
  session: Session,
  { plan, truth }: { plan: SurveyPlan; truth: Study },
  task: Task,
): Promise<StationsEntry> {
  const { x, y } = lattice(truth.region, plan, 0);
  const points = { x, y, z: x.map(() => truth.height) };
  const bare = holdStations(session, plan, "local", points);
  try {
    const request = studyRequest({
      ...EMPTY_PROJECT,
      data: [bare],
      study: { ...truth, observed: surveyOf(bare) },
    }) as StudyRequest;
    const { computed } = await solveStudy(session, { ...request, exact: true }, task);
    return holdStations(session, plan, "local", points, computed);
  } finally {
    await session.release(bare.id);
  }
}

/** The built-in Earth's absolute gravity on the built-in topography, on land. */
export async function surveyOfEarth(
  session: Session,
  { plan, region }: { plan: SurveyPlan; region: Region },
  task: Task,
): Promise<StationsEntry> {
  const [topography, model] = [
    await builtInTopography(session),
    await modelOf(session, { models: [] }, BUILT_IN_EARTH.id),
  ];
  const { x, y } = lattice(region, plan, 4);
  const z = x.map((lon, station) => Math.round(interpolateTerrain(topography, lon, y[station])));
  const points = pickStations(
    { x, y, z },
    range(z.length).filter((station) => z[station] > 0),
  );
  const options = { functionals: ["gravity_earth"], terrain: "heights_over_geoid", ...task } as const;
  const { fields } = await session.withEngine((engine) => synthesize(engine.exact, model, points, options));
  return holdStations(session, plan, "geographic", points, fields[0].values);
}
