/** When a focusing inversion ends, and what it says then. Misfits are χ² over the number of data. */
import type { Step, Verdict } from "../solver.ts";
import { targetMisfit } from "./misfit.ts";
import type { FocusingPlan } from "./plan.ts";
import type { Bounds, FocusingProblem } from "./problem.ts";
import { describeStage } from "./stages.ts";

/** A run has stalled when so many passes together gain less than this share, and would not reach the target so. */
const STALL_PASSES = 4;
const STALL_GAIN = 0.02;
/** More passes are advised if so many would reach the target. */
const HOPEFUL_PASSES = 25;
/** The bounds are to blame if they block this share of the data's pull on the cells, and suspect from the second. */
const BLAMED_SHARE = 0.9;
const SUSPECT_SHARE = 0.5;
/** A bound is named if it does this share of the blocking. */
const NAMED_SHARE = 0.2;

export interface Run {
  readonly problem: FocusingProblem;
  readonly bounds: Bounds;
  readonly plan: FocusingPlan;
}

/** What a pass found, beyond its state. */
export interface Outcome {
  readonly history: readonly Step[];
  readonly stage: number;
  readonly model: Float64Array;
  /** Minus half the gradient of χ². */
  readonly descent: Float64Array;
  /** No model within the bounds has a lower misfit. */
  readonly leastPossible: number;
}

const rounded = (value: number): string =>
  Number(value.toPrecision(3)).toLocaleString("en", { maximumSignificantDigits: 3 });

/** The passes that the target would still take, at the rate of the last few. */
function passesNeeded(history: readonly Step[], passes: number, target: number): number {
  const misfits = history.map(({ misfit }) => misfit);
  const [before, now] = [Math.min(...misfits.slice(0, -passes)), Math.min(...misfits)];
  return now < before ? (passes * Math.log(now / target)) / Math.log(before / now) : Infinity;
}

/** Whether the next pass should take the next stage. The first pass is cautious by design, and does not count. */
export function gainsTooSlowly({ problem, plan }: Run, history: readonly Step[]): boolean {
  const passes = history.length - 1;
  return passes > 1 && passesNeeded(history, 1, targetMisfit(problem)) > (plan.mostPasses - passes) / 2;
}

function hasStalled({ problem, plan }: Run, { history, stage }: Outcome): boolean {
  const passes = history.length - 1;
  if (passes <= STALL_PASSES || stage + 1 < plan.stages.length) return false;
  const misfits = history.map(({ misfit }) => misfit);
  const gain = 1 - Math.min(...misfits) / Math.min(...misfits.slice(0, -STALL_PASSES));
  const needed = passesNeeded(history, STALL_PASSES, targetMisfit(problem));
  return gain < STALL_GAIN && needed > plan.mostPasses - passes;
}

/** For each bound, the share that it blocks of the squared, depth-weighted gradient. */
function blockedShares({ bounds, problem, plan }: Run, { model, descent }: Outcome): number[] {
  const pulls = descent.map((slope, i) => (slope * problem.depths[i] ** plan.depthExponent) ** 2);
  const total = pulls.reduce((sum, pull) => sum + pull);
  return bounds.map((bound, side) =>
    pulls.reduce(
      (sum, pull, i) => (model[i] === bound && Number(descent[i] > 0) === side ? sum + pull / total : sum),
      0,
    ),
  );
}

/** Such as "120 of 4,000 cells sit on the upper bound, 0.3 g/cm³". */
function describeBounds({ bounds, problem }: Run, model: Float64Array, blocked: readonly number[]): string {
  const phrases = bounds.flatMap((bound, side) => {
    const count = model.reduce((sum, value) => sum + Number(value === bound), 0);
    if (!(blocked[side] > NAMED_SHARE * (blocked[0] + blocked[1]))) return [];
    const cells = `${count.toLocaleString("en")} of ${model.length.toLocaleString("en")} cells`;
    return `${cells} sit on the ${side ? "upper" : "lower"} bound, ${Number(bound.toPrecision(6))} ${problem.unit.name}`;
  });
  return phrases.join(", and ");
}

const WIDEN = "Widen the bounds, remove a regional trend or offset from the data, or check their sign and errors.";

function explain(run: Run, outcome: Outcome): string {
  const { history, stage, model } = outcome;
  const needed = passesNeeded(history, Math.min(STALL_PASSES, history.length - 1), targetMisfit(run.problem));
  if (needed <= HOPEFUL_PASSES || history.length <= 2) return "It was still gaining: allow more passes.";
  const blocked = blockedShares(run, outcome);
  const onBounds = describeBounds(run, model, blocked);
  if (blocked[0] + blocked[1] > BLAMED_SHARE) return `The bounds hold the fit back: ${onBounds}. ${WIDEN}`;
  const used = run.plan.stages[stage];
  const isFull = used.solver === "gkb" && used.rank === Math.min(run.problem.observed.length, model.length);
  const remedy = used.solver === "gkb" ? "a higher rank" : "Golub–Kahan or a higher rank";
  return [
    !isFull && `The solver was ${describeStage(used)}: try ${remedy}.`,
    "The errors may be too small, or the cells too coarse for the data.",
    blocked[0] + blocked[1] > SUSPECT_SHARE && `The bounds may be too narrow: ${onBounds}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function describeMisfit({ problem }: Run, history: readonly Step[]): string {
  const [misfit, target] = [history[history.length - 1].misfit, targetMisfit(problem)];
  const passes = history.length - 1;
  const when = passes === 0 ? "for the starting model" : `after ${passes} ${passes === 1 ? "pass" : "passes"}`;
  // More digits where the two would look alike.
  const [now, aim] = [misfit, target].map((value) =>
    rounded(misfit) === rounded(target) ? value.toFixed(5) : rounded(value),
  );
  return `χ² per datum is ${now} ${when}, and the target is ${aim}`;
}

export function judgeFit(run: Run, history: readonly Step[]): Verdict | undefined {
  if (!(history[history.length - 1].misfit <= targetMisfit(run.problem))) return undefined;
  const remark =
    history.length > 1
      ? "The data are fitted to their errors."
      : "It already fits the data to their errors, so nothing was changed. Check that the errors are not too large.";
  return { converged: true, reason: `${describeMisfit(run, history)}. ${remark}` };
}

/** Undefined while the run should go on. */
export function judgePass(run: Run, outcome: Outcome): Verdict | undefined {
  const { history, leastPossible } = outcome;
  const fit = judgeFit(run, history);
  if (fit) return fit;
  const reached = describeMisfit(run, history);
  const onBounds =
    leastPossible > targetMisfit(run.problem) && describeBounds(run, outcome.model, blockedShares(run, outcome));
  if (onBounds) {
    return {
      converged: false,
      reason: `No model within the bounds can fit these data: ${reached}. ${onBounds}. ${WIDEN}`,
    };
  }
  const isStalled = hasStalled(run, outcome);
  if (!isStalled && history.length <= run.plan.mostPasses) return undefined;
  const cause = isStalled ? "The fit has stalled" : "The limit on passes was reached";
  return { converged: false, reason: `${cause}: ${reached}. ${explain(run, outcome)}` };
}
