/** Hogue's (2020) focusing inversion, on any linear operator. */
import type { Engine } from "../../engine/engine.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Task } from "../../numerics/task.ts";
import type { Solver } from "../solver.ts";
import { clamp, fitOf, targetMisfit } from "./misfit.ts";
import { takePass } from "./pass.ts";
import { planFocusing } from "./plan.ts";
import type { FocusingProblem, FocusingSettings, FocusingState } from "./problem.ts";
import { createArrays } from "./subspace.ts";
import { judgeFit } from "./verdict.ts";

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
  const { computed, misfit } = await held.use(task, ({ operator }) => fitOf(operator, problem, model));
  const history = [{ misfit }];
  const verdict = judgeFit(run, history);
  return {
    measure: { label: "χ² per datum", stepName: "pass", target: targetMisfit(problem), mostSteps: plan.mostPasses },
    start: { history, computed, model, stage: 0, ...(verdict && { verdict }) },
    // A state saved under a higher limit on memory may be at a stage that this plan lacks.
    step: (state, own) =>
      held.use(own, (arrays) =>
        takePass(arrays, run, { ...state, stage: Math.min(state.stage, plan.stages.length - 1) }, own),
      ),
    dispose: held.dispose,
  };
}
