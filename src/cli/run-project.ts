/** Evaluates a saved project with the very jobs that the page runs. */
import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import type { FieldResult } from "../data/field.ts";
import { isLevelGrid, type Stations } from "../data/stations.ts";
import type { Frame } from "../formats/format.ts";
import { InputError } from "../numerics/errors.ts";
import type { Task } from "../numerics/task.ts";
import { evaluate, gridAsResult } from "../project/compute/field-jobs.ts";
import { MissingModel } from "../project/compute/holdings.ts";
import { holdModels } from "../project/compute/open-job.ts";
import { Session } from "../project/compute/session.ts";
import { evaluateBody } from "../project/compute/shape/tables.ts";
import { evaluateStudy } from "../project/compute/study/evaluate-study.ts";
import { globalStep } from "../project/evaluation/view-grid.ts";
import { fieldChoices, fieldRequest, gridRequest } from "../project/field-choices.ts";
import { LINK_START, type ProjectDocument } from "../project/file/document.ts";
import { fromLink } from "../project/file/link.ts";
import { type Restored, restore } from "../project/file/restore.ts";
import { readProject } from "../project/file/unpack.ts";
import { WHOLE_GLOBE } from "../project/geography.ts";
import { otherModel, type Project, shownData } from "../project/project.ts";
import { inputName, openInput } from "./files.ts";
import { openResultOutput } from "./result-output.ts";
import { Run } from "./run.ts";
import { type InversionFlags, runInversion } from "./run-inversion.ts";
import { readStations, type WhereOptions } from "./where.ts";

export interface ProjectFlags extends InversionFlags, WhereOptions {
  readonly workspace?: "field" | "model" | "study" | "body" | "invert";
  readonly model?: readonly string[];
}

interface Outcome {
  readonly stations: Stations;
  readonly result: FieldResult;
  readonly frame: Frame;
}

type Work = (task: Task) => Promise<Outcome>;

/** Finds the built-in data in the app that is installed beside the command. */
export class SessionOnDisk extends Session {
  override async builtIn(path: string): Promise<File> {
    return new File([await readFile(new URL(path, this.baseUrl))], basename(path));
  }
}

function isPlaced({ points, grid, region, height }: ProjectFlags): boolean {
  return (points ?? grid ?? region ?? height) !== undefined;
}

function askForModel(error: unknown): never {
  throw error instanceof MissingModel ? new InputError(`${error.message.slice(0, -1)}, with --model.`) : error;
}

async function readDocument(path: string): Promise<ProjectDocument> {
  return path.includes(LINK_START) ? fromLink(path) : readProject(await openInput(path));
}

async function supplyModels(run: Run, session: Session, restored: Restored, paths: readonly string[]): Promise<void> {
  const files = [];
  for (const path of paths) {
    const models = (await run.readAll(path)).filter((file) => "model" in file);
    if (models.length === 0) throw new InputError(`${path} holds no harmonic model, which --model needs.`);
    files.push(...models);
  }
  const supplied = await holdModels(session, files, [], {});
  const wanted = restored.project.models.filter(({ id }) => session.holdings.isMissing(id));
  for (const model of supplied.filter(({ id }) => !restored.missing.includes(id))) {
    const rival = wanted.find(({ name }) => name === model.name) ?? wanted.at(0);
    if (rival) throw new InputError(`${otherModel(model, rival)} Supply ${rival.source}.`);
    run.warn(`${model.source} is not used: the project lacks no such model.`);
  }
}

function studyWork(run: Run, session: Session, project: Project, flags: ProjectFlags): Work {
  if (!project.study) throw new InputError("The project has no study. Use --workspace field.");
  if (isPlaced(flags)) {
    throw new InputError("A study is computed at its own stations. Leave out where, or use --workspace field.");
  }
  return async (task) => {
    const { extra, ...outcome } = await evaluateStudy(session, project, task);
    run.extraColumns = extra;
    return outcome;
  };
}

async function bodyWork(run: Run, session: Session, project: Project, flags: ProjectFlags): Promise<Work> {
  if (!project.body) throw new InputError("The project has no whole body. Use another --workspace.");
  if ((flags.grid ?? flags.region ?? flags.height) !== undefined) {
    throw new InputError("A whole body is computed on its faces, or at --points in its axes. Leave out the grid.");
  }
  const stations = flags.points === undefined ? undefined : await readStations(run, flags, "local", WHOLE_GLOBE);
  return async (task) => {
    const { extra, ...outcome } = await evaluateBody(session, project, stations, task);
    run.extraColumns ??= extra;
    return outcome;
  };
}

async function fieldWork(run: Run, session: Session, project: Project, flags: ProjectFlags): Promise<Work> {
  const [shown, choices] = [shownData(project), fieldChoices(project)];
  if (shown?.kind === "grid" && !isPlaced(flags))
    return async () => ({ ...gridAsResult(session, shown), frame: shown.frame });
  const showsGrid = shown?.kind === "grid" && shown.frame === "geographic";
  const request = showsGrid ? gridRequest(shown) : choices && fieldRequest(project, choices);
  if (!request) throw new InputError("The project has no model to compute.");
  const { height, maxDegree = 0 } = request.settings;
  let stations: Stations;
  if (shown?.kind === "points" && shown.frame === "geographic" && !isPlaced(flags)) {
    const { points, extra, warnings } = session.holdings.data(shown.id, "points");
    for (const warning of warnings) run.warn(warning);
    [stations, run.extraColumns] = [points, extra];
  } else {
    const grid = flags.points ? undefined : (flags.grid ?? globalStep(maxDegree));
    stations = await readStations(run, { height, ...flags, grid }, "geographic", WHOLE_GLOBE);
  }
  return async (task) => ({ stations, result: await evaluate(session, request, stations, task), frame: "geographic" });
}

const WORKS = { field: fieldWork, study: studyWork, body: bodyWork };

/** The Model workspace shows its study or its whole body. A project that was saved in an empty one gives its field. */
function subjectOf({ project, view }: Restored, asked: ProjectFlags["workspace"]): keyof typeof WORKS | "invert" {
  const modelled = project.body && (project.showsBody || !project.study) ? "body" : "study";
  if (asked) return asked === "model" ? modelled : asked;
  if (view.workspace === "invert" && (project.study || project.inversion)) return "invert";
  return view.workspace === "model" && project[modelled] ? modelled : "field";
}

/** @param appUrl - of the folder of the built app */
export async function runProject(path: string, flags: ProjectFlags, appUrl: string): Promise<void> {
  const run = new Run(flags);
  // Whether the format can hold the result is known only afterwards. A bad name or folder should not wait for that.
  await openResultOutput(run, { ...flags, grid: 1 }, ["value"], "geographic");
  const session = new SessionOnDisk(appUrl, () => {});
  const restored = await restore(session, inputName(path), await readDocument(path), []);
  await supplyModels(run, session, restored, flags.model ?? []);
  const subject = subjectOf(restored, flags.workspace);
  if (subject === "invert") {
    if (isPlaced(flags))
      throw new InputError("An inversion has its own stations. Leave out where, or use --workspace field.");
    return runInversion(run, session, restored.project, flags).catch(askForModel);
  }
  if ((flags.export ?? flags.checkpoint ?? flags.memoryLimit ?? flags.requireConvergence) !== undefined) {
    throw new InputError(
      "--export, --checkpoint, --memory-limit and --require-convergence are for an inversion. Add --workspace invert.",
    );
  }
  const work = await WORKS[subject](run, session, restored.project, flags);
  const { stations, result, frame } = await run.compute((engine, task) => {
    session.useEngine(engine);
    return work(task).catch(askForModel);
  });
  const names = result.fields.map(({ name }) => name);
  const write = await openResultOutput(run, { ...flags, grid: isLevelGrid(stations) ? 1 : undefined }, names, frame);
  await write(stations, result);
}
