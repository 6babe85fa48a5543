/** What every method of inversion offers, so that the page and the command line run, stop and resume them alike. */
import type { Task } from "../numerics/task.ts";

/** One point of the convergence chart. */
export interface Step {
  /** The figure that the method drives down; `Solver.measure` names it. */
  readonly misfit: number;
  /** The regularisation of this step, where the method chooses it. */
  readonly alpha?: number;
}

export interface Verdict {
  readonly converged: boolean;
  /** A whole sentence or two: what was reached and, if it falls short, why and what to try. */
  readonly reason: string;
}

/**
 * All that a run needs to go on, as plain data: numbers, strings, lists, records and Float64Arrays. It is never changed
 * in place, so a cancelled step loses nothing.
 */
export interface InversionState {
  /** The start, then one entry a step. */
  readonly history: readonly Step[];
  /** The present model's values at the observations, in their unit. */
  readonly computed: Float64Array;
  /** Present once the run has ended. */
  readonly verdict?: Verdict;
}

/** How the misfit is charted and printed. */
export interface Measure {
  /** Such as "χ² per station". */
  readonly label: string;
  /** What one step is called: "pass", "iteration". */
  readonly stepName: string;
  /** The misfit at which the data are explained, where that is known. */
  readonly target?: number;
  readonly mostSteps: number;
}

export interface Solver<State extends InversionState> {
  readonly measure: Measure;
  readonly start: State;
  /** Takes any state of the same problem that has no verdict. Calls must not overlap. */
  step(state: State, task: Task): Promise<State>;
  dispose(): void;
}

/** What is known before anything large is allocated. Making one checks the input, and throws an `InputError`. */
export interface Plan {
  /** The peak that the run adds, estimated. */
  readonly bytes: number;
  /** How it will be done, and with which conventions, by name. */
  readonly notes: Readonly<Record<string, string>>;
  readonly warnings: readonly string[];
}

export function describeVerdict({ converged, reason }: Verdict): string {
  return `${converged ? "Converged" : "Not converged"}. ${reason}`;
}

/** Steps until there is a verdict, and disposes of the solver. */
export async function runToEnd<State extends InversionState>(
  solver: Solver<State>,
  { signal, onProgress }: Task = {},
  { from = solver.start, onState }: { from?: State; onState?: (state: State) => void | Promise<void> } = {},
): Promise<State & { verdict: Verdict }> {
  try {
    let state = from;
    while (!state.verdict) {
      signal?.throwIfAborted();
      const done = state.history.length - 1;
      const report = (fraction: number): void => onProgress?.((done + fraction) / solver.measure.mostSteps);
      state = await solver.step(state, { signal, onProgress: report });
      await onState?.(state);
    }
    return { ...state, verdict: state.verdict };
  } finally {
    solver.dispose();
  }
}
