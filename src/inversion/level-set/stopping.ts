/**
 * When a stage, and the run, ends. While a body splits the misfit can sit on a plateau, so a slow misfit alone ends
 * nothing: the surface must have come to rest too.
 */
import type { Step, Verdict } from "../solver.ts";
import type { FoundBody } from "./bodies.ts";
import type { Stage } from "./evolve.ts";
import { filling } from "./motion.ts";
import { ITERATIONS_PER_ROUND } from "./problem.ts";

/** The surface and the misfit from which neither has strayed since. */
export interface Rest {
  readonly levels: Float64Array;
  readonly misfit: number;
  readonly rounds: number;
}

/**
 * A run starts in one of the first two. A stage hands over after `restRounds` in which the surface has not moved nor
 * the misfit fallen by `leastFall`, or at the latest when `until` of the iterations allowed are spent. The run has
 * converged after `fitRounds` in a row within the errors.
 */
export const STAGES = {
  continued: { restRounds: 5, leastFall: 0.5, until: 0.8, fitRounds: Infinity, next: "settling" },
  shaping: { restRounds: 5, leastFall: 0.5, until: 0.8, fitRounds: 5, next: "settling" },
  settling: { restRounds: 20, leastFall: 0.03, until: Infinity, fitRounds: 1, next: undefined },
} as const;

/** The mean shift that counts as moving, in steps of the grid. */
const LEAST_SHIFT = 0.15;

/** χ² per value that noise alone exceeds one time in six. */
export const targetMisfit = (values: number): number => 1 + Math.sqrt(2 / values);

/** The volume between two surfaces over their area, to which 4H(1 − H) adds up within a fifth. */
function meanShift(before: Float64Array, after: Float64Array): number {
  let [swept, area] = [0, 0];
  for (let node = 0; node < after.length; node++) {
    const share = filling(after[node]);
    swept += Math.abs(share - filling(before[node]));
    area += 4 * share * (1 - share);
  }
  return swept / Math.max(1, area);
}

export function restAfter(rest: Rest, stage: Stage, levels: Float64Array, misfit: number): Rest {
  const hasFallen = misfit < (1 - STAGES[stage].leastFall) * rest.misfit;
  const hasMoved = meanShift(rest.levels, levels) > LEAST_SHIFT;
  return hasFallen || hasMoved ? { levels, misfit, rounds: 0 } : { ...rest, rounds: rest.rounds + 1 };
}

export function hasFitted(history: readonly Step[], stage: Stage, target: number): boolean {
  const last = history.slice(-STAGES[stage].fitRounds);
  return last.length === STAGES[stage].fitRounds && last.every(({ misfit }) => misfit <= target);
}

export type Ending = "fitted" | "rested" | "limit";

export function verdictOf(
  ending: Ending,
  history: readonly Step[],
  target: number,
  bodies: readonly FoundBody[],
): Verdict {
  const { misfit } = history[history.length - 1];
  const iterations = ITERATIONS_PER_ROUND * (history.length - 1);
  if (bodies.length === 0) {
    return {
      converged: false,
      reason: `The surface vanished within ${iterations} iterations. Check the sign of the density contrast and that the box lies under the anomaly; a body smaller than a cell needs a finer grid or a lower contrast.`,
    };
  }
  const found = bodies.length === 1 ? "1 body" : `${bodies.length} bodies`;
  const fit = `χ² per value is ${Number(misfit.toPrecision(3))}, for a target of ${target.toFixed(2)}`;
  const isCut = bodies.some(({ touchesBox }) => touchesBox);
  const wall = isCut ? " A body reaches the box's wall, which may be cutting it off." : "";
  if (misfit <= target) {
    return {
      converged: true,
      reason: `The data are fitted to their errors by ${found} after ${iterations} iterations: ${fit}.${wall}`,
    };
  }
  const remedy = isCut ? "Try a larger box or contrast" : "Try another contrast or a finer grid";
  const reason =
    ending === "limit"
      ? `The limit of ${iterations} iterations was reached with ${found}: ${fit}. Allow more iterations.${wall}`
      : `The surface came to rest with ${found} after ${iterations} iterations, but ${fit}.${wall} ${remedy}, and check that the errors are not too small and that no regional field is left in the data.`;
  return { converged: false, reason };
}
