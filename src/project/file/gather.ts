/** From a project and the numbers that the worker holds for it, to a document. */

import type { Task } from "../../numerics/task.ts";
import { isBuiltIn } from "../built-in.ts";
import type { Holdings } from "../compute/holdings.ts";
import { ANALYSED, type DataEntry, type ModelEntry } from "../entry-types.ts";
import { fieldChoices, fieldRequest } from "../field-choices.ts";
import type { Project } from "../project.ts";
import {
  FORMAT,
  modelsInUse,
  type ProjectDocument,
  type Snapshot,
  type StoredData,
  type StoredModel,
  settingsOf,
} from "./document.ts";
import { VERSION } from "./versions.ts";
import { byteSize, leavesOf } from "./walk.ts";

/** Which models a document holds. */
export interface ModelPolicy {
  /** Bytes. Larger models go by name and checksum. */
  readonly largestEmbedded: number;
  readonly keepsUnused: boolean;
}

/** 2 MB hold a static model to degree 490. */
export const IN_FILE: ModelPolicy = { largestEmbedded: 2e6, keepsUnused: true };
/** The browser's own storage has the other models. */
export const IN_BROWSER: ModelPolicy = { ...IN_FILE, keepsUnused: false };
/** To degree 40. */
export const IN_LINK: ModelPolicy = { largestEmbedded: 15e3, keepsUnused: false };

async function storedModel(holdings: Holdings, entry: ModelEntry, largest: number, task: Task): Promise<StoredModel> {
  if (isBuiltIn(entry.id)) return { entry };
  // Nobody could supply a model that was made here.
  const limit = entry.format === ANALYSED ? Number.POSITIVE_INFINITY : largest;
  const maybeSmall = 8 * entry.maxDegree ** 2 <= limit;
  const model = maybeSmall ? await holdings.coefficients(entry).catch(() => undefined) : undefined;
  if (model && byteSize(model) <= limit) return { entry, content: model };
  return { entry, checksum: await holdings.checksum(entry.id, task) };
}

function storedData(holdings: Holdings, entry: DataEntry): StoredData {
  return {
    id: entry.id,
    frame: "frame" in entry ? entry.frame : undefined,
    radius: "radius" in entry ? entry.radius : undefined,
    content: holdings.data(entry.id, entry.kind),
  };
}

/** For a link, which others get: without the files that no number needs, and that the page does not show. */
export function withDataInUse({ project, view }: Snapshot): Snapshot {
  const shown: Project = view.workspace === "field" ? project : { ...project, shownData: undefined };
  const choices = fieldChoices(shown);
  // A map may take a listed topography that no setting names.
  const used = new Set(leavesOf([settingsOf(shown), choices && fieldRequest(shown, choices)]));
  return { project: { ...shown, data: project.data.filter(({ id }) => used.has(id)) }, view };
}

export async function gather(
  holdings: Holdings,
  { project, view }: Snapshot,
  { largestEmbedded, keepsUnused }: ModelPolicy,
  task: Task = {},
): Promise<ProjectDocument> {
  // Before any pause, in which an edit could release them.
  const data = project.data.map((entry) => storedData(holdings, entry));
  const used = modelsInUse(project);
  const isKept = (entry: ModelEntry): boolean =>
    keepsUnused || used.includes(entry) || isBuiltIn(entry.id) || holdings.isMissing(entry.id);
  const models: StoredModel[] = [];
  for (const entry of project.models.filter(isKept)) {
    models.push(await storedModel(holdings, entry, largestEmbedded, task));
  }
  return { format: FORMAT, version: VERSION, view, settings: settingsOf(project), models, data };
}
