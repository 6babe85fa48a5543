/** Runs a saved project's inversion with the very code that the page runs. */

import { isLevelGrid } from "../data/stations.ts";
import type { InversionState } from "../inversion/solver.ts";
import { InputError } from "../numerics/errors.ts";
import { prepareInversion, warningsOf } from "../project/compute/invert/overview.ts";
import type { Prepared } from "../project/compute/invert/prepared.ts";
import { residualTable } from "../project/compute/invert/tables.ts";
import type { Session } from "../project/compute/session.ts";
import { chosenMethod, INVERSION_METHODS } from "../project/invert/methods.ts";
import type { Project } from "../project/project.ts";
import { openOutput } from "./files.ts";
import { runSolver, type SolverOptions } from "./invert/run-solver.ts";
import { openResultOutput } from "./result-output.ts";
import { Run } from "./run.ts";

export interface InversionFlags extends SolverOptions {
  /** What the names of the method's own files start with. */
  readonly export?: string;
}

/** Checks that the output can hold the table, and returns what writes it. */
async function tableOutput(
  prepared: Prepared,
  state: InversionState,
  flags: InversionFlags,
): Promise<() => Promise<void>> {
  const { stations, result, frame, extra } = prepared.table?.(state) ?? residualTable(prepared, state);
  // The warnings have been printed, and the timing is yet to be.
  const silent = Object.assign(new Run({ quiet: true }), { extraColumns: extra });
  const names = result.fields.map(({ name }) => name);
  const write = await openResultOutput(silent, { ...flags, grid: isLevelGrid(stations) ? 1 : undefined }, names, frame);
  return () => write(stations, result);
}

async function writeExports({ exports }: Prepared, state: InversionState, prefix: string): Promise<void> {
  for (const [name, { write }] of Object.entries(exports)) {
    for (const { extension, blob } of await write(state, {})) {
      await (await openOutput(`${prefix}${name}${extension}`))([new Uint8Array(await blob.arrayBuffer())]);
    }
  }
}

export async function runInversion(run: Run, session: Session, project: Project, flags: InversionFlags): Promise<void> {
  const method = chosenMethod(project);
  const request = INVERSION_METHODS[method]?.request(project);
  if (!request) throw new InputError("The project has no data to invert. Use another --workspace.");
  // A missing folder should not wait for the run.
  if (flags.export !== undefined) await openOutput(`${flags.export}${method}.csv`);
  const prepared = await run.compute((engine, task) => {
    session.useEngine(engine);
    return prepareInversion(session, { method, request }, task);
  });
  await runSolver<InversionState>(run, flags, {
    plan: { ...prepared.plan, warnings: warningsOf(prepared) },
    advice: "Give the project fewer cells or stations.",
    identity: { method, request },
    async create(engine, task) {
      session.useEngine(engine);
      const solver = await prepared.createSolver(engine, task);
      await tableOutput(prepared, solver.start, flags);
      return solver;
    },
    async write(state): Promise<void> {
      await (await tableOutput(prepared, state, flags))();
      const prefix = flags.export;
      if (prefix === undefined) return;
      await run.compute((engine) => {
        session.useEngine(engine);
        return writeExports(prepared, state, prefix);
      });
    },
  });
}
