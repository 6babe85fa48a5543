import { InputError } from "../../../numerics/errors.ts";
import type { Task } from "../../../numerics/task.ts";
import type { Project } from "../../project.ts";
import { studyRequest } from "../../study/request.ts";
import type { Session } from "../session.ts";
import { prepareStudy } from "./model.ts";
import { stationTable } from "./tables.ts";

/** The page's numbers for a project's study, at its stations. */
export async function evaluateStudy(
  session: Session,
  project: Project,
  task: Task = {},
): ReturnType<typeof stationTable> {
  if (!project.study) throw new InputError("The project has no study.");
  const request = studyRequest(project);
  if (!request) throw new InputError("The study observes the active model, which is not one of gravity.");
  return session.withEngine(async (engine) => stationTable(await prepareStudy(session, engine, request, task), task));
}
