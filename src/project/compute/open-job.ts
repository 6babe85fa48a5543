import { combineMonths } from "../../data/model-at-epoch.ts";
import { AmbiguousInput, type Question, type ReadChoices } from "../../formats/choices.ts";
import type { NamedMesh } from "../../formats/format.ts";
import { gridOfTable } from "../../formats/points/table-grid.ts";
import type { NamedFile } from "../../formats/registry.ts";
import type { ByteSource } from "../../formats/text/byte-chunks.ts";
import { InputError } from "../../numerics/errors.ts";
import { subtask, type Task } from "../../numerics/task.ts";
import type { BuiltInModel } from "../built-in.ts";
import type { DataEntry, ModelEntry } from "../entry-types.ts";
import { withSortedKeys } from "../file/walk.ts";
import { type Source, sourceName } from "../source.ts";
import { fingerprint } from "../storage/fingerprint.ts";
import { dataEntry, type ModelFile, modelEntry } from "./entries.ts";
import type { Data } from "./holdings.ts";
import { type ImageFile, readImage } from "./image-file.ts";
import { bytesOf, readSource } from "./read-source.ts";
import type { Session } from "./session.ts";

export interface OpenRequest {
  /** Files that came together: one may be another's companion, and monthly solutions join. */
  readonly sources: readonly Source[];
  /** The answers to a `Doubt`. */
  readonly choices?: ReadChoices;
  /** The ids of the project's data, among which a voxel model may find its mesh. */
  readonly listed?: readonly string[];
}

/** A file that can be read in several ways. */
export interface Doubt {
  /** In the request's `sources`. */
  readonly index: number;
  readonly cause: string;
  readonly questions: readonly Question[];
  readonly preview: readonly (readonly string[])[];
}

export interface Opened {
  readonly models: ModelEntry[];
  readonly data: DataEntry[];
  readonly doubts: Doubt[];
  /** One faulty file does not keep the others out. */
  readonly faults: string[];
}

type Outcome = (NamedFile | ImageFile | InputError)[];

/** Fewer points on a lattice are more likely a handful of stations than a map. */
const SMALLEST_TABLE_GRID = 100;

/** A table whose points fill a grid serves as stations and as that grid. */
function withGridOfTable(file: NamedFile, choices?: ReadChoices): Outcome {
  if (file.kind !== "points" || file.points.x.length < SMALLEST_TABLE_GRID) return [file];
  try {
    const grid = gridOfTable(file, file.name, { variable: choices?.variable });
    if (typeof grid === "string") return [file];
    const gridFile = { ...grid, name: file.name, format: file.format };
    // The stations were listed when the question about the column came up.
    return choices?.variable ? [gridFile] : [file, gridFile];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error instanceof AmbiguousInput ? [file, error] : [file];
  }
}

/** By the index of their source. A file that served as another's companion has none of its own. */
async function readTogether(
  { sources, choices }: OpenRequest,
  meshes: NamedMesh[],
  task: Task,
): Promise<Map<number, Outcome>> {
  const outcomes = new Map<number, Outcome>();
  const companions = new Set<number>();
  for (const [index, source] of sources.entries()) {
    if (companions.has(index)) continue;
    const sibling = async (name: string): Promise<ByteSource | undefined> => {
      const found = sources.findIndex((other) => sourceName(other).toLowerCase() === name.toLowerCase());
      if (found < 0 || found === index) return undefined;
      companions.add(found);
      outcomes.delete(found);
      return bytesOf(sources[found], task.signal);
    };
    const others = { sibling, siblingNames: () => sources.map(sourceName), meshes };
    const options = {
      ...subtask(task, index, sources.length),
      frame: "geographic" as const,
      table: choices,
      ...others,
    };
    try {
      const image = await readImage(source);
      const files = image ? [] : await readSource(source, options);
      outcomes.set(index, image ? [image] : files.flatMap((file) => withGridOfTable(file, choices)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      outcomes.set(index, [error]);
    }
  }
  return outcomes;
}

/** Monthly solutions become one series. If they do not fit together they stay apart, and `faults` is told why. */
function joinMonths(files: readonly ModelFile[], faults: string[]): readonly ModelFile[] {
  const months = files.filter((file) => file.kind === "gravity").filter(({ model }) => model.span);
  if (months.length < 2) return files;
  try {
    const series = {
      ...months[0],
      model: combineMonths(months.map(({ model }) => model)),
      name: `${months[0].name} and ${months.length - 1} more`,
      warnings: [...new Set(months.flatMap(({ warnings }) => warnings))].slice(0, 5),
    };
    return [...files.filter((file) => !months.some((month) => month === file)), series];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    faults.push(`The months are listed singly, not as a series. ${error.message}`);
    return files;
  }
}

export function holdModel({ holdings }: Session, file: ModelFile, id = fingerprint(file.model)): ModelEntry {
  holdings.addModel(id, file.model);
  return modelEntry(id, file);
}

/** A model that the project is missing takes that one's id. */
export async function holdModels(
  session: Session,
  files: readonly ModelFile[],
  faults: string[],
  task: Task,
): Promise<ModelEntry[]> {
  const entries: ModelEntry[] = [];
  for (const file of joinMonths(files, faults)) {
    entries.push(holdModel(session, file, await session.holdings.missingId(file.model, task)));
  }
  return entries;
}

/** The id follows from the name and the content, so a file that is opened twice is listed once. */
export function holdData({ holdings }: Session, file: Data): DataEntry {
  const id = `data-${fingerprint(withSortedKeys(file) as object)}`;
  holdings.addData(id, file);
  return dataEntry(id, file);
}

/** Reads files. What they hold stays in the worker; descriptions come back. */
export async function open(session: Session, request: OpenRequest, task: Task): Promise<Opened> {
  const outcomes = await readTogether(request, session.holdings.meshes(request.listed ?? []), task);
  task.signal?.throwIfAborted();
  const opened: Opened = { models: [], data: [], doubts: [], faults: [] };
  const files: (NamedFile | ImageFile)[] = [];
  for (const [index, outcome] of outcomes) {
    for (const item of outcome) {
      if (item instanceof AmbiguousInput) {
        opened.doubts.push({ index, cause: item.message, questions: item.questions, preview: item.preview });
      } else if (item instanceof InputError) opened.faults.push(item.message);
      else files.push(item);
    }
  }
  const models = files.filter((file) => "model" in file);
  opened.models.push(...(await holdModels(session, models, opened.faults, task)));
  for (const file of files) if (!("model" in file)) opened.data.push(holdData(session, file));
  return opened;
}

export async function openBuiltIn(session: Session, builtIn: BuiltInModel, task: Task): Promise<ModelEntry> {
  const [file] = await readSource(await session.builtIn(builtIn.path), task);
  if (!("model" in file)) throw new Error(`${builtIn.path} is not a model.`);
  const entry = holdModel(session, file, builtIn.id);
  return { ...entry, name: builtIn.name ?? entry.name, source: builtIn.source };
}
