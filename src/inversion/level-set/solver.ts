/** Level-set inversion (Lu, Leung and Qian 2015): sharp bodies of one known contrast. */
import type { Voxels } from "../../data/sources.ts";
import type { Engine } from "../../engine/engine.ts";
import { forwardSources } from "../../forward/forward-sources.ts";
import type { Task } from "../../numerics/task.ts";
import type { InversionState, Solver } from "../solver.ts";
import { type FoundBody, findBodies } from "./bodies.ts";
import { type Continued, continueData } from "./continuation.ts";
import { evolveRound, type Front, LONGEST_STRIDE, misfitOf, type Stage } from "./evolve.ts";
import { latticeOf, meshOf, sphereLevels, startingSphere } from "./lattice.ts";
import { filling } from "./motion.ts";
import { NodeField } from "./node-field.ts";
import { planLevelSet } from "./plan.ts";
import { ITERATIONS_PER_ROUND, type LevelSetProblem, type LevelSetSettings } from "./problem.ts";
import { type Ending, hasFitted, type Rest, restAfter, STAGES, targetMisfit, verdictOf } from "./stopping.ts";

export interface LevelSetState extends InversionState {
  readonly front: Front;
  readonly stage: Stage;
  readonly rest: Rest;
  /** How one-sided data were continued. */
  readonly continuation?: Pick<Continued, "singularValues" | "misfit">;
}

/** Cells that the surface cuts hold their share of the contrast. */
export function levelSetVoxels(settings: LevelSetSettings, levels: Float64Array): Voxels & { density: Float64Array } {
  const density = levels.map((level) => filling(level) && settings.density * filling(level));
  return { kind: "voxels", mesh: meshOf(latticeOf(settings)), density };
}

export function levelSetBodies(settings: LevelSetSettings, { front }: LevelSetState): FoundBody[] {
  return findBodies(latticeOf(settings), front.levels, settings.density);
}

function beginStage(
  stage: Stage,
  levels: Float64Array,
  field: Float64Array,
  stride: number,
): Pick<LevelSetState, "front" | "stage" | "rest"> {
  const front = { levels, field, stride, speeds: new Float64Array(levels.length), travelled: 0 };
  return { stage, front, rest: { levels, misfit: Infinity, rounds: 0 } };
}

export async function createLevelSetSolver(
  engine: Engine,
  problem: LevelSetProblem,
  settings: LevelSetSettings,
  task: Task = {},
): Promise<Solver<LevelSetState>> {
  planLevelSet(problem, settings);
  const lattice = latticeOf(settings);
  const nodes = new NodeField(engine, lattice, settings.density);
  const continued = settings.continuation && (await continueData(problem, settings, task));
  const target = targetMisfit(problem.observed.length);
  const mostSteps = Math.ceil(settings.mostIterations / ITERATIONS_PER_ROUND);

  /** The nodes are point masses while they move. The verdict rests on their cells as prisms, summed afresh in f64. */
  async function finish(state: LevelSetState, ending: Ending, { signal }: Task): Promise<LevelSetState> {
    const options = { fields: problem.components, signal };
    const { fields } = await forwardSources(
      engine.exact,
      [levelSetVoxels(settings, state.front.levels)],
      problem.stations,
      options,
    );
    const computed = new Float64Array(problem.observed.length);
    for (const [index, { values }] of fields.entries()) computed.set(values, index * values.length);
    const misfit = misfitOf(problem, computed);
    const history = state.history.with(-1, { misfit });
    // Should the run go on, the point masses then only carry changes to the prisms' field.
    const exact = { ...state, computed, history, front: { ...state.front, field: computed } };
    if (ending === "fitted" && misfit > target) return exact;
    return { ...exact, verdict: verdictOf(ending, history, target, levelSetBodies(settings, state)) };
  }

  async function step(before: LevelSetState, { signal }: Task): Promise<LevelSetState> {
    const { stage } = before;
    const { restRounds, until, next } = STAGES[stage];
    const data = (stage === "continued" && continued) || problem;
    const front = await evolveRound(lattice, nodes, data, before.front, stage, { signal });
    const { levels } = front;
    const earlier = { levels: before.front.levels, field: before.computed };
    const computed = data === problem ? front.field : await nodes.of(problem, levels, { signal }, earlier);
    const history = [...before.history, { misfit: misfitOf(problem, computed) }];
    const rest = restAfter(before.rest, stage, levels, misfitOf(data, front.field));
    let state: LevelSetState = { ...before, front, computed, history, rest };

    if (hasFitted(history, stage, target)) state = await finish(state, "fitted", { signal });
    if (state.verdict) return state;
    const [done, isAtRest] = [history.length - 1, rest.rounds >= restRounds];
    if ((isAtRest && !next) || !levels.some((level) => level > -1)) return finish(state, "rested", { signal });
    if (next && (isAtRest || done >= until * mostSteps)) {
      state = { ...state, ...beginStage(next, levels, state.computed, front.stride) };
    }
    return done >= mostSteps ? finish(state, "limit", { signal }) : state;
  }

  const levels = sphereLevels(lattice, startingSphere(settings));
  const computed = await nodes.of(problem, levels, { signal: task.signal });
  const field = continued ? await nodes.of(continued, levels, { signal: task.signal }) : computed;
  return {
    measure: { label: "χ² per value", stepName: "round", target, mostSteps },
    start: {
      ...beginStage(continued ? "continued" : "shaping", levels, field, LONGEST_STRIDE),
      ...{ computed, history: [{ misfit: misfitOf(problem, computed) }] },
      continuation: continued && { singularValues: continued.singularValues, misfit: continued.misfit },
    },
    step,
    dispose(): void {},
  };
}
