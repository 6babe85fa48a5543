import type { Project } from "../project.ts";
import type { Observed } from "../study/observed.ts";
import { named, type StudyRequest, studyRequest } from "../study/request.ts";
import type { AssumedErrors } from "./inversion.ts";

/** The study's observations less the field of its ticked sources, as the worker's `studyData` takes them. */
export interface StudyDataRequest {
  readonly study: StudyRequest;
  /** Absent where the survey has errors of its own. */
  readonly assumedErrors?: AssumedErrors;
}

export const USUAL_ERRORS: AssumedErrors = { percent: 0 };

/** Gridding leaves the stations' errors behind. */
export function hasOwnErrors(observed: Observed | undefined): boolean {
  return observed?.kind === "survey" && !!observed.errorColumn && !observed.steps.some(({ kind }) => kind === "grid");
}

/** Undefined while the study observes nothing. */
export function studyDataRequest(project: Project): StudyDataRequest | undefined {
  const request = studyRequest(project);
  if (!request || request.terms.observed.kind === "none") return undefined;
  // Unticked layers stay, as they hold their place in the stack.
  const bodies = request.bodies.filter(({ visible }) => visible);
  const imports = request.imports.filter(({ visible }) => visible);
  const solids = named(request.solids, imports);
  return {
    study: { ...request, bodies, imports, solids, showsCurvature: undefined, exact: true },
    assumedErrors: hasOwnErrors(request.terms.observed)
      ? undefined
      : (project.inversion?.assumedErrors ?? USUAL_ERRORS),
  };
}
