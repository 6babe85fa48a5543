import type { Measure, Verdict } from "../solver.ts";
import { describeLength } from "./problem.ts";
import type { Setup } from "./setup.ts";

const MOST_STEPS = 30;
/** The cost of limits from which they are to blame. */
const HELD_BACK = 3;

/** What a step has reached. */
export interface Outcome {
  readonly steps: number;
  /** As `measureOf` names it. */
  readonly misfit: number;
  /** m */
  readonly smoothing: number;
  /** Another step would change nothing that matters. */
  readonly isSettled: boolean;
  /** No part of the step improved the fit, though much was expected of it. */
  readonly isStalled: boolean;
  /** The weighted squares of the residual, over those of a surface without limits and control points. */
  readonly costOfLimits: number;
}

export function measureOf({ hasErrors, count, field }: Setup): Measure {
  const steps = { stepName: "step", mostSteps: MOST_STEPS };
  // One standard deviation of χ² above its mean, but no finer than α is chosen.
  const target = 1 + Math.max(0.03, Math.sqrt(2 / count));
  return hasErrors ? { ...steps, label: "χ² per station", target } : { ...steps, label: `RMS residual, ${field.unit}` };
}

const LIMITS_ADVICE =
  "Limits, control points or the neighbouring surfaces hold it back: check them, the offset, and the contrast's sign and size.";

/** Undefined while the run goes on. */
export function verdictOf(setup: Setup, outcome: Outcome): Verdict | undefined {
  const { steps, misfit, smoothing, isSettled, isStalled, costOfLimits } = outcome;
  const { target } = measureOf(setup);
  const figure = Number(misfit.toPrecision(3));
  const fit = target ? `χ² is ${figure} a station` : `the residual is ${figure} ${setup.field.unit} RMS`;
  const reached = `${fit}, with relief smoothed under a wavelength of ${describeLength(smoothing, 3)}`;
  const failed = (reason: string): Verdict => ({ converged: false, reason });
  if (isStalled) {
    return failed(
      `No step improves the fit: ${reached}. Try more smoothing or smaller cells, and check that the stations lie above the surface.`,
    );
  }
  if (!isSettled) {
    if (steps < MOST_STEPS) return undefined;
    return failed(
      `The surface still moves after ${steps} steps: ${reached}. The contrast may be too small for the anomaly. Check it, or type a smoothing or a lowest height.`,
    );
  }
  if (target && misfit <= target)
    return { converged: true, reason: `The data are fitted to their errors: ${reached}.` };
  if (costOfLimits > HELD_BACK) return failed(`The surface cannot explain the data: ${reached}. ${LIMITS_ADVICE}`);
  if (!target) return { converged: true, reason: `The surface has settled: ${reached}.` };
  const advice =
    setup.settings.smoothing === undefined
      ? "The errors may be too small, the cells too large, or other sources missing from the model."
      : "Less smoothing would fit more closely.";
  return failed(`The surface has settled, but not within the errors: ${reached}. ${advice}`);
}
