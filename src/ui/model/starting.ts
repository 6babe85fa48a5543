/** How a study begins, and how files join it. */
import type { Region } from "../../data/grid.ts";
import { isEarth } from "../../geodesy/ellipsoid.ts";
import type { DataEntry, PrismsEntry, VoxelsEntry } from "../../project/project.ts";
import { setStudy } from "../../project/study/edits.ts";
import { type StudyData, studyOfData, useData } from "../../project/study/from-data.ts";
import type { SurveyEntry } from "../../project/study/guess-survey.ts";
import { createLayers } from "../../project/study/layers.ts";
import { createStudy } from "../../project/study/study.ts";
import type { Editor } from "./editor.ts";
import { setBackdrop } from "./section/backdrop-panel.ts";

export function startInRegion(editor: Editor, region: Region): void {
  const model = editor.app.bench.model.value;
  const layers = createLayers(model && isEarth(model) ? ["terrain", "water", "moho"] : ["moho"]);
  editor.apply(setStudy(createStudy(region, layers)));
  editor.selectSource();
}

export function isSurvey(entry: DataEntry): entry is SurveyEntry {
  return entry.kind === "points" || entry.kind === "grid";
}

/** A mesh without a model holds no mass. */
export function isMass(entry: DataEntry): entry is PrismsEntry | VoxelsEntry {
  return entry.kind === "prisms" || (entry.kind === "voxels" && entry.range !== undefined);
}

export function canStartStudy(entry: DataEntry): entry is StudyData {
  return isSurvey(entry) || isMass(entry);
}

function inspectUse(editor: Editor, entry: StudyData): void {
  if (isSurvey(entry)) editor.inspect("observations");
  else editor.selectSource(editor.study.value?.imports.find(({ data }) => data === entry.id)?.id);
}

export async function startFromFile(editor: Editor, entry: StudyData): Promise<void> {
  if (await editor.prepare(async () => setStudy(await studyOfData(entry)))) inspectUse(editor, entry);
}

/** A survey is observed, and a mass becomes a source. */
export async function useFile(editor: Editor, entry: StudyData): Promise<void> {
  const before = editor.study.value;
  if (!(await editor.prepare((project) => useData(project, entry)))) return;
  inspectUse(editor, entry);
  if (before && before.region !== editor.study.value?.region) {
    editor.app.notices.info(
      `${entry.name} lies outside the region, so it starts a new study. Undo brings back the last.`,
    );
  }
}

export function useImage(editor: Editor, { id }: DataEntry): void {
  setBackdrop(editor, id);
  editor.inspect("view");
}

/** Most files have one use. A grid beside other data may be a survey, a terrain or a surface, so the user is asked. */
export async function takeFiles(editor: Editor, entries: readonly DataEntry[]): Promise<void> {
  const ofKind = (wanted: DataEntry["kind"]): DataEntry | undefined => entries.find(({ kind }) => kind === wanted);
  const isAlone = entries.length === 1 && !editor.study.value;
  const survey = ofKind("points") ?? (isAlone ? ofKind("grid") : undefined);
  const used = [...(survey ? [survey] : []), ...entries.filter(isMass)].filter(canStartStudy);
  for (const entry of used) await useFile(editor, entry);
  const [image, grid] = [ofKind("image"), ofKind("grid")];
  if (image && editor.study.value) useImage(editor, image);
  const undecided = grid === survey ? undefined : grid;
  const shown = undecided ?? (used.length === 0 ? ofKind("voxels") : undefined);
  if (shown) editor.inspect(`file ${shown.id}`);
}
