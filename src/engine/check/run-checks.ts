import { subtask, type Task } from "../../numerics/task.ts";
import type { Engine } from "../engine.ts";

/** Results in groups. Each group's error is taken against its own RMS, so that a loud one cannot hide a quiet one. */
export type Trial = (engine: Engine, task: Task) => Promise<Float64Array[]>;

export interface Check {
  readonly name: string;
  readonly tolerance: number;
  /** Builds the input once, for both engines. */
  readonly prepare: () => Trial;
}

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

/** @throws Error naming the first check that fails */
export async function requireChecks(engine: Engine, checks: readonly Check[]): Promise<void> {
  const failed = (await runChecks(engine, checks, {})).find(({ passed }) => !passed);
  if (!failed) return;
  throw new Error(
    `"${failed.name}" is off by ${failed.error.toExponential(1)}, where ${failed.tolerance.toExponential()} is allowed`,
  );
}
