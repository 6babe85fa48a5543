/** What the commands that invert share: the memory limit, progress, checkpoints and the verdict. */
import type { Command } from "commander";
import type { Engine } from "../../engine/engine.ts";
import {
  describeVerdict,
  type InversionState,
  type Measure,
  type Plan,
  runToEnd,
  type Solver,
  type Verdict,
} from "../../inversion/solver.ts";
import { InputError } from "../../numerics/errors.ts";
import { checkMemory, describeBytes, USUAL_MEMORY_LIMIT } from "../../numerics/memory-limit.ts";
import type { Task } from "../../numerics/task.ts";
import { positiveNumber } from "../option-values.ts";
import { addRunOptions, type Run, type RunOptions } from "../run.ts";
import { clearProgress, printable } from "../terminal.ts";
import { openCheckpoint, stateToResume } from "./checkpoint.ts";

export interface SolverOptions extends RunOptions {
  /** GB. */
  readonly memoryLimit?: number;
  readonly checkpoint?: string;
  readonly requireConvergence?: boolean;
}

export interface SolverJob<State extends InversionState, Own extends Solver<State>> {
  /** Its notes and warnings are printed here. */
  readonly plan: Plan;
  /** A sentence on how to need less memory. */
  readonly advice: string;
  /** The problem and settings as plain data, by which a checkpoint is known. Leave out the step limit. */
  readonly identity: object;
  create(engine: Engine, task: Task): Promise<Own>;
  /** Writes the result. By then the solver is disposed of, and the engine stopped. */
  write(state: State & { verdict: Verdict }, solver: Own): Promise<void>;
}

/** Quick steps share a checkpoint. */
const CHECKPOINT_INTERVAL_MS = 1000;

/** Adds the usual options of a run too. */
export function addSolverOptions(command: Command, outputHelp: string): Command {
  return addRunOptions(command, outputHelp)
    .option(
      "--memory-limit <GB>",
      `refuse a run that would need more (default: ${USUAL_MEMORY_LIMIT / 1e9})`,
      positiveNumber,
    )
    .option("--checkpoint <file>", "save the run there as it goes, and resume it from there")
    .option("--require-convergence", "fail, and write no result, unless the run converges");
}

function say(text: string): void {
  clearProgress();
  console.error(printable(text));
}

function describeStep({ label, stepName, target }: Measure, { history }: InversionState): string {
  const brief = (value: number): number => Number(value.toPrecision(4));
  const { misfit, alpha } = history[history.length - 1];
  const goal = target === undefined ? "" : ` (target ${brief(target)})`;
  const regularisation = alpha === undefined ? "" : `, α ${brief(alpha)}`;
  return `${stepName} ${history.length - 1}: ${label} ${brief(misfit)}${goal}${regularisation}`;
}

/** Runs to a verdict, writes the result, and prints the verdict. Nothing but `--timing` follows that. */
export async function runSolver<State extends InversionState, Own extends Solver<State> = Solver<State>>(
  run: Run,
  options: SolverOptions,
  job: SolverJob<State, Own & Solver<State>>,
): Promise<void> {
  const { plan } = job;
  const inform = options.quiet ? (): void => {} : say;
  const limit = options.memoryLimit && 1e9 * options.memoryLimit;
  checkMemory("The inversion", plan.bytes, `${job.advice} Or raise --memory-limit.`, limit);
  const checkpoint = options.checkpoint ? await openCheckpoint<State>(options.checkpoint, job.identity) : undefined;
  for (const warning of plan.warnings) run.warn(warning);
  for (const [name, text] of Object.entries(plan.notes)) inform(`${name}: ${text}`);
  inform(`memory: about ${describeBytes(plan.bytes)}`);

  const { solver, state } = await run.compute(async (engine, task) => {
    const solver = await job.create(engine, task);
    const { measure } = solver;
    const { mostSteps } = measure;
    const from = checkpoint?.saved ? stateToResume(checkpoint.saved, mostSteps) : solver.start;
    if (checkpoint?.saved) inform(`Resuming from ${options.checkpoint}.`);
    inform(describeStep(measure, from));
    let savedAt = -Infinity;
    const onState = async (state: State): Promise<void> => {
      if (state.verdict || performance.now() - savedAt > CHECKPOINT_INTERVAL_MS) {
        await checkpoint?.save({ state, mostSteps });
        savedAt = performance.now();
      }
      inform(describeStep(measure, state));
    };
    return { solver, state: await runToEnd<State>(solver, task, { from, onState }) };
  });

  const { verdict } = state;
  if (options.requireConvergence && !verdict.converged) throw new InputError(describeVerdict(verdict));
  await run.write(async () => {
    await job.write(state, solver);
    (verdict.converged ? inform : say)(describeVerdict(verdict));
  });
}
