import { subtask, type Task } from "../../numerics/task.ts";
import type { Engine } from "../engine.ts";
import type { Check } from "./cases.ts";

export interface CheckResult {
  readonly name: string;
  /** The RMS difference from f64 over the RMS of the signal, in the worst group. */
  readonly error: number;
  readonly tolerance: number;
  readonly passed: boolean;
}

function relativeRms(values: Float64Array, exact: Float64Array): number {
  let [misfit, signal] = [0, 0];
  for (let i = 0; i < exact.length; i++) {
    misfit += (values[i] - exact[i]) ** 2;
    signal += exact[i] ** 2;
  }
  return Math.sqrt(misfit / signal);
}

/** Compares an engine with its f64 twin. */
export async function runChecks(engine: Engine, checks: readonly Check[], task: Task): Promise<CheckResult[]> {
  const results: CheckResult[] = [];
  for (const [index, { name, tolerance, prepare }] of checks.entries()) {
    const trial = prepare();
    const [groups, exact] = await Promise.all([
      trial(engine, subtask(task, index, checks.length)),
      trial(engine.exact, { signal: task.signal }),
    ]);
    // A NaN survives Math.max, and then fails the comparison.
    const error = Math.max(...groups.map((values, group) => relativeRms(values, exact[group])));
    results.push({ name, error, tolerance, passed: error <= tolerance });
  }
  return results;
}
