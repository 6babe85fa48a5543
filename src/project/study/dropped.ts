/** What dropped files are for. */
import type { DataEntry, GridEntry } from "../entry-types.ts";
import type { Project } from "../project.ts";
import { namesValues, type SurveyEntry, surveyOf } from "./guess-survey.ts";
import type { Study } from "./study.ts";

/** A table whose points fill a grid is listed as stations, and right after as that grid. */
function gridOfStations(data: readonly DataEntry[], entry: DataEntry): GridEntry | undefined {
  const next = entry.kind === "points" ? data[data.indexOf(entry) + 1] : undefined;
  return next?.kind === "grid" && next.source === entry.source ? next : undefined;
}

/** One entry a file. */
export function listedFiles(data: readonly DataEntry[]): DataEntry[] {
  const grids = new Set<DataEntry | undefined>(data.map((entry) => gridOfStations(data, entry)));
  return data.filter((entry) => !grids.has(entry));
}

/** The entries of a listed file, of which the first is the better survey. */
export function formsOf(data: readonly DataEntry[], entry: DataEntry): DataEntry[] {
  const grid = gridOfStations(data, entry);
  if (!grid || entry.kind !== "points") return [entry];
  return surveyOf(entry).valueColumn ? [entry, grid] : [grid, entry];
}

/**
 * The dropped survey that is observed at once, and the file about which the user is asked. Beside a study or other
 * data, a grid may be a survey, a terrain or a surface, and so may a table that fills one.
 */
export function sortDropped(
  study: Study | undefined,
  entries: readonly DataEntry[],
): { survey?: SurveyEntry; undecided?: DataEntry } {
  const table = entries.find((entry) => entry.kind === "points");
  const grid = listedFiles(entries).find((entry) => entry.kind === "grid");
  if (!table) return entries.length === 1 && !study ? { survey: grid } : { undecided: grid };
  const doubts = [study?.observed.kind === "survey", gridOfStations(entries, table), !namesValues(table)];
  // Any one alone is usual for a survey.
  return study && doubts.filter(Boolean).length > 1 ? { undecided: table } : { survey: table, undecided: grid };
}

/** What the user must be told of the study that was there before the data were put to use. */
export function describeLoss(
  { study: before, data }: Project,
  after: Study | undefined,
  entry: DataEntry,
): string | undefined {
  if (!before) return undefined;
  if (before.region !== after?.region) {
    const reason = entry.kind === "layers" ? "is a whole crust" : "lies outside the region";
    return `${entry.name} ${reason}, so it starts a new study. Undo brings back the last, and so does Open → Earlier work.`;
  }
  const { observed } = before;
  if (observed.kind !== "survey" || observed === after.observed) return undefined;
  const name = data.find(({ id }) => id === observed.data)?.name ?? "the last survey";
  const { length } = observed.steps;
  const steps =
    length > 0 ? `, whose ${length > 1 ? `${length} processing steps are` : "processing step is"} removed` : "";
  return `${entry.name} is now observed in place of ${name}${steps}. Undo takes that back.`;
}
