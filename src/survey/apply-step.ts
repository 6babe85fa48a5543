/** Runs steps on a survey. */
import type { Points } from "../data/stations.ts";
import { InputError } from "../numerics/errors.ts";
import { subtask, type Task } from "../numerics/task.ts";
import { continueUpward, differentiate } from "./filters/grid-filters.ts";
import { reduceToPole } from "./filters/pole.ts";
import { gridSurvey } from "./grid-survey.ts";
import { reduceToBouguer } from "./reduction/bouguer.ts";
import { reduceToDisturbance } from "./reduction/disturbance.ts";
import { removeModelField, removePolynomial } from "./regional.ts";
import { isLocated, type StepContext, type StepResult } from "./step-context.ts";
import {
  checkStep,
  isLinearStep,
  type Step,
  type StepKind,
  type StepOf,
  type SurveyState,
  stepEntry,
} from "./steps.ts";
import { QUANTITIES, type Survey } from "./survey.ts";

export type { StepContext, StepResult, TerrainGrid } from "./step-context.ts";

type Method<S> = (survey: Survey, step: S, context: StepContext, task: Task) => Promise<StepResult>;

const METHODS: { readonly [Kind in StepKind]: Method<StepOf<Kind>> } = {
  disturbance: reduceToDisturbance,
  bouguer: reduceToBouguer,
  polynomial_regional: removePolynomial,
  model_regional: removeModelField,
  grid: (survey, step, _context, task) => gridSurvey(survey, step, task),
  upward: continueUpward,
  derivative: differentiate,
  pole: reduceToPole,
};

export function stateOf(survey: Survey, context: StepContext): SurveyState {
  return { quantity: survey.quantity, isGrid: survey.nodes !== undefined, isLocated: isLocated(survey, context) };
}

/** @throws InputError where the step is not valid, or does not apply to this survey */
export async function applyStep(
  survey: Survey,
  step: Step,
  context: StepContext,
  task: Task = {},
): Promise<StepResult> {
  checkStep(step);
  const entry = stepEntry(step);
  const state = stateOf(survey, context);
  const obstacle = survey.values.some(Number.isFinite) ? entry.obstacle(state) : "There are only gaps.";
  if (obstacle) throw new InputError(`${entry.label} does not apply to these values. ${obstacle}`);
  const result = await (METHODS[step.kind] as Method<Step>)(survey, step, context, task);
  return { ...result, survey: { ...result.survey, quantity: entry.after(state).quantity } };
}

/** How a model's field is made comparable with a processed survey. */
export interface Comparison {
  /** Where to compute the field. They have the order and number of the values that `filter` takes. */
  readonly stations: Points;
  /** The forward field, where the survey's quantity tells. */
  readonly field?: string;
  /** Whether `filter` of a sum is the sum of its results. */
  readonly isLinear: boolean;
  /** Passes computed values through the steps whose output is no forward field. Absent where there are none. */
  readonly filter?: (computed: Float64Array, task?: Task) => Promise<Float64Array>;
}

export interface ProcessedSurvey extends StepResult {
  readonly label: string;
  readonly comparison: Comparison;
}

function compareWith(input: Survey, steps: readonly Step[], context: StepContext): Comparison {
  const filter = async (computed: Float64Array, task: Task = {}): Promise<Float64Array> => {
    // With the observations' gaps, so that both are filled alike.
    const values = computed.map((value, i) => (Number.isNaN(input.values[i]) ? Number.NaN : value));
    let survey: Survey = { ...input, values };
    for (const [index, step] of steps.entries()) {
      ({ survey } = await applyStep(survey, step, context, subtask(task, index, steps.length)));
    }
    return survey.values;
  };
  return {
    stations: input.stations,
    field: QUANTITIES[input.quantity].field,
    isLinear: steps.every(isLinearStep),
    filter: steps.length > 0 ? filter : undefined,
  };
}

/** Applies the steps in order. `parts` holds those that belong to the final stations. */
export async function applySteps(
  survey: Survey,
  steps: readonly Step[],
  context: StepContext,
  task: Task = {},
): Promise<ProcessedSurvey> {
  let done = {
    survey,
    label: QUANTITIES[survey.quantity].label,
    parts: [],
    conventions: {},
    warnings: [],
  } as Required<StepResult>;
  let comparison: Comparison | undefined;
  for (const [index, step] of steps.entries()) {
    if (stepEntry(step).filtersComputed) comparison ??= compareWith(done.survey, steps.slice(index), context);
    const next = await applyStep(done.survey, step, context, subtask(task, index, steps.length));
    const kept = next.survey.stations === done.survey.stations ? done.parts : [];
    const conventions = { ...done.conventions };
    for (const [key, text] of Object.entries(next.conventions)) {
      conventions[key] = key in conventions && conventions[key] !== text ? `${conventions[key]}; then ${text}` : text;
    }
    done = {
      survey: next.survey,
      label: next.label ?? done.label,
      parts: [...kept, ...(next.parts ?? [])],
      conventions,
      warnings: [...new Set([...done.warnings, ...next.warnings])],
    };
  }
  return { ...done, comparison: comparison ?? compareWith(done.survey, [], context) };
}
