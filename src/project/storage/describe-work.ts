import { fieldChoices } from "../field-choices.ts";
import { leavesOf } from "../file/walk.ts";
import { activeModel, type Project } from "../project.ts";
import { bodyRequest } from "../shape/request.ts";
import { studySources } from "../study/study.ts";

/** For the list of earlier work, in which most projects have no name. */
export function describeWork(project: Project): { title: string; description: string } {
  const { name, study, data } = project;
  const model = activeModel(project)?.name;
  const body = bodyRequest(project)?.name;
  const parts = [
    ...(body && project.body?.form.kind !== "mesh" ? [body] : []),
    ...(study ? studySources(study).map((source) => source.name) : [fieldChoices(project)?.functional.label]),
    ...(project.inversion ? ["an inversion"] : []),
    ...new Set(data.map((entry) => entry.name)),
  ];
  // Files of the work before may still be listed.
  const used = leavesOf([study?.observed, study?.imports, study?.layers, project.body?.form]);
  const subject = study || body ? used.flatMap((id) => data.filter((entry) => entry.id === id)).at(0) : data.at(0);
  const title = name ?? subject?.name ?? (study ? "Untitled study" : (body ?? model)) ?? "Untitled";
  return {
    title,
    description: parts
      .filter((part) => part !== title)
      .join(", ")
      .slice(0, 200),
  };
}
