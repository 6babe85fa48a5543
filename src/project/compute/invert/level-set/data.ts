/** One component of the study's observations, or all three. */
import { pickStations } from "../../../../data/stations.ts";
import type { Bounds, GravityComponent, LevelSetProblem } from "../../../../inversion/level-set/problem.ts";
import { isOneSided, usualBox } from "../../../../inversion/level-set/usual-box.ts";
import { InputError } from "../../../../numerics/errors.ts";
import { subtask, type Task } from "../../../../numerics/task.ts";
import type { LevelSetRequest } from "../../../invert/level-set/method.ts";
import type { StationPoints } from "../../../study/results.ts";
import type { Session } from "../../session.ts";
import { scatteredMapper } from "../../study/mapper.ts";
import type { FittedData } from "../prepared.ts";
import { type StudyData, studyData } from "../study-data.ts";

type Weighted = StudyData["data"];

const FEWEST_MAPPED = 9;

/** Maps only some of the stations. */
async function mapperOf({ stations, frame }: FittedData, shown: readonly number[]): Promise<FittedData["mapper"]> {
  const { nodes, toMap } = await scatteredMapper(pickStations(stations, shown), undefined, frame);
  return { nodes, toMap: (values) => toMap(Float64Array.from(shown, (station) => values[station])) };
}

/** At the stations that have all three. */
async function joinComponents(parts: readonly StudyData[], components: readonly string[]): Promise<Weighted> {
  const places = parts.map(({ kept }) => new Map(Array.from(kept, (station, index) => [station, index])));
  const common = [...places[0].keys()].filter((station) => places.every((place) => place.has(station)));
  if (common.length === 0) throw new InputError("No station has all three components. Untick Whole vector.");
  const indices = places.map((place) => common.map((station) => place.get(station) as number));
  const joined = (key: "values" | "errors"): Float64Array =>
    Float64Array.from(parts.flatMap(({ data }, part) => indices[part].map((index) => data[key][index])));
  const data = {
    ...parts[parts.length - 1].data,
    ...{ components, label: "Gravity vector", values: joined("values"), errors: joined("errors") },
    stations: pickStations(parts[0].data.stations, indices[0]) as StationPoints,
    warnings: parts.flatMap(({ data }) => data.warnings),
  };
  const origins = (key: string): string => [...new Set(parts.map(({ data }) => data.conventions[key]))].join("; ");
  const conventions = { ...data.conventions, survey: origins("survey"), errors: origins("errors") };
  return { ...data, conventions, mapper: await mapperOf(data, [...common.keys()]) };
}

export async function levelSetData(
  session: Session,
  request: LevelSetRequest,
  task: Task,
): Promise<{ data: FittedData; problem: LevelSetProblem; box: Bounds }> {
  const parts: StudyData[] = [];
  for (const one of request.data)
    parts.push(await studyData(session, one, subtask(task, parts.length, request.data.length)));
  const components = request.data.map(({ study }) => study.terms.field as GravityComponent);
  const data = parts.length > 1 ? await joinComponents(parts, components) : parts[0].data;
  const { stations, values: observed, errors } = data;
  const problem = { stations, components, observed, errors };
  const box = request.box ?? usualBox(stations, parts[0].model.observation.surface);
  const above = [...stations.z.keys()].filter((station) => stations.z[station] >= box.top);
  if (isOneSided(stations, box) || above.length < FEWEST_MAPPED) return { data, problem, box };
  // On a map, the stations beside and under the box would hide those above it.
  const conventions = { ...data.conventions, maps: "of the stations above the box" };
  return { data: { ...data, conventions, mapper: await mapperOf(data, above) }, problem, box };
}
