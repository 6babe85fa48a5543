/** A survey through its steps. Each step's result is kept, so that editing one redoes only those after it. */
import { type Grid, nodesInRegion } from "../../../data/grid.ts";
import type { MagneticVector } from "../../../data/magnetism.ts";
import type { Engine } from "../../../engine/engine.ts";
import { subtask, type Task } from "../../../numerics/task.ts";
import type { StepContext, StepResult, TerrainGrid } from "../../../survey/apply-step.ts";
import { isLinearStep, type Step, stepEntry } from "../../../survey/steps.ts";
import { QUANTITIES, type Survey } from "../../../survey/survey.ts";
import { BUILT_IN_EARTH, BUILT_IN_MAGNETIC, BUILT_IN_TOPOGRAPHY } from "../../built-in.ts";
import { mapNodes, type Place } from "../../geography.ts";
import type { StudyFrame } from "../../study/frame.ts";
import type { ObservedSurvey } from "../../study/observed.ts";
import { placingOf } from "../../study/placing.ts";
import { named, type StudyTerms } from "../../study/request.ts";
import type { Session } from "../session.ts";
import { builtInTopography } from "../terrain.ts";
import { modelOf } from "./ambient.ts";
import { importedGrid, ownTerrain, sampleGrid } from "./ground.ts";
import { Memory } from "./memory.ts";
import { type Reading, readSurvey } from "./read-survey.ts";

export interface Stage extends StepResult {
  readonly label: string;
}

/** What computed values pass through where the observed ones are no forward field, as after a derivative. */
export interface Filter {
  /** The survey before the first such step, at whose stations the field is computed. */
  readonly input: Survey;
  readonly isLinear: boolean;
  apply(computed: Float64Array, task: Task): Promise<Float64Array>;
}

export interface Processed {
  readonly reading: Reading;
  /** As read, then after each step. */
  readonly stages: readonly Stage[];
  readonly filter?: Filter;
}

/** Nodes a side of a terrain grid that has to be brought over from another projection. */
const MAX_REPROJECTED = 1500;

/** Steps that name no grid take the study's terrain. */
async function terrainFor(
  session: Session,
  terms: StudyTerms,
  frame: StudyFrame,
  id = terms.terrain?.id,
): Promise<TerrainGrid> {
  if (!id) return { name: BUILT_IN_TOPOGRAPHY.source, grid: await builtInTopography(session), isGeographic: true };
  const source =
    id === terms.terrain?.id
      ? await ownTerrain(session, terms, terms.terrain)
      : importedGrid(session, terms, id, "The terrain of a step");
  const { name, scale } = source;
  const grid: Grid =
    scale === 1 ? source.grid : { ...source.grid, values: source.grid.values.map((value) => value * scale) };
  const { isSame, toStudy, toData } = await placingOf(source, frame);
  if (isSame || source.frame === "geographic") return { name, grid, isGeographic: source.frame === "geographic" };

  const corners = [0, grid.columns - 1].flatMap((column) =>
    [0, grid.rows - 1].map((row) =>
      frame.toMetres(toStudy(grid.west + column * grid.stepX, grid.south + row * grid.stepY)),
    ),
  );
  const [[west, east], [south, north]] = [0, 1].map((axis) =>
    [Math.min, Math.max].map((end) => end(...corners.map((corner) => corner[axis]))),
  );
  const step = Math.max(Math.min(grid.stepX, grid.stepY), Math.max(east - west, north - south) / MAX_REPROJECTED);
  const nodes = nodesInRegion({ west, east, south, north }, step);
  const values = mapNodes(nodes, (x, y) => sampleGrid(grid, "local", ...toData(frame.fromMetres(x, y))));
  return { name, grid: { ...nodes, values }, isGeographic: false };
}

/** A study's declinations count from true north, and a filter's from the northing axis. */
function stepOnGrid(step: Step, frame: StudyFrame): Step {
  if (step.kind !== "pole") return step;
  const [declination, magnetisationDeclination] = [step.declination, step.magnetisationDeclination].map((angle) =>
    angle === undefined ? undefined : (angle - frame.convergence) % 360,
  );
  return { ...step, declination, magnetisationDeclination };
}

const readings = new Memory<Reading>(2);
const results = new Memory<StepResult>(2);

/** @param ambient - with its declination from the northing axis */
export async function processSurvey(
  session: Session,
  terms: StudyTerms & { observed: ObservedSurvey },
  frame: StudyFrame,
  ambient: MagneticVector | undefined,
  task: Task,
): Promise<Processed> {
  const { observed, geometry, radius, field, terrain } = terms;
  const { steps: stated, ...columns } = observed;
  const steps = stated.map((step) => stepOnGrid(step, frame));
  const toDegrees = (x: number, y: number): [number, number] => {
    const { lon, lat } = frame.toDegrees(frame.fromMetres(x, y)) as Place;
    return [lon, lat];
  };
  const contextOn = (engine: Engine): StepContext => ({
    engine,
    ambient,
    projection: frame.isOnGlobe ? { toDegrees } : undefined,
    model: (id, kind) => modelOf(session, terms, id ?? (kind === "gravity" ? BUILT_IN_EARTH : BUILT_IN_MAGNETIC).id),
    terrain: (id) => terrainFor(session, terms, frame, id),
  });
  const apply = async (survey: Survey, step: Step, part: Task): Promise<StepResult> => {
    const { applyStep } = await import("../../../survey/apply-step.ts");
    // Observations are always in f64, so that they do not change with the engine.
    return session.withEngine((engine) => applyStep(survey, step, contextOn(engine.exact), part));
  };

  const used = [columns, observed.isDraped && terrain];
  const readKey = [used, named(terms.entries, used), { ...geometry, cellSize: 0, spherical: undefined }, radius, field];
  const reading = await readings.recall(session, readKey, () => readSurvey(session, terms, observed, frame));
  const stages: Stage[] = [
    {
      ...reading,
      label: reading.survey.quantity === "other" ? reading.label : QUANTITIES[reading.survey.quantity].label,
    },
  ];
  for (const [index, step] of steps.entries()) {
    const { survey, label } = stages[index];
    const needs = [step, step.kind === "pole" && ambient, step.kind === "bouguer" && terrain];
    const key = [needs, named([...terms.entries, ...terms.models], needs)];
    const result = await results.recall(survey, key, () => apply(survey, step, subtask(task, index, steps.length)));
    stages.push({ ...result, label: result.label ?? label });
  }

  const first = steps.findIndex((step) => stepEntry(step).filtersComputed);
  if (first < 0) return { reading, stages };
  const [input, later] = [stages[first].survey, steps.slice(first)];
  const filter: Filter = {
    input,
    isLinear: later.every(isLinearStep),
    async apply(computed, { signal }): Promise<Float64Array> {
      // With the observations' gaps, so that both are filled alike.
      let survey = {
        ...input,
        values: computed.map((value, i) => (Number.isNaN(input.values[i]) ? Number.NaN : value)),
      } as Survey;
      for (const step of later) ({ survey } = await apply(survey, step, { signal }));
      return survey.values;
    },
  };
  return { reading, stages, filter };
}
