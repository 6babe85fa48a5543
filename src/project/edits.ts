/** Changes to the project, as pure functions. */

import type { DataEntry, GridEntry, ModelEntry } from "./entry-types.ts";
import { fieldChoices, fieldRequest, WATER_COLUMN } from "./field-choices.ts";
import {
  activeModel,
  coversModel,
  type Edit,
  EMPTY_PROJECT,
  type FieldReduction,
  type FieldSettings,
  haveSameBody,
  modelWithId,
  type Project,
  shownData,
} from "./project.ts";

/** m. The usual smoothing against the stripes of monthly solutions. */
export const USUAL_GAUSSIAN_RADIUS = 300e3;

/** Whether an addition is the topography that the map was waiting for, and so should not take its place. */
function completesReduction(before: Project, after: Project): boolean {
  const isReduced = (project: Project): boolean => {
    const choices = fieldChoices(project);
    return choices !== undefined && fieldRequest(project, choices).settings.reduction !== undefined;
  };
  return !isReduced(before) && isReduced(after);
}

/** A model that is listed already keeps what the user set for it. A monthly series opens as its change in water. */
export function addModel(model: ModelEntry): Edit {
  return (project) => {
    const models = modelWithId(project, model.id)
      ? project.models.map((listed) => (listed.id === model.id ? { ...listed } : listed))
      : [...project.models, model];
    const listed = { ...project, models };
    return completesReduction(project, listed) ? listed : selectModel(model.id)(listed);
  };
}

/** What shows a monthly series best: the water gained since its first month. */
function seriesSettings({ id, times }: ModelEntry): Partial<FieldSettings> {
  if (!times?.months) return {};
  return { functional: WATER_COLUMN, minus: id, minusEpoch: times.first, gaussianRadius: USUAL_GAUSSIAN_RADIUS };
}

/** Settings stay, so that models can be compared, unless they make no sense for the next model. */
function settingsAfterSwitch(field: FieldSettings, from: ModelEntry | undefined, to: ModelEntry): FieldSettings {
  const { epoch = Number.NaN } = field;
  const isOtherBody = from !== undefined && !haveSameBody(from, to);
  const leavesSeries = from?.times?.months && field.functional === WATER_COLUMN;
  return {
    ...field,
    epoch: to.times && epoch >= to.times.first && epoch <= to.times.last ? epoch : undefined,
    minus: undefined,
    minusEpoch: undefined,
    ...(isOtherBody && { ellipsoid: undefined, terrain: undefined, reduction: undefined }),
    ...(leavesSeries && { functional: EMPTY_PROJECT.field.functional, gaussianRadius: undefined }),
    ...seriesSettings(to),
  };
}

/** Stations of longitude and latitude stay on the map; other data make way for the model. */
export function selectModel(id: string): Edit {
  return (project) => {
    const [from, to] = [activeModel(project), modelWithId(project, id)];
    const staysShown = coversModel(shownData(project)) ? undefined : project.shownData;
    if (!to || (from === to && staysShown === project.shownData)) return project;
    const field = from === to ? project.field : settingsAfterSwitch(project.field, from, to);
    return { ...project, activeModel: id, shownData: staysShown, field };
  };
}

export function removeModel(id: string): Edit {
  return (project) => {
    const models = project.models
      .filter((model) => model.id !== id)
      .map((model) => (model.correction?.series === id ? { ...model, correction: undefined } : model));
    const next = project.activeModel === id ? models.at(-1) : undefined;
    return { ...(next ? selectModel(next.id)(project) : project), shownData: project.shownData, models };
  };
}

/** Grids and stations are shown at once, and a table of Love numbers is put to use. */
export function addData(entry: DataEntry): Edit {
  return (project) => {
    const listed = { ...project, data: [...project.data, entry] };
    if (entry.kind === "love_numbers") return { ...listed, field: { ...project.field, loveNumbers: entry.id } };
    return completesReduction(project, listed) ? listed : { ...listed, shownData: entry.id };
  };
}

export function changeGrid(id: string, change: Partial<Pick<GridEntry, "radius" | "frame">>): Edit {
  return (project) => ({
    ...project,
    data: project.data.map((entry) => (entry.id === id ? { ...entry, ...change } : entry)),
  });
}

export function showData(id: string | undefined): Edit {
  return (project) => (project.shownData === id ? project : { ...project, shownData: id });
}

export function removeData(id: string): Edit {
  return (project) => ({
    ...project,
    data: project.data.filter((entry) => entry.id !== id),
    shownData: project.shownData === id ? undefined : project.shownData,
  });
}

/** The anomaly gives way to the disturbance, since reducing it also takes off 2V/r, which the usual maps do not. */
export function reduceField(kind: FieldReduction["kind"] | undefined): Edit {
  return (project) => {
    const { reduction, functional } = project.field;
    const isUsual = kind && !reduction && fieldChoices(project)?.functional.name === "gravity_anomaly_sa";
    return changeField({
      reduction: kind && { ...reduction, kind },
      functional: isUsual ? "gravity_disturbance_sa" : functional,
    })(project);
  };
}

/** Without an id, subtracts nothing. A model is subtracted from itself as it was at the start of its time. */
export function subtractModel(id: string | undefined): Edit {
  return (project) => {
    const minusEpoch = id === project.activeModel ? activeModel(project)?.times?.first : undefined;
    return changeField({ minus: id, minusEpoch })(project);
  };
}

export function changeModel(
  id: string,
  change: Partial<Pick<ModelEntry, "gm" | "radius" | "tideSystem" | "correction">>,
): Edit {
  return (project) => ({
    ...project,
    models: project.models.map((model) => (model.id === id ? { ...model, ...change } : model)),
  });
}

export function changeField(change: Partial<FieldSettings>): Edit {
  return (project) => ({ ...project, field: { ...project.field, ...change } });
}
