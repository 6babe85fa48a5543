/** Work on inversions. Its code is loaded when it is first asked for. */
import { onDemand } from "./on-demand.ts";

export const INVERT_JOBS = {
  planInversion: onDemand(async () => (await import("./invert/overview.ts")).planInversion),
  openRun: onDemand(async () => (await import("./invert/runs.ts")).openRun),
  advanceRun: onDemand(async () => (await import("./invert/runs.ts")).advanceRun),
  restRun: onDemand(async () => (await import("./invert/runs.ts")).restRun),
  closeRun: onDemand(async () => (await import("./invert/runs.ts")).closeRun),
  runResult: onDemand(async () => (await import("./invert/runs.ts")).runResult),
  exportRun: onDemand(async () => (await import("./invert/runs.ts")).exportRun),
  readControls: onDemand(async () => (await import("./invert/interface/control-points.ts")).readControls),
};
