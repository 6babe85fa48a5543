import type { Task } from "../../numerics/task.ts";
import { runDeviceReport } from "../device-report.ts";
import { storedEntries } from "../storage/model-store.ts";
import { CHART_JOBS } from "./chart-jobs.ts";
import { analyseGrid, flatGrid, gridPicture, stationPlaces } from "./data-jobs.ts";
import { convertGrid, exportGrid, exportModel, exportPoints } from "./export-jobs.ts";
import { picture, pointValues } from "./field-jobs.ts";
import { INVERT_JOBS } from "./invert-jobs.ts";
import { open, openBuiltIn } from "./open-job.ts";
import { PROJECT_JOBS } from "./project-jobs.ts";
import type { EngineChoice, Session } from "./session.ts";
import { SHAPE_JOBS } from "./shape-jobs.ts";
import { forget, keep } from "./storage-jobs.ts";
import { STUDY_JOBS } from "./study-jobs.ts";

/** All that the page can ask of the compute worker. Inputs and outputs are plain data. */
export const JOBS = {
  open,
  openBuiltIn,
  storedEntries: (_session: Session, _input: undefined) => storedEntries(),
  keep,
  forget,
  release: (session: Session, id: string) => session.release(id),
  chooseEngine: (session: Session, choice: EngineChoice) => session.chooseEngine(choice),
  deviceReport: (_session: Session, _input: undefined, task: Task) => runDeviceReport(task),
  picture,
  pointValues,
  exportGrid,
  exportPoints,
  exportModel,
  convertGrid,
  gridPicture,
  flatGrid,
  stationPlaces,
  analyseGrid,
  ...STUDY_JOBS,
  ...SHAPE_JOBS,
  ...INVERT_JOBS,
  ...CHART_JOBS,
  ...PROJECT_JOBS,
} satisfies Record<string, (session: Session, input: never, task: Task) => Promise<unknown>>;

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[1];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
