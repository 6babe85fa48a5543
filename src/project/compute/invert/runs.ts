/** The runs that the page has begun. Their states and solvers stay here. */
import type { Engine } from "../../../engine/engine.ts";
import type { InversionState, Solver } from "../../../inversion/solver.ts";
import type { Task } from "../../../numerics/task.ts";
import type { Overview, Progress } from "../../invert/results.ts";
import type { ExportedFile } from "../../study/results.ts";
import type { Session } from "../session.ts";
import { writeTable } from "../study/export.ts";
import { type MethodRequest, mapped, overviewOf, prepareInversion } from "./overview.ts";
import type { Prepared } from "./prepared.ts";
import { misfitOf, residualTable } from "./tables.ts";

/** Milliseconds for which quick steps follow each other before the page is shown one. */
const REPORT_INTERVAL = 150;

interface Run {
  readonly prepared: Prepared;
  held?: { readonly engine: Engine; readonly solver: Solver<InversionState> };
  measure?: Progress["measure"];
  /** After the last whole step, which the page may have been too late to take. */
  latest?: InversionState;
  /** By serial: the one that the page shows, and any on its way there. */
  readonly reported: Map<number, InversionState>;
  seconds: number;
  /** A step that was cancelled may still be winding down. */
  queue: Promise<unknown>;
}

/** A state that the page has been shown. */
export interface RunState {
  readonly id: string;
  readonly serial: number;
}

const runs = new Map<string, Run>();

function runOf(id: string): Run {
  const run = runs.get(id);
  if (!run) throw new Error("The run is no longer held.");
  return run;
}

function inTurn<Output>(run: Run, work: () => Output | Promise<Output>): Promise<Output> {
  const turn = run.queue.then(work);
  run.queue = turn.catch(() => undefined);
  return turn;
}

function dropSolver(run: Run): void {
  const { held } = run;
  run.held = undefined;
  held?.solver.dispose();
}

async function solverOn(run: Run, engine: Engine, task: Task): Promise<Solver<InversionState>> {
  if (run.held?.engine !== engine) dropSolver(run);
  run.held ??= { engine, solver: await run.prepared.createSolver(engine, task) };
  run.measure = run.held.solver.measure;
  return run.held.solver;
}

/** The first call gives the start. */
async function takeSteps(run: Run, engine: Engine, task: Task): Promise<InversionState> {
  if (run.latest?.verdict) return run.latest;
  const solver = await solverOn(run, engine, task);
  const deadline = run.latest ? performance.now() + REPORT_INTERVAL : 0;
  run.latest ??= solver.start;
  while (!run.latest.verdict && performance.now() < deadline) {
    task.signal?.throwIfAborted();
    run.latest = await solver.step(run.latest, task);
  }
  if (run.latest.verdict) dropSolver(run);
  return run.latest;
}

export async function openRun(session: Session, input: MethodRequest & { id: string }, task: Task): Promise<Overview> {
  const prepared = await prepareInversion(session, input, task);
  const overview = overviewOf(prepared);
  task.signal?.throwIfAborted();
  runs.set(input.id, { prepared, reported: new Map(), seconds: 0, queue: Promise.resolve() });
  return overview;
}

/** @param serial - of the state that the page shows; 0 before the first */
export function advanceRun(session: Session, { id, serial }: RunState, task: Task): Promise<Progress> {
  const run = runOf(id);
  return inTurn(run, async () => {
    task.signal?.throwIfAborted();
    const { state, timing } = await session
      .withEngine(async (engine) => ({ state: await takeSteps(run, engine, task) }))
      .catch((error) => {
        // After a fault, as opposed to a stop, its solver cannot be trusted.
        if (!task.signal?.aborted) dropSolver(run);
        throw error;
      });
    // The one before stays, for an export that was asked for as the last report came in.
    run.reported.delete(serial - 2);
    run.reported.set(serial + 1, state);
    run.seconds += timing.seconds;
    const { prepared } = run;
    const { computed, residual, rms, chi } = misfitOf(prepared, state);
    return {
      ...{ serial: serial + 1, history: state.history, verdict: state.verdict, rms, chi },
      measure: run.measure as Progress["measure"],
      computed: mapped(prepared.data, computed),
      residual: mapped(prepared.data, residual),
      picture: prepared.picture(state),
      timing: { engine: timing.engine, seconds: run.seconds },
    };
  });
}

/** Frees the solver. The run can go on with a new one. */
export async function restRun(_session: Session, id: string): Promise<void> {
  const run = runs.get(id);
  if (run) await inTurn(run, () => dropSolver(run));
}

export async function closeRun(session: Session, id: string): Promise<void> {
  const resting = restRun(session, id);
  runs.delete(id);
  await resting;
}

function shownState({ id, serial }: RunState): [Prepared, InversionState] {
  const { prepared, reported } = runOf(id);
  const state = reported.get(serial);
  if (!state) throw new Error("That step of the run is no longer held.");
  return [prepared, state];
}

export async function runResult(_session: Session, shown: RunState, task: Task): Promise<unknown> {
  const [prepared, state] = shownState(shown);
  return prepared.result(state, task);
}

/** @param input.name - of one of the method's exports; absent for the residuals */
export async function exportRun(
  _session: Session,
  input: RunState & { name?: string },
  task: Task,
): Promise<ExportedFile[]> {
  const [prepared, state] = shownState(input);
  if (input.name) return prepared.exports[input.name].write(state, task);
  return [await writeTable(residualTable(prepared, state), { format: "csv" }, task)];
}
