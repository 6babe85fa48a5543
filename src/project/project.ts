import type { EllipsoidName } from "../geodesy/ellipsoid.ts";
import type { TideSystem } from "../geodesy/tides.ts";
import type { Study } from "./study/study.ts";

/** A gravity model by reference: its coefficients stay in the compute worker, under `id`. */
export interface ModelEntry {
  readonly id: string;
  readonly name: string;
  /** The file's name, or the origin of built-in data. */
  readonly source: string;
  readonly format: string;
  readonly maxDegree: number;
  /** m³/s² */
  readonly gm: number;
  /** m */
  readonly radius: number;
  /** Of the file; the coefficients are 4π-normalised once read. */
  readonly normalization: string;
  readonly tideSystem?: TideSystem;
  readonly body?: string;
  /** What the file does not state, and the user may therefore set. */
  readonly unstated: readonly ("gm" | "radius" | "tideSystem")[];
  readonly warnings: readonly string[];
}

/** Degrees from `minDegree` to `maxDegree`, both included. */
export interface Band {
  readonly minDegree: number;
  /** Absent: up to the model's last degree. */
  readonly maxDegree?: number;
}

export interface FieldSettings extends Band {
  readonly functional: string;
  /** Absent: WGS84 for the Earth, the model's sphere for other bodies. */
  readonly ellipsoid?: EllipsoidName;
  /** Above the ellipsoid, m. */
  readonly height: number;
  readonly zeroDegree: boolean;
  /** Absent: the model's own. */
  readonly tideSystem?: TideSystem;
}

/** Everything that decides a number on the screen. Never changed in place: an edit returns a new one. */
export interface Project {
  readonly models: readonly ModelEntry[];
  /** The id of the model that every workspace shows. */
  readonly activeModel?: string;
  readonly field: FieldSettings;
  readonly study?: Study;
}

export type Edit = (project: Project) => Project;

export const EMPTY_PROJECT: Project = {
  models: [],
  field: { functional: "gravity_anomaly_sa", height: 0, minDegree: 0, zeroDegree: true },
};

export function activeModel(project: Project): ModelEntry | undefined {
  return project.models.find((model) => model.id === project.activeModel);
}

/** The degrees of a band that a model has. */
export function bandInModel(band: Band, model: ModelEntry): Required<Band> {
  const maxDegree = Math.min(band.maxDegree ?? model.maxDegree, model.maxDegree);
  return { minDegree: Math.min(band.minDegree, maxDegree), maxDegree };
}

/** The part of a model's entry that its field depends on. */
export type ModelReference = Pick<ModelEntry, "id" | "name" | "maxDegree" | "gm" | "radius" | "tideSystem">;

export function modelReference({ id, name, maxDegree, gm, radius, tideSystem }: ModelEntry): ModelReference {
  return { id, name, maxDegree, gm, radius, tideSystem };
}
