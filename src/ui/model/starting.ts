/** How a study begins, and how files join it. */

import type { Region } from "../../data/grid.ts";
import { isEarth } from "../../geodesy/ellipsoid.ts";
import type { DataEntry, ModelEntry, PrismsEntry, TesseroidsEntry, VoxelsEntry } from "../../project/entry-types.ts";
import { fitsFlatFrame } from "../../project/study/cells.ts";
import { describeLoss, formsOf, listedFiles, sortDropped } from "../../project/study/dropped.ts";
import { setStudy } from "../../project/study/edits.ts";
import { gridUse, type StudyData, startStudy, useData } from "../../project/study/from-data.ts";
import type { SurveyEntry } from "../../project/study/guess-survey.ts";
import { createLayers, flat, type LayerSpec, USUAL_AIRY } from "../../project/study/layers.ts";
import { createSphericalStudy, createStudy, type Study } from "../../project/study/study.ts";
import type { Editor } from "./editor.ts";
import { setBackdrop } from "./section/backdrop-panel.ts";

/** Shares of the radius of another body than the Earth: the deepest that its Moho starts, and the stations' height. */
const OTHER_BODY = { crust: 0.05, height: 0.01 };

/** With a topography model of the body, a crust that floats; without one, a flat Moho to shape. */
function onOtherBody(study: Study, model: ModelEntry, relief?: ModelEntry): Study {
  const [crust, height] = [OTHER_BODY.crust, OTHER_BODY.height].map((share) =>
    Number((share * model.radius).toPrecision(1)),
  );
  const raised = (layer: LayerSpec): LayerSpec => {
    const level = Math.max(layer.bottom.level, -crust);
    const airy = layer.bottom.base === "airy" ? { airy: { ...USUAL_AIRY, water: 0 } } : {};
    return { ...layer, top: { ...layer.top, level }, bottom: { ...layer.bottom, level, ...airy } };
  };
  const [terrain, sea, root] = study.layers;
  // Without a sea, ground below the sphere is a lack of rock.
  const lowlands = { ...sea, name: "Lowlands", density: flat(-USUAL_AIRY.crust) };
  const layers = relief ? [terrain, lowlands, raised(root)] : createLayers(["moho"]).map(raised);
  return { ...study, layers, height };
}

/**
 * A region that no flat frame holds starts on the sphere.
 *
 * @param relief - its topography there. A surface model does not tell its body, so none is taken unasked.
 */
export function startInRegion(editor: Editor, region: Region, relief?: ModelEntry): void {
  const { model } = editor.app.bench;
  const isEarthly = !!model.value && isEarth(model.value);
  const east = region.east < region.west ? region.east + 360 : region.east;
  editor.apply((present) => {
    if (fitsFlatFrame({ frame: "geographic", region: { ...region, east } })) {
      return setStudy(createStudy(region, createLayers(isEarthly ? ["terrain", "water", "moho"] : ["moho"])))(present);
    }
    const layers = createLayers(["terrain", "water", "airy"]);
    const study = { ...createSphericalStudy(region, layers), terrain: relief && gridUse(relief, "top") };
    return setStudy(isEarthly || !model.value ? study : onOtherBody(study, model.value, relief))(present);
  });
  editor.selectSource();
}

export function isSurvey(entry: DataEntry): entry is SurveyEntry {
  return entry.kind === "points" || entry.kind === "grid";
}

/** A mesh without a model holds no mass. */
export function isMass(entry: DataEntry): entry is PrismsEntry | VoxelsEntry | TesseroidsEntry {
  return (
    entry.kind === "prisms" || entry.kind === "tesseroids" || (entry.kind === "voxels" && entry.range !== undefined)
  );
}

export function canStartStudy(entry: DataEntry): entry is StudyData {
  return isSurvey(entry) || isMass(entry) || entry.kind === "layers";
}

/** The tools take the last layer but one, whose bottom is the Moho. The inspector says what is taken off the densities. */
function inspectCrust(editor: Editor): void {
  editor.selectSource(editor.study.value?.layers.at(-2)?.id);
  editor.inspect("geometry");
}

function inspectUse(editor: Editor, entry: StudyData): void {
  if (isSurvey(entry)) editor.inspect("observations");
  else if (entry.kind === "layers") inspectCrust(editor);
  else editor.selectSource(editor.study.value?.imports.find(({ data }) => data === entry.id)?.id);
}

export async function startFromFile(editor: Editor, entry: StudyData): Promise<void> {
  if (await editor.prepare(() => startStudy(entry))) inspectUse(editor, entry);
}

/** A survey is observed, and a mass becomes a source. */
export async function useFile(editor: Editor, entry: StudyData): Promise<void> {
  const before = editor.app.bench.project.value;
  if (!(await editor.prepare((project) => useData(project, entry)))) return;
  inspectUse(editor, entry);
  const loss = describeLoss(before, editor.study.value, entry);
  if (loss) editor.app.notices.info(loss);
}

export function useImage(editor: Editor, { id }: DataEntry): void {
  setBackdrop(editor, id);
  editor.inspect("view");
}

/** Most files have one use. Where there are several, the user is asked. */
export async function takeFiles(editor: Editor, entries: readonly DataEntry[]): Promise<void> {
  const ofKind = (wanted: DataEntry["kind"]): DataEntry | undefined => entries.find(({ kind }) => kind === wanted);
  const { survey, undecided } = sortDropped(editor.study.value, entries);
  const used = [ofKind("layers"), survey, ...entries.filter(isMass)].filter((entry) => !!entry).filter(canStartStudy);
  for (const entry of used) await useFile(editor, entry);
  const image = ofKind("image");
  if (image && editor.study.value) useImage(editor, image);
  const shown = undecided ?? (used.length === 0 ? ofKind("voxels") : undefined);
  const { value: data } = editor.data;
  const listed = listedFiles(data).find((file) => formsOf(data, file).some(({ id }) => id === shown?.id));
  if (listed) editor.inspect(`file ${listed.id}`);
}
