/** Hogue's (2020) Algorithm 13: reweighted, regularised steps within bounds, until the data are fitted. */
import { randomLcg, randomNormal } from "d3-random";
import type { Operator } from "../../engine/algebra.ts";
import type { Engine } from "../../engine/engine.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Task } from "../../numerics/task.ts";
import { dot } from "../../numerics/vectors.ts";
import type { Solver } from "../solver.ts";
import { golubKahan } from "./golub-kahan.ts";
import { planFocusing } from "./plan.ts";
import type { FocusingProblem, FocusingSettings, FocusingSolverName, FocusingState } from "./problem.ts";
import { randomisedSketch, randomisedSvd } from "./randomised.ts";
import { firstAlpha, leastRiskAlpha } from "./regularisation.ts";
import { type Arrays, createArrays, type FindSubspace } from "./subspace.ts";
import { gainsTooSlowly, judgeFit, judgePass, type Run, targetMisfit } from "./verdict.ts";

const SUBSPACES: Record<FocusingSolverName, FindSubspace> = {
  gkb: golubKahan,
  rsvd: randomisedSvd,
  rps: randomisedSketch,
};

/** Hogue's ε², in (g/cm³)² or SI². */
const FOCUS = 1e-9;

const largest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, value), 0);

function checkProblem({ observed, errors, depths, prior }: FocusingProblem): void {
  const isPositive = (value: number): boolean => value > 0 && value < Infinity;
  const lists: [Float64Array | undefined, (value: number) => boolean, subject: string, need: string][] = [
    [observed, Number.isFinite, "The value of station", "a number"],
    [errors, isPositive, "The error of station", "positive, since each value is weighted by one over its error"],
    [depths, isPositive, "The depth of cell", "positive"],
    [prior, Number.isFinite, "The prior of cell", "a number"],
  ];
  for (const [values, isSound, subject, need] of lists) {
    const index = values?.findIndex((value) => !isSound(value)) ?? -1;
    if (index >= 0) throw new InputError(`${subject} ${index + 1} is ${values?.[index]}. It must be ${need}.`);
  }
}

/** The bare G, with each datum's residual over its error. */
function weighErrorsOnly(operator: Operator, { errors, depths }: FocusingProblem): Promise<void> {
  return operator.weigh(
    errors.map((error) => 1 / error),
    depths.map(() => 1),
  );
}

async function compute(operator: Operator, problem: FocusingProblem, model: Float64Array): Promise<Float64Array> {
  await weighErrorsOnly(operator, problem);
  return (await operator.apply(model)).map((value, i) => value * problem.errors[i]);
}

function residualOf({ observed, errors }: FocusingProblem, computed: Float64Array): Float64Array {
  return observed.map((value, i) => (value - computed[i]) / errors[i]);
}

function misfitOf(problem: FocusingProblem, computed: Float64Array): number {
  const residual = residualOf(problem, computed);
  return dot(residual, residual) / residual.length;
}

/** The direction in which each cell would lower χ². */
async function descentOf(operator: Operator, problem: FocusingProblem, computed: Float64Array): Promise<Float64Array> {
  await weighErrorsOnly(operator, problem);
  return operator.transpose(residualOf(problem, computed));
}

/** A floor under the misfit of every model within the bounds: none can remove more of the residual along itself. */
function leastMisfit(
  { bounds: [low, high], problem }: Run,
  model: Float64Array,
  descent: Float64Array,
  misfit: number,
): number {
  const removable = descent.reduce(
    (sum, slope, i) => sum + (slope && slope * ((slope > 0 ? high : low) - model[i])),
    0,
  );
  return misfit * Math.max(0, 1 - removable / (misfit * problem.observed.length)) ** 2;
}

/**
 * Hogue's W⁻¹, in the model's unit. A cell that a bound stopped has not changed, and so is held there by its weight.
 * Norms above 1 hold it too weakly and would stall, so there it is held for as long as the data push it outward.
 */
function freedomOf(
  { problem, plan, bounds }: Run,
  { model, change }: FocusingState,
  descent: Float64Array,
): Float64Array {
  const { scale } = problem.unit;
  return problem.depths.map((depth, i) => {
    const focus = change ? ((change[i] / scale) ** 2 + FOCUS) ** ((2 - plan.norm) / 4) : 1;
    const isHeld = change && plan.norm > 1 && model[i] === bounds[Number(descent[i] > 0)];
    return scale * depth ** plan.depthExponent * (isHeld ? FOCUS ** (1 / 4) : focus);
  });
}

/** The same draws for a pass, whether or not the run was stopped before it. */
function randomOf(seed: number, pass: number): () => number {
  const mixed = Math.imul(Math.imul(seed, 0x9e3779b1) ^ pass, 0x85ebca6b) >>> 0;
  return randomNormal.source(randomLcg(mixed / 2 ** 32))();
}

/** The regularised step, before the bounds. */
async function findStep(
  arrays: Arrays,
  run: Run,
  state: FocusingState,
  task: Task,
): Promise<{ step: Float64Array; alpha?: number }> {
  const { operator, basis, images } = arrays;
  const { problem, plan } = run;
  const { solver, rank, width } = plan.stages[state.stage];
  const freedom = freedomOf(run, state, await descentOf(operator, problem, state.computed));
  // A is divided by this, which keeps its powers within the range of f32.
  const dataWeights = problem.errors.map((error) => 1 / error);
  const scale = largest(freedom) * largest(dataWeights);
  const cellWeights = freedom.map((value) => value / scale);
  await operator.weigh(dataWeights, cellWeights);
  basis.clear();
  images.clear();
  const request = {
    residual: residualOf(problem, state.computed),
    rank,
    width,
    random: randomOf(plan.seed, state.history.length),
  };
  const { spectrum, solve } = await SUBSPACES[solver](arrays, request, task);
  if (spectrum?.values.length === 0) return { step: freedom.fill(0) };
  const cellsPerDatum = freedom.length / dataWeights.length;
  const alpha = spectrum && (state.change ? leastRiskAlpha(spectrum) : firstAlpha(spectrum, cellsPerDatum, scale));
  const y = await operator.transpose(await basis.combine(solve(alpha ?? 0)));
  return { step: y.map((value, i) => value * cellWeights[i]), alpha: alpha && alpha * scale };
}

const clamp = (model: Float64Array, [low, high]: Run["bounds"]): Float64Array =>
  model.map((value) => Math.min(high, Math.max(low, value)));

async function takePass(arrays: Arrays, run: Run, state: FocusingState, task: Task): Promise<FocusingState> {
  const { operator } = arrays;
  const { problem, plan } = run;
  const { step, alpha } = await findStep(arrays, run, state, task);
  const unbounded = step.map((value, i) => state.model[i] + value);
  const model = clamp(unbounded, run.bounds);
  const computed = await compute(operator, problem, model);
  const misfit = misfitOf(problem, computed);
  if (!Number.isFinite(misfit)) throw new Error("the inversion's numbers overflowed");
  const history = [...state.history, alpha ? { misfit, alpha } : { misfit }];
  const verdict = judgePass(run, {
    history,
    stage: state.stage,
    model,
    unbounded,
    unboundedMisfit: misfitOf(problem, await compute(operator, problem, unbounded)),
    leastPossible: leastMisfit(run, model, await descentOf(operator, problem, computed), misfit),
  });
  const stage = Math.min(plan.stages.length - 1, state.stage + Number(gainsTooSlowly(run, history)));
  const change = model.map((value, i) => value - state.model[i]);
  return { history, computed, model, change, stage, ...(verdict && { verdict }) };
}

/** @throws InputError as `planFocusing` does, and for an error that is not positive */
export async function createFocusingSolver(
  engine: Engine,
  problem: FocusingProblem,
  settings: FocusingSettings,
  task: Task = {},
): Promise<Solver<FocusingState>> {
  const { dataCount, cellCount } = problem.operator;
  const plan = planFocusing({ ...problem, dataCount, cellCount }, settings);
  checkProblem(problem);
  const run = { problem, plan, bounds: settings.bounds };
  const held = engine.holdArrays((algebra, own) => createArrays(algebra, problem.operator, own));
  const model = clamp(problem.prior ?? new Float64Array(cellCount), settings.bounds);
  const computed = await held.use(task, ({ operator }) => compute(operator, problem, model));
  const history = [{ misfit: misfitOf(problem, computed) }];
  const verdict = judgeFit(run, history);
  return {
    measure: { label: "χ² per datum", stepName: "pass", target: targetMisfit(dataCount), mostSteps: plan.mostPasses },
    start: { history, computed, model, stage: 0, ...(verdict && { verdict }) },
    // A state saved under a higher limit on memory may be at a stage that this plan lacks.
    step: (state, own) =>
      held.use(own, (arrays) =>
        takePass(arrays, run, { ...state, stage: Math.min(state.stage, plan.stages.length - 1) }, own),
      ),
    dispose: held.dispose,
  };
}
