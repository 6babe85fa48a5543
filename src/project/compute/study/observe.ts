/** What a study's sources are compared with, and where their field is computed. */
import { extent, mean, min } from "d3";
import type { GridNodes } from "../../../data/grid.ts";
import type { Stations } from "../../../data/stations.ts";
import { FORWARD_FIELDS } from "../../../forward/fields.ts";
import { RADIANS_PER_DEGREE } from "../../../geodesy/units.ts";
import { entryByName } from "../../../numerics/by-name.ts";
import type { Task } from "../../../numerics/task.ts";
import { stepEntry } from "../../../survey/steps.ts";
import type { Survey } from "../../../survey/survey.ts";
import { clamp, mapNodes } from "../../geography.ts";
import type { StudyFrame } from "../../study/frame.ts";
import type { ObservedSurvey } from "../../study/observed.ts";
import { frameOf } from "../../study/placing.ts";
import type { StudyTerms } from "../../study/request.ts";
import type { AmbientField, Observation, StageSummary, StationPoints } from "../../study/results.ts";
import { evaluate } from "../field-jobs.ts";
import type { Session } from "../session.ts";
import { ambientOf, onGrid } from "./ambient.ts";
import { type Mapper, mapperOf } from "./mapper.ts";
import { Memory } from "./memory.ts";
import { type Processed, processSurvey, type Stage } from "./process-survey.ts";

/** The functional that sources explain: like their g_z, a vertical derivative at a fixed point. */
export const OBSERVED_FUNCTIONAL = "gravity_disturbance_sa";

export interface Observing {
  readonly terms: StudyTerms;
  readonly frame: StudyFrame;
  readonly observation: Observation;
  /** Where the sources' field is computed. The object stays the same for as long as the stations do. */
  readonly stations: Stations;
  /** Where the observation's stations are a grid's nodes; m. */
  readonly nodes?: GridNodes;
  readonly mapper: Mapper;
  readonly processed?: Processed;
  /** That the nodes of a grid in degrees stand for on the sphere, with a mean of 1. */
  readonly areas?: Float64Array;
}

const levelGrids = new Memory<Stations>(4);

async function observeCells(
  session: Session,
  terms: StudyTerms,
  frame: StudyFrame,
  ambient: AmbientField | undefined,
  task: Task,
): Promise<Observing> {
  const { harmonic, height, field } = terms;
  const { nodes, cells } = frame;
  const { unit, description } = entryByName(FORWARD_FIELDS, field, "field");
  const settings = harmonic && { functional: OBSERVED_FUNCTIONAL, height, zeroDegree: true, ...harmonic.band };
  const result =
    settings && (await evaluate(session, { model: harmonic.model, settings, exact: true }, { ...nodes, height }, task));
  const values = result?.fields[0].values ?? mapNodes(nodes, () => Number.NaN);
  const stations = { x: mapNodes(cells, (x) => x), y: mapNodes(cells, (_, y) => y), z: mapNodes(cells, () => height) };
  const observation = {
    ...{ stations, isGrid: true, values, hasValues: !!result, unit, field, ambient, stages: [] },
    label: result ? "Gravity disturbance" : description,
    map: { nodes, values },
    surface: Math.min(height, 0),
    conventions: result?.conventions ?? {},
    warnings: [...(result?.warnings ?? []), ...(ambient?.warnings ?? [])],
  };
  const level = { ...cells, height };
  const mapper = { nodes, toMap: (same: Float64Array) => same };
  return {
    terms,
    frame,
    observation,
    nodes: cells,
    mapper,
    stations: await levelGrids.recall(session, level, () => level),
  };
}

function summarise({ label, survey: { values, unit } }: Stage): StageSummary {
  const [low = Number.NaN, high = Number.NaN] = extent(values);
  return {
    label,
    unit,
    count: values.filter(Number.isFinite).length,
    min: low,
    max: high,
    mean: mean(values) ?? Number.NaN,
  };
}

/** A grid at one height lets the sources take their fast ways. */
async function stationsOf({ stations, nodes }: Survey): Promise<Stations> {
  const [low = 0, high] = extent(stations.z as Float64Array);
  return nodes && low === high ? levelGrids.recall(stations, 0, () => ({ ...nodes, height: low })) : stations;
}

const UNREDUCED: Partial<Record<Survey["quantity"], string>> = {
  absolute_gravity: `The values are absolute gravity. Add the step "${stepEntry({ kind: "disturbance" }).label}" before modelling them.`,
  total_intensity: "The values hold the main field. Add a step that removes a regional before modelling them.",
};

async function observeSurvey(
  session: Session,
  terms: StudyTerms & { observed: ObservedSurvey },
  frame: StudyFrame,
  ambient: AmbientField | undefined,
  task: Task,
): Promise<Observing> {
  const processed = await processSurvey(session, terms, frame, ambient && onGrid(ambient, frame), task);
  const { stages, filter } = processed;
  const { survey, label } = stages[stages.length - 1];
  const { values, errors, unit, nodes, quantity } = survey;
  const { x, y, z } = survey.stations;
  const stations: StationPoints = { x: Float64Array.from(x), y: Float64Array.from(y), z: Float64Array.from(z) };
  const mapper = await mapperOf(survey, frame);
  const numbered = stages.flatMap(({ conventions }, index) =>
    Object.entries(conventions).map(([key, text]) => [index ? `step ${index} ${key}` : key, text]),
  );
  const first = stages[0].survey;
  const notes = [
    ...stages.flatMap(({ warnings }) => warnings),
    ...(ambient?.warnings ?? []),
    UNREDUCED[quantity] ?? [],
  ].flat();
  const observation = {
    ...{ stations, isGrid: !!nodes, values, errors, label, unit, field: terms.field, ambient },
    hasValues: values.some(Number.isFinite),
    map: { nodes: mapper.nodes, values: mapper.toMap(values) },
    surface: min(first.stations.z as Float64Array) ?? 0,
    state: { quantity: first.quantity, isGrid: !!first.nodes, isLocated: frame.isOnGlobe },
    stages: stages.map(summarise),
    conventions: Object.fromEntries(numbered),
    warnings: [...new Set(notes)],
  };
  return { terms, frame, observation, nodes, mapper, processed, stations: await stationsOf(filter?.input ?? survey) };
}

function areasOf({ frame, nodes }: Observing): Float64Array | undefined {
  if (!frame.hasGreatCircles || !nodes) return undefined;
  const degrees = frame.nodesOnSphere(nodes);
  const sine = (lat: number): number => Math.sin(clamp(lat, -90, 90) * RADIANS_PER_DEGREE);
  const areas = mapNodes(degrees, (_, lat) => sine(lat + degrees.stepY / 2) - sine(lat - degrees.stepY / 2));
  const usual = mean(areas) ?? 1;
  return areas.map((area) => area / usual);
}

async function projectionWarnings({ geometry: { crs, region } }: StudyTerms): Promise<string[]> {
  if (!crs) return [];
  const { createProjection, scaleWarnings } = await import("../../../survey/projection.ts");
  return scaleWarnings(createProjection(crs), region);
}

const observings = new Memory<Observing>(3);

export function observing(session: Session, terms: StudyTerms, task: Task): Promise<Observing> {
  return observings.recall(session, terms, async () => {
    const { observed } = terms;
    const frame = await frameOf(terms);
    const ambient = await ambientOf(session, terms, frame);
    const seen = await (observed.kind === "survey"
      ? observeSurvey(session, { ...terms, observed }, frame, ambient, task)
      : observeCells(session, terms, frame, ambient, task));
    const warnings = [...(await projectionWarnings(terms)), ...seen.observation.warnings];
    return { ...seen, observation: { ...seen.observation, warnings }, areas: areasOf(seen) };
  });
}
