/** The parts of a project that a study's numbers depend on, as the compute worker is given them. */

import { FORWARD_FIELDS } from "../../forward/fields.ts";
import { WGS84 } from "../../geodesy/ellipsoid.ts";
import type { DataEntry } from "../entry-types.ts";
import {
  activeModel,
  type Band,
  bandInModel,
  type ModelReference,
  modelReference,
  modelWithId,
  type Project,
} from "../project.ts";
import { hasGreatCircles, type StudyGeometry } from "./frame.ts";
import { followedGrids, type GridUse } from "./layers.ts";
import type { Observed } from "./observed.ts";
import type { Ambient, Study, StudySources } from "./study.ts";

/** Where a study lies. */
export interface Setting {
  readonly geometry: StudyGeometry;
  /** Of the body, m. */
  readonly radius: number;
  readonly isEarth: boolean;
  readonly terrain?: GridUse;
  /** Where `terrain` names a surface model. */
  readonly terrainModel?: ModelReference;
  /** The entry of `terrain`, and those of any grids that are asked for. */
  readonly entries: readonly DataEntry[];
}

/** What the observed and the computed field must share to be comparable. */
export interface StudyTerms extends Setting {
  readonly observed: Observed;
  readonly field: string;
  /** m */
  readonly height: number;
  /** The harmonic model, where that is what is observed. */
  readonly harmonic?: { readonly model: ModelReference; readonly band: Required<Band> };
  /** Only for a magnetic field. */
  readonly ambient?: Ambient;
  /** Those that the steps and the ambient field name. */
  readonly models: readonly ModelReference[];
}

export interface GroundRequest extends Setting {
  /** Those that layers follow. */
  readonly grids: readonly Omit<GridUse, "scale">[];
}

export interface StudyRequest
  extends StudySources,
    Pick<Study, "continueEdges" | "offset" | "reference" | "showsCurvature"> {
  readonly terms: StudyTerms;
  readonly ground: GroundRequest;
  /** The entries of the imports. */
  readonly solids: readonly DataEntry[];
  /** Computes in f64 even where the GPU is in use. */
  readonly exact?: boolean;
}

/** The name of the forward field that the study's data are, before any step. */
export function studyField({ observed, field }: Pick<Study, "observed" | "field">): string {
  return observed.kind === "model" ? "g_z" : field;
}

export function isMagneticStudy(study: Pick<Study, "observed" | "field">): boolean {
  return FORWARD_FIELDS.some(({ name, isMagnetic }) => isMagnetic && name === studyField(study));
}

/** Those of the listed things whose id occurs anywhere in `data`. */
export function named<Item extends { id: string }>(items: readonly Item[], data: unknown): Item[] {
  const text = JSON.stringify(data);
  return items.filter(({ id }) => text.includes(JSON.stringify(id)));
}

/** The body is that of the harmonic model or of the geographic grid that is observed, and else `radius`'s or the Earth. */
export function studySetting(project: Project, study: Study): Setting {
  const { frame, crs, region, cellSize, spherical, observed, terrain } = study;
  const terrainModel = modelWithId(project, terrain?.id);
  const model = observed.kind === "model" ? activeModel(project) : undefined;
  const data = observed.kind === "survey" ? project.data.find(({ id }) => id === observed.data) : undefined;
  const radius = model?.radius ?? (data?.kind === "grid" ? data.radius : (study.radius ?? WGS84.semiMajorAxis));
  const isEarth = model ? modelReference(model).isEarth : Math.abs(radius / WGS84.semiMajorAxis - 1) < 0.01;
  return {
    geometry: { frame, crs, region, cellSize, spherical },
    radius,
    isEarth,
    terrain,
    terrainModel: terrainModel && modelReference(terrainModel),
    entries: named(project.data, [terrain]),
  };
}

export function groundRequest(project: Project, study: Study): GroundRequest {
  const grids = followedGrids(study.layers);
  const setting = studySetting(project, study);
  // The cells are the same on the sphere, so the switch reads nothing anew.
  const geometry = { ...setting.geometry, spherical: undefined };
  return { ...setting, geometry, grids, entries: named(project.data, [study.terrain, grids]) };
}

/** The degrees that are compared. Unless the study names its last, on the sphere that is the last which the cells resolve. */
export function studyBand(study: Study, model: Pick<ModelReference, "maxDegree">): Required<Band> {
  const resolved = hasGreatCircles(study)
    ? Math.max(study.minDegree, Math.round((180 * 60) / study.cellSize))
    : undefined;
  return bandInModel({ minDegree: study.minDegree, maxDegree: study.maxDegree ?? resolved }, model);
}

/** Undefined where the harmonic model is observed, but the active one is not of gravity. */
function studyTerms(project: Project, study: Study): StudyTerms | undefined {
  const { observed, height, terrain } = study;
  const model = activeModel(project);
  const harmonic =
    observed.kind === "model" && model?.kind === "gravity"
      ? { model: modelReference(model), band: studyBand(study, model) }
      : undefined;
  if (observed.kind === "model" && !harmonic) return undefined;
  const ambient = isMagneticStudy(study) ? study.ambient : undefined;
  return {
    ...studySetting(project, study),
    entries: named(project.data, [terrain, observed]),
    models: named(project.models, [observed, ambient]).map(modelReference),
    field: studyField(study),
    observed,
    height,
    harmonic,
    ambient,
  };
}

export function studyRequest(project: Project): StudyRequest | undefined {
  const { study } = project;
  const terms = study && studyTerms(project, study);
  if (!study || !terms) return undefined;
  const { layers, bodies, imports, continueEdges, offset, reference, showsCurvature } = study;
  const solids = named(project.data, imports);
  const sources = { solids, layers, bodies, imports, reference };
  return { terms, ground: groundRequest(project, study), ...sources, continueEdges, offset, showsCurvature };
}
