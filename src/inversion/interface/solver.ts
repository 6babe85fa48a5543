/**
 * Fits a surface by regularised Gauss–Newton steps. As in Bott's method (Uieda and Barbosa 2017), the derivative is
 * approximate and the residual exact, so the surface fits in the problem's own forward model.
 */
import type { Engine } from "../../engine/engine.ts";
import type { Task } from "../../numerics/task.ts";
import type { Solver } from "../solver.ts";
import { chooseLevel } from "./level.ts";
import { LinearProblem, type Penalty, type Trial } from "./linear-problem.ts";
import { planInterfaceInversion } from "./plan.ts";
import type { InterfaceProblem, InterfaceSettings, InterfaceState } from "./problem.ts";
import { plus, type Setup, setUp, surfaceOf, takenByOffset, weightedSquares, withinLimits } from "./setup.ts";
import { chooseSmoothness, firstAlpha } from "./smoothness.ts";
import { measureOf, verdictOf } from "./verdict.ts";

type Evaluated = Trial & Pick<InterfaceState, "surface" | "computed" | "offset">;

/** The shares of a step that are tried in turn. */
const STEP_SHARES = [1, 0.5, 0.2, 0.05];
/** Shares of the objective: a change that no longer matters, and a promised gain whose failure is a stall. */
const SETTLED = 5e-3;
const STALLED = 0.3;
/** The same for the misfit, which may be a small part of the objective. */
const STEADY = 0.03;
/** In depths under the stations. A shorter wave is damped by e⁻¹², so less smoothing than this is none. */
const LEAST_SMOOTHING = 0.5;

/** 0 where a station has no value, or the field has none. */
function residualOf({ problem }: Setup, computed: Float64Array): Float64Array {
  return problem.observed.map((value, station) => value - computed[station] || 0);
}

async function evaluate(engine: Engine, setup: Setup, relief: Float64Array, { signal }: Task): Promise<Evaluated> {
  const surface = surfaceOf(setup, relief);
  const field = await setup.problem.fieldAt(surface, engine, { signal });
  const gaps = residualOf(setup, field);
  const hasValue = field.map((value) => Number(!Number.isNaN(value)));
  const offset = setup.problem.offset ?? takenByOffset(setup, gaps) / takenByOffset(setup, hasValue);
  const computed = field.map((value) => value + offset);
  return { relief, surface, computed, offset, residual: residualOf(setup, computed) };
}

function misfitOf(setup: Setup, { residual }: Trial): number {
  const meanSquare = weightedSquares(setup, residual) / setup.count;
  return setup.hasErrors ? meanSquare : Math.sqrt(meanSquare);
}

/** The longest share of the way that does not worsen the true objective; undefined if there is none. */
async function advance(
  engine: Engine,
  linear: LinearProblem,
  [from, to]: readonly Trial[],
  penalty: Penalty,
  task: Task,
): Promise<Evaluated | undefined> {
  const allowed = (1 + SETTLED) * linear.objective(from, penalty);
  for (const share of STEP_SHARES) {
    const relief = withinLimits(linear.setup, plus(to.relief, 1 - share, plus(from.relief, -1, to.relief)));
    const tried = await evaluate(engine, linear.setup, relief, task);
    if (linear.objective(tried, penalty) <= allowed) return tried;
  }
  return undefined;
}

/** The chosen α would not serve here: it grows where the limits leave the data unexplained. */
async function limitsCost(linear: LinearProblem, reached: Trial, alpha: number, level: number): Promise<number> {
  const unlimited = await linear.minimise(reached, { alpha, level });
  return weightedSquares(linear.setup, reached.residual) / weightedSquares(linear.setup, unlimited.residual);
}

async function takeStep(engine: Engine, setup: Setup, state: InterfaceState, task: Task): Promise<InterfaceState> {
  const present = { ...state, residual: residualOf(setup, state.computed) };
  const linear = new LinearProblem(engine, setup, state.relief, task);
  try {
    const { smoothing: typed } = setup.settings;
    const guess = typed
      ? linear.spectrum.alphaOf(Math.max(typed, LEAST_SMOOTHING * linear.mass.depth))
      : (state.history.at(-1)?.alpha ?? firstAlpha(linear));
    const { level, unlimited } = await chooseLevel(linear, present, guess);
    task.onProgress?.(0.3);
    const clipped = await linear.moved(unlimited, withinLimits(setup, unlimited.relief));
    const objectives = [clipped, present].map((trial) => linear.objective(trial, { alpha: guess, level }));
    const choice = await chooseSmoothness(linear, objectives[0] < objectives[1] ? clipped : present, {
      alpha: guess,
      level,
    });
    task.onProgress?.(0.8);
    const penalty = { alpha: choice.alpha, level };
    const advanced = await advance(engine, linear, [present, choice], penalty, task);
    const next = advanced ?? present;
    const [before, promised, after] = [present, choice, next].map((trial) => linear.objective(trial, penalty));
    const [misfit, smoothing] = [misfitOf(setup, next), linear.spectrum.wavelengthOf(choice.alpha)];
    const isStill = before - after <= SETTLED * before && misfit >= (1 - STEADY) * misfitOf(setup, present);
    const isStalled = isStill && before - promised > STALLED * before;
    const isSettled = isStill && choice.isSettled;
    const costOfLimits = isSettled ? await limitsCost(linear, next, typed ? guess : firstAlpha(linear), level) : 1;
    const verdict = verdictOf(setup, {
      steps: state.history.length,
      misfit,
      smoothing,
      isStalled,
      isSettled,
      costOfLimits,
    });
    const { relief, surface, computed, offset } = next;
    const history = [...state.history, { misfit, alpha: choice.alpha }];
    return { history, relief, surface, computed, offset, smoothing, ...(verdict && { verdict }) };
  } finally {
    linear.dispose();
  }
}

export async function createInterfaceSolver(
  engine: Engine,
  problem: InterfaceProblem,
  settings: InterfaceSettings,
  task: Task = {},
): Promise<Solver<InterfaceState>> {
  planInterfaceInversion(problem, settings);
  const setup = setUp(problem, settings);
  const { residual, ...first } = await evaluate(engine, setup, setup.start, task);
  return {
    measure: measureOf(setup),
    start: { ...first, history: [{ misfit: misfitOf(setup, { ...first, residual }) }] },
    step: (state, own) => takeStep(engine, setup, state, own),
    dispose(): void {},
  };
}
