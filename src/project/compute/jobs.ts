import type { Task } from "../../numerics/task.ts";
import { runDeviceReport } from "../device-report.ts";
import { CHART_JOBS } from "./chart-jobs.ts";
import { exportGrid, exportPoints, picture, pointValues } from "./field-jobs.ts";
import { open, writeGrid } from "./file-jobs.ts";
import type { EngineChoice, Session } from "./session.ts";
import { observe, solveLayers, topography } from "./study-jobs.ts";

/** All that the page can ask of the compute worker. Inputs and outputs are plain data. */
export const JOBS = {
  open,
  release: (session: Session, id: string) => session.release(id),
  chooseEngine: (session: Session, choice: EngineChoice) => session.chooseEngine(choice),
  deviceReport: (_session: Session, _input: undefined, task: Task) => runDeviceReport(task),
  picture,
  pointValues,
  exportGrid,
  exportPoints,
  writeGrid,
  observe,
  topography,
  solveLayers,
  ...CHART_JOBS,
} satisfies Record<string, (session: Session, input: never, task: Task) => Promise<unknown>>;

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[1];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
