import type { ModelKind } from "../data/harmonic-model.ts";
import { type CustomEllipsoid, type EllipsoidName, isEarth } from "../geodesy/ellipsoid.ts";
import type { TideSystem } from "../geodesy/tides.ts";
import type { SynthesisOptions } from "../harmonics/options.ts";
import type { ReductionSettings } from "../harmonics/reduction/settings.ts";
import { type DataEntry, type FieldDataEntry, isFieldData, type ModelEntry } from "./entry-types.ts";
import type { Inversion } from "./invert/inversion.ts";
import type { WholeBody } from "./shape/body.ts";
import type { Study } from "./study/study.ts";

/** Degrees from `minDegree` to `maxDegree`, both included. */
export interface Band {
  readonly minDegree: number;
  /** Absent: up to the model's last degree. */
  readonly maxDegree?: number;
}

export interface FieldSettings extends Band {
  readonly functional: string;
  /** Absent: the usual one for the model's body. */
  readonly ellipsoid?: EllipsoidName | CustomEllipsoid;
  /** Above the ellipsoid, m. */
  readonly height: number;
  readonly zeroDegree: boolean;
  /** Absent: the model's own. */
  readonly tideSystem?: TideSystem;
  /** Decimal year. Absent: the model's default. */
  readonly epoch?: number;
  /** The id of a model to subtract, which may be the shown one at another epoch. */
  readonly minus?: string;
  /** Absent: `epoch`. */
  readonly minusEpoch?: number;
  /** The id of a grid or surface model. Absent: the built-in topography, on the Earth. */
  readonly terrain?: string;
  /** The degree at which a taper to `maxDegree` starts. */
  readonly gentleCutFrom?: number;
  /** m */
  readonly gaussianRadius?: number;
  /** Only exports set it, as the map's own cells change with the zoom. */
  readonly blockMeans?: boolean;
  /** The potential whose vector or tensor is meant. Absent: the disturbing one. */
  readonly derivativesOf?: SynthesisOptions["derivativesOf"];
  /** The id of a table. Absent: the built-in one. */
  readonly loveNumbers?: string;
  /** Makes it a Bouguer or isostatic map. */
  readonly reduction?: FieldReduction;
}

export interface FieldReduction extends ReductionSettings {
  /** The id of a global grid or a surface model. Absent: the built-in topography, on the Earth. */
  readonly topography?: string;
}

/** Everything that decides a number on the screen. Never changed in place: an edit returns a new one. */
export interface Project {
  /** Names its file. Absent until the user gives one. */
  readonly name?: string;
  /** Under which autosave keeps it. Undo may lead back to earlier work, which has another. */
  readonly work?: string;
  readonly models: readonly ModelEntry[];
  /** The id of the model that every workspace works on. */
  readonly activeModel?: string;
  readonly data: readonly DataEntry[];
  /** The id of the data that the Field workspace shows: a grid in the model's place, or stations over it. */
  readonly shownData?: string;
  readonly field: FieldSettings;
  readonly study?: Study;
  readonly body?: WholeBody;
  /** The Model workspace shows the whole body, and not the study. */
  readonly showsBody?: boolean;
  readonly inversion?: Inversion;
}

export type Edit = (project: Project) => Project;

export const EMPTY_PROJECT: Project = {
  models: [],
  data: [],
  field: { functional: "gravity_anomaly_sa", height: 0, minDegree: 0, zeroDegree: true },
};

export function modelWithId(project: Project, id: string | undefined): ModelEntry | undefined {
  return project.models.find((model) => model.id === id);
}

/** Says that a supplied file is not the model that a project names. */
export function otherModel(supplied: ModelEntry, wanted: ModelEntry): string {
  const cause =
    supplied.maxDegree === wanted.maxDegree
      ? "its coefficients differ"
      : `it ends at degree ${supplied.maxDegree}, not ${wanted.maxDegree}`;
  return `${supplied.source} is not the ${wanted.name} that the project was made with: ${cause}.`;
}

export function activeModel(project: Project): ModelEntry | undefined {
  return modelWithId(project, project.activeModel);
}

export function shownData(project: Project): FieldDataEntry | undefined {
  return project.data.filter(isFieldData).find(({ id }) => id === project.shownData);
}

export function isInMetres(data: FieldDataEntry | undefined): boolean {
  return data !== undefined && data.kind !== "love_numbers" && data.frame === "local";
}

/** Whether the data take the view from the model's field, as all do but stations on the globe and tables. */
export function coversModel(data: FieldDataEntry | undefined): boolean {
  return data?.kind === "grid" || isInMetres(data);
}

/** The degrees of a band that a model has. */
export function bandInModel(band: Band, model: Pick<ModelEntry, "maxDegree">): Required<Band> {
  const maxDegree = Math.min(band.maxDegree ?? model.maxDegree, model.maxDegree);
  return { minDegree: Math.min(band.minDegree, maxDegree), maxDegree };
}

/** By size alone, which is all that magnetic and surface models tell. Venus, the nearest rival, is 5% smaller. */
export function haveSameBody(one: { radius: number }, other: { radius: number }): boolean {
  return Math.abs(one.radius / other.radius - 1) < 0.01;
}

/** The part of an entry that its field depends on. */
export interface ModelReference
  extends Pick<
    ModelEntry,
    "id" | "name" | "maxDegree" | "gm" | "radius" | "unit" | "tideSystem" | "times" | "correction"
  > {
  /** A geographic grid is shown as a model is, but has no coefficients: `maxDegree` is then what its step resolves. */
  readonly kind: ModelKind | "grid";
  /** Whether the Earth's coastlines and topography belong to it. */
  readonly isEarth: boolean;
}

export function modelReference(model: ModelEntry): ModelReference {
  const { id, kind, name, maxDegree, gm, radius, unit, tideSystem, times, correction } = model;
  return { id, kind, name, maxDegree, gm, radius, unit, tideSystem, times, correction, isEarth: isEarth(model) };
}
