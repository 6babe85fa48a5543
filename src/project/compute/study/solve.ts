import { range } from "d3";
import { isLevelGrid, type Points, pickStations } from "../../../data/stations.ts";
import type { Task } from "../../../numerics/task.ts";
import { compareFields } from "../../study/misfit.ts";
import type { StudyRequest } from "../../study/request.ts";
import type { Solution } from "../../study/results.ts";
import type { Session } from "../session.ts";
import { type Mapper, scatteredMapper } from "./mapper.ts";
import { Memory } from "./memory.ts";
import { asObserved, combine, prepareStudy, type StudyModel, sumParts } from "./model.ts";
import { notesOf } from "./notes.ts";
import { isKnown } from "./part-field.ts";

/** A preview takes every fourth station, or fewer so as to stay under this many. */
const PREVIEW_STATIONS = 5000;

type Untimed = Omit<Solution, "timing">;

export async function solveWhole(model: StudyModel, task: Task): Promise<Untimed> {
  const { observation, request, mapper } = model;
  const field = await sumParts(model.parts, model, task);
  const values = await asObserved(combine(field.components, model), model, task);
  const { observed: _, ...misfit } = compareFields(
    observation.values,
    values,
    request.offset,
    observation.errors,
    model.areas,
  );
  const maps = { computed: mapper.toMap(misfit.computed), residual: mapper.toMap(misfit.residual) };
  return {
    ...misfit,
    ...notesOf(model, field),
    maps,
    buried: field.buried,
    singular: field.singular,
    errorEstimate: field.errorEstimate,
    isPreview: false,
  };
}

const samples = new Memory<{ indices: number[]; stations: Points; mapper: Mapper }>(1);

/** At a share of the stations, evenly through the table. */
async function solveSample(model: StudyModel, task: Task): Promise<Untimed> {
  const { observation, request, frame } = model;
  const { values, errors, map } = observation;
  const { indices, stations, mapper } = await samples.recall(model.stations, map.nodes, async () => {
    const indices = range(0, values.length, Math.max(4, Math.ceil(values.length / PREVIEW_STATIONS)));
    const stations = pickStations(model.stations, indices);
    return { indices, stations, mapper: await scatteredMapper(stations, map.nodes, frame) };
  });
  const field = await sumParts(model.parts, { ...model, stations }, task);
  const sampled = combine(field.components, model);
  const spread = values.map(() => Number.NaN);
  for (const [index, station] of indices.entries()) spread[station] = sampled[index];
  const { observed: _, ...misfit } = compareFields(values, spread, request.offset, errors, model.areas);
  const computed = mapper
    .toMap(sampled)
    .map((value, node) =>
      observation.hasValues && Number.isNaN(map.values[node]) ? Number.NaN : value + misfit.offset,
    );
  const maps = { computed, residual: map.values.map((value, node) => value - computed[node]) };
  const [buried, singular] = [field.buried, field.singular].map((touching) => touching.map((index) => indices[index]));
  return {
    ...misfit,
    ...notesOf(model, field),
    maps,
    buried,
    singular,
    errorEstimate: field.errorEstimate,
    isPreview: true,
  };
}

/** A preview is given only where it saves time. */
export function solveStudy(
  session: Session,
  request: StudyRequest & { isPreview?: boolean },
  task: Task,
): Promise<Solution> {
  return session.withEngine(async (engine) => {
    const model = await prepareStudy(session, engine, request, task);
    const canSample = request.isPreview && !isLevelGrid(model.stations) && !model.processed?.filter;
    return canSample && !model.parts.every((part) => isKnown(part, model))
      ? solveSample(model, task)
      : solveWhole(model, task);
  });
}
