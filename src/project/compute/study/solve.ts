import { range } from "d3";
import { isLevelGrid, type Points, pickStations } from "../../../data/stations.ts";
import type { Task } from "../../../numerics/task.ts";
import { compareFields } from "../../study/misfit.ts";
import type { StudyRequest } from "../../study/request.ts";
import type { Observation, Solution } from "../../study/results.ts";
import { previewsInPlane } from "../../study/sphere.ts";
import type { Session } from "../session.ts";
import { type Mapper, scatteredMapper } from "./mapper.ts";
import { Memory } from "./memory.ts";
import { asObserved, combine, inGeometry, prepareStudy, type StudyModel, sumParts } from "./model.ts";
import { notesOf } from "./notes.ts";
import { isKnown, type PartField } from "./part-field.ts";

/** A preview takes every fourth station, or fewer so as to stay under this many. */
const PREVIEW_STATIONS = 5000;

type Untimed = Omit<Solution, "timing">;

async function solutionOf(model: StudyModel, field: PartField, task: Task): Promise<Untimed> {
  const { observation, request, mapper, areas } = model;
  const values = await asObserved(combine(field.components, model), model, task);
  const { observed: _, ...misfit } = compareFields(
    observation.values,
    values,
    request.offset,
    observation.errors,
    areas,
  );
  const maps = { computed: mapper.toMap(misfit.computed), residual: mapper.toMap(misfit.residual) };
  return {
    ...misfit,
    ...notesOf(model, field),
    maps,
    buried: field.buried,
    singular: field.singular,
    // A filter changes the unit, and the error with it.
    errorEstimate: model.processed?.filter ? undefined : field.errorEstimate,
    isPreview: false,
  };
}

/** The last whole solution of a study that can be previewed in the plane, by its observation. */
const anchors = new WeakMap<Observation, { model: StudyModel; field: PartField; inPlane?: Float64Array }>();

export async function solveWhole(model: StudyModel, task: Task): Promise<Untimed> {
  const field = await sumParts(model.parts, model, task);
  if (previewsInPlane(model.terms)) anchors.set(model.observation, { model, field });
  return solutionOf(model, field, task);
}

/** The last field on the sphere, plus what the edits since then change in the flat frame. */
async function solveChange(model: StudyModel, task: Task): Promise<Untimed> {
  const anchor = anchors.get(model.observation);
  if (!anchor) return solveWhole(model, task);
  const inPlane = async (spherical: StudyModel): Promise<Float64Array> => {
    const flat = await inGeometry({ ...spherical, engine: model.engine }, false);
    return (await sumParts(flat.parts, flat, task)).components[0];
  };
  anchor.inPlane ??= await inPlane(anchor.model);
  const [before, now] = [anchor.inPlane, await inPlane(model)];
  const components = [anchor.field.components[0].map((value, i) => value + now[i] - before[i])];
  return { ...(await solutionOf(model, { ...anchor.field, components }, task)), isPreview: true };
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
    if (!request.isPreview || model.parts.every((part) => isKnown(part, model))) return solveWhole(model, task);
    if (previewsInPlane(model.terms)) return solveChange(model, task);
    return isLevelGrid(model.stations) || model.processed?.filter ? solveWhole(model, task) : solveSample(model, task);
  });
}
