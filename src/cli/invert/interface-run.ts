import { extname } from "node:path";
import { csvChunks } from "../../formats/csv-writer.ts";
import type { ControlPoint, InterfaceSettings, InterfaceState } from "../../inversion/interface/problem.ts";
import { InputError } from "../../numerics/errors.ts";
import { readControls } from "../../project/compute/invert/interface/control-points.ts";
import { prepareInterface } from "../../project/compute/invert/interface/prepare.ts";
import { warningsOf } from "../../project/compute/invert/overview.ts";
import { residualTable } from "../../project/compute/invert/tables.ts";
import { holdData } from "../../project/compute/open-job.ts";
import type { Session } from "../../project/compute/session.ts";
import type { StationsEntry } from "../../project/entry-types.ts";
import { type InterfaceRequest, interfaceRequest } from "../../project/invert/interface/method.ts";
import { chosenFit, type Side, type SurfaceFit } from "../../project/invert/interface/settings.ts";
import { changeInversion } from "../../project/invert/inversion.ts";
import type { Project } from "../../project/project.ts";
import { studySetting } from "../../project/study/request.ts";
import type { Study } from "../../project/study/study.ts";
import { checkOwnNames, inputName, openOutput } from "../files.ts";
import { openResultOutput } from "../result-output.ts";
import { Run } from "../run.ts";
import { SessionOnDisk } from "../run-project.ts";
import { ABOUT_HEIGHTS } from "../survey/survey-file.ts";
import { type InterfaceStudyOptions, readInterfaceProject } from "./interface-study.ts";
import { runSolver, type SolverOptions } from "./run-solver.ts";

export interface InterfaceFlags extends InterfaceStudyOptions, SolverOptions, Omit<InterfaceSettings, "controls"> {
  readonly surface?: Side;
  readonly control?: string;
  readonly predicted?: string;
}

/** Bare coordinates are of the same kind as the survey's. */
async function readControlFile(run: Run, session: Session, project: Project, path: string): Promise<ControlPoint[]> {
  const [name, { frame }] = [inputName(path), project.data[0] as StationsEntry];
  const read = await run.readAny(path, { frame, expected: "points", table: { variable: undefined } });
  if (read.kind !== "points") throw new InputError(`${name} is no table of points, which --control needs.`);
  const entry = holdData(session, { ...read, name, frame: read.frame ?? frame }) as StationsEntry;
  const setting = studySetting(project, project.study as Study);
  const { controls, remarks } = await readControls(session, { entry, setting });
  for (const remark of [...read.warnings.filter((text) => !ABOUT_HEIGHTS.test(text)), ...remarks]) {
    run.warn(`${name}: ${remark}`);
  }
  return controls;
}

async function readRequest(run: Run, session: Session, path: string, flags: InterfaceFlags): Promise<InterfaceRequest> {
  const { surface, smoothing, lowest, highest, control, errorFloor, errorPercent } = flags;
  const project = await readInterfaceProject(run, session, path, flags);
  const { layer, side } = chosenFit(project) as SurfaceFit;
  const controls = control === undefined ? undefined : await readControlFile(run, session, project, control);
  const isAssumed = (errorFloor ?? errorPercent) !== undefined;
  const assumedErrors = isAssumed ? { floor: errorFloor ?? 0, percent: errorPercent ?? 0 } : undefined;
  if (assumedErrors && !(assumedErrors.floor >= 0 && assumedErrors.percent >= 0 && (errorFloor || errorPercent))) {
    throw new InputError("--error-floor and --error-percent must give errors above 0.");
  }
  const fit = { layer, side: surface ?? side, smoothing, lowest, highest, controls };
  return interfaceRequest(changeInversion({ assumedErrors })(project), fit) as InterfaceRequest;
}

/** @param appUrl - of the folder of the built app */
export async function invertInterface(path: string, flags: InterfaceFlags, appUrl: string): Promise<void> {
  const { output, predicted, checkpoint, control, layers = [] } = flags;
  const grids = layers.flatMap(({ top, bottom, density, susceptibility }) => [top, bottom, density, susceptibility]);
  const present = (paths: (string | undefined)[]): string[] => paths.filter((one) => one !== undefined);
  checkOwnNames(present([output ?? "-", predicted, checkpoint]), present([path, control, ...grids]));
  if (predicted && !["", ".csv"].includes(extname(predicted).toLowerCase())) {
    throw new InputError(`--predicted writes a table. End ${predicted} in .csv.`);
  }
  const run = new Run({ ...flags, points: path });
  const session = new SessionOnDisk(appUrl, () => {});
  const request = await readRequest(run, session, path, flags);
  const { frame } = request.data.study.terms.geometry;
  const write = await openResultOutput(run, { output, grid: 1 }, [request.fit.side], frame);
  const writeData = predicted === undefined ? undefined : await openOutput(predicted);
  const prepared = await run.compute((engine, task) => {
    session.useEngine(engine);
    return prepareInterface(session, request, task);
  });
  await runSolver<InterfaceState>(run, flags, {
    plan: { ...prepared.plan, warnings: warningsOf(prepared) },
    advice: "Use a larger --cell-size.",
    identity: request,
    create(engine, task): ReturnType<typeof prepared.createSolver> {
      session.useEngine(engine);
      return prepared.createSolver(engine, task);
    },
    async write(state): Promise<void> {
      const [surface, fitted] = [prepared.table(state), residualTable(prepared, state)];
      await writeData?.(csvChunks(fitted.stations, fitted.result, frame, fitted.extra));
      await write(surface.stations, surface.result);
    },
  });
}
