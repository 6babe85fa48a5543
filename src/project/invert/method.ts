import type { Edit, Project } from "../project.ts";

/** A method's side of the project, which the page and `plumbline run` share. */
export interface InversionMethod<Request = unknown, Result = unknown> {
  /** A word or two. */
  readonly label: string;
  /** One sentence: what it finds. */
  readonly description: string;
  /** Whether it fits the study's observations, and not data of its own. */
  usesStudy(project: Project): boolean;
  /**
   * All that the run's numbers depend on and no more, as plain data: a result is out of date once this differs, and
   * typed arrays compare by identity. Undefined while there is nothing to invert. An `InputError` is shown in place.
   */
  request(project: Project): Request | undefined;
  /** Makes the worker's `result` an editable source. */
  add(result: Result): Edit;
}
