import type { Project } from "../project.ts";
import { named, type StudyRequest, studyRequest } from "../study/request.ts";
import type { AssumedErrors } from "./inversion.ts";

/** The study's observations less the field of its ticked sources, as the worker's `studyData` takes them. */
export interface StudyDataRequest {
  readonly study: StudyRequest;
  /** Absent where the survey has errors of its own. */
  readonly assumedErrors?: AssumedErrors;
}

export const USUAL_ERRORS: AssumedErrors = { percent: 0 };

/** Undefined while the study observes nothing. */
export function studyDataRequest(project: Project): StudyDataRequest | undefined {
  const request = studyRequest(project);
  if (!request || request.terms.observed.kind === "none") return undefined;
  const { observed } = request.terms;
  // Unticked layers stay, as they hold their place in the stack.
  const bodies = request.bodies.filter(({ visible }) => visible);
  const imports = request.imports.filter(({ visible }) => visible);
  const solids = named(request.solids, imports);
  const hasErrors = observed.kind === "survey" && observed.errorColumn;
  return {
    study: { ...request, bodies, imports, solids, showsCurvature: undefined, exact: true },
    assumedErrors: hasErrors ? undefined : (project.inversion?.assumedErrors ?? USUAL_ERRORS),
  };
}
