/** How a run stands, in words. */
import { describeBytes } from "../../numerics/memory-limit.ts";
import type { Progress } from "../../project/invert/results.ts";
import type { InversionRun } from "../../project/invert/run.ts";
import { count } from "../format.ts";
import { misfitText } from "../model/status.ts";

export const STANDINGS = {
  ready: "Ready",
  running: "Running",
  stopped: "Stopped",
  converged: "Converged",
  unconverged: "Not converged",
  stale: "Out of date",
  added: "Added to the model",
  fault: "Cannot run",
} as const;

export interface Standing {
  readonly state: keyof typeof STANDINGS;
  readonly text: string;
}

export function stepsTaken({ history, measure }: Progress): string {
  const steps = history.length - 1;
  return count(steps, measure.stepName).replace(/sss$/, "sses");
}

function misfitSoFar(progress: Progress): string {
  const { history, measure } = progress;
  const target = measure.target === undefined ? "" : `, and the target is ${Number(measure.target.toPrecision(3))}`;
  const misfit = Number(history[history.length - 1].misfit.toPrecision(3));
  return `${measure.label} is ${misfit.toLocaleString("en", { maximumSignificantDigits: 3 })} after ${stepsTaken(progress)}${target}.`;
}

/** Reads signals. Undefined until there is a plan. */
export function standingOf(run: InversionRun): Standing | undefined {
  const [progress, fault, plan] = [run.shown.value?.progress, run.fault.value, run.overview.value?.plan];
  if (run.isAdded.value) {
    const where = run.isStale.value ? "" : "It starts a new study. Any of your own is kept under Open → Earlier work. ";
    return { state: "added", text: `${where}It can be edited in the Model workspace, and undo takes it back.` };
  }
  if (fault) return { state: "fault", text: progress ? `${fault} What is shown is of earlier settings.` : fault };
  if (run.failure.value) return { state: "fault", text: run.failure.value };
  const changed = "Settings or data have changed since the shown run began.";
  if (run.isStale.value && run.isRunning.value) {
    return { state: "stale", text: `${changed} It goes on with the earlier ones; Restart takes the new.` };
  }
  if (run.isRunning.value) return { state: "running", text: progress ? misfitSoFar(progress) : "Setting up." };
  const memory = plan && `A run needs about ${describeBytes(plan.bytes)} of memory.`;
  if (!progress) return memory ? { state: "ready", text: memory } : undefined;
  if (run.isStale.value) return { state: "stale", text: `${changed} Run again, or undo. ${memory ?? ""}` };
  const { verdict } = progress;
  if (verdict) return { state: verdict.converged ? "converged" : "unconverged", text: verdict.reason };
  return { state: "stopped", text: `It has not converged. ${misfitSoFar(progress)} Resume goes on from there.` };
}

export function misfitFacts({ rms, chi }: Progress, unit: string): Record<string, string | undefined> {
  return { RMS: `${misfitText(rms)} ${unit}`, "Over errors": chi === undefined ? undefined : `χ = ${misfitText(chi)}` };
}
