/** Work on the study. What only some studies need is loaded when it is first asked for. */
import type { Tesseroids } from "../../data/spherical-sources.ts";
import type { Task } from "../../numerics/task.ts";
import type { DataEntry } from "../entry-types.ts";
import type { StudyTerms } from "../study/request.ts";
import type { Observation, Solid } from "../study/results.ts";
import { onDemand } from "./on-demand.ts";
import type { Session } from "./session.ts";
import { heldSolid } from "./study/forward-parts.ts";
import { studyGround } from "./study/ground.ts";
import { observing } from "./study/observe.ts";
import { solveStudy } from "./study/solve.ts";

async function observe(session: Session, terms: StudyTerms, task: Task): Promise<Observation> {
  return (await observing(session, terms, task)).observation;
}

async function studySolids(
  session: Session,
  solids: readonly DataEntry[],
): Promise<Record<string, Solid | Tesseroids>> {
  return Object.fromEntries(solids.map(({ id }) => [id, heldSolid({ session, solids }, id)]));
}

export const STUDY_JOBS = {
  observe,
  studyGround,
  studySolids,
  solveStudy,
  fitStudy: onDemand(async () => (await import("./study/fit.ts")).fitStudy),
  exportStudy: onDemand(async () => (await import("./study/export.ts")).exportStudy),
  studyCurvature: onDemand(async () => (await import("./study/sphere/curvature.ts")).studyCurvature),
  estimateCurvature: onDemand(async () => (await import("./study/sphere/curvature.ts")).estimateCurvature),
  surveyOfSources: onDemand(async () => (await import("./study/synthetic.ts")).surveyOfSources),
  surveyOfEarth: onDemand(async () => (await import("./study/synthetic.ts")).surveyOfEarth),
};
