/** What the evaluation of a study gives. */
import type { GridNodes } from "../../data/grid.ts";
import type { MagneticVector } from "../../data/magnetism.ts";
import type { Prisms } from "../../data/sources.ts";
import type { VoxelMesh } from "../../data/voxels.ts";
import type { SurveyState } from "../../survey/steps.ts";
import type { ComparedField, Misfit } from "./misfit.ts";

/** In the metres of the study's plane. */
export interface StationPoints {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
}

interface Notes {
  readonly conventions: Readonly<Record<string, string>>;
  readonly warnings: readonly string[];
}

/** A survey's values as they were read, or after a step. */
export interface StageSummary {
  readonly label: string;
  readonly unit: string;
  /** Of the stations with a value. */
  readonly count: number;
  readonly min: number;
  readonly max: number;
  readonly mean: number;
}

export interface Observation extends Notes {
  /** Those in the region. */
  readonly stations: StationPoints;
  /** Whether they are the nodes of a grid, and so need no marks on a map. */
  readonly isGrid: boolean;
  /** After the last step; NaN in gaps. */
  readonly values: Float64Array;
  readonly errors?: Float64Array;
  /** False where the sources' field is compared with nothing. */
  readonly hasValues: boolean;
  /** What the values are, for a title. */
  readonly label: string;
  readonly unit: string;
  /** The forward field that they are compared with. */
  readonly field: string;
  /** The values for a map, on nodes that are positions; NaN far from any station. */
  readonly map: { readonly nodes: GridNodes; readonly values: Float64Array };
  /** Under which a new body goes: sea level or the lowest station; m. */
  readonly surface: number;
  /** The survey as read, then after each step. */
  readonly stages: readonly StageSummary[];
  /** Of a survey as read, from which `stateAfter` tells the steps that apply. */
  readonly state?: SurveyState;
  /** Of a magnetic study. */
  readonly ambient?: AmbientField;
}

export interface Solution extends Omit<Misfit, "observed">, Notes {
  /** On the nodes of the observation's map. */
  readonly maps: Readonly<Record<Exclude<ComparedField, "observed">, Float64Array>>;
  /** Indices of the stations inside a source. */
  readonly buried: readonly number[];
  /** Indices of those on a side or an edge, where the field has no value. They do not count in the misfit. */
  readonly singular: readonly number[];
  /** At a share of the stations and NaN at the others, or with the latest edit computed flat. The whole follows. */
  readonly isPreview: boolean;
  /** Of a GPU's result against f64, summed over the sources; in the field's unit. */
  readonly errorEstimate?: number;
  readonly timing: { readonly engine: string; readonly seconds: number };
}

/** The sources' field on the sphere minus that in the flat frame, without any offset. */
export interface Curvature {
  /** At the stations. */
  readonly values: Float64Array;
  readonly map: { readonly nodes: GridNodes; readonly values: Float64Array };
  readonly unit: string;
  /** The value farthest from zero, with its sign. */
  readonly peak: number;
  readonly rms: number;
  /** The part that a fitted offset takes up. */
  readonly mean: number;
}

/** What the sphere would change in a wide flat study, from coarse cells at a few stations and in all degrees. */
export interface CurvatureHint {
  /** The size of the largest change. */
  readonly peak: number;
  readonly unit: string;
  /** For people to read. */
  readonly text: string;
}

/** The ambient field in use, with its declination from true north. */
export interface AmbientField extends MagneticVector {
  /** From the northing axis. */
  readonly gridDeclination: number;
  /** For people to read. */
  readonly source: string;
  readonly warnings: readonly string[];
}

/** The numbers of an import, in its file's unit. Tesseroids are given as their blocks in the study's plane. */
export type Solid = Prisms | { readonly kind: "voxels"; readonly mesh: VoxelMesh; readonly values: Float64Array };

export interface FitChoice {
  /** Of the sources whose density, or in a magnetic study whose susceptibility, is free. */
  readonly ids: readonly number[];
  /** Frees the remanence of the chosen bodies instead. No survey tells it from their induced magnetisation. */
  readonly remanence?: boolean;
}

export interface FittedValue {
  /** Of the source; absent for the offset. */
  readonly id?: number;
  /** "factor" multiplies a formula or an import; the three directions are of a remanence, along the study's axes. */
  readonly parameter: "density" | "susceptibility" | "factor" | "east" | "north" | "up" | "offset";
  /** The source's name and the parameter, for people to read. */
  readonly label: string;
  readonly unit: string;
  readonly before: number;
  readonly value: number;
  /** From the scatter of the residual, as if that were independent noise. */
  readonly standardError: number;
}

export interface Fit {
  /** The one that the field depends on. */
  readonly property: "density" | "susceptibility";
  readonly values: readonly FittedValue[];
  /** By id, with the declination from true north. */
  readonly remanences: Readonly<Record<number, MagneticVector>>;
  /** Of the field. */
  readonly unit: string;
  readonly rmsBefore: number;
  readonly rms: number;
  readonly chi?: number;
  readonly warnings: readonly string[];
}

/** What a study can be exported as. `format` is the name of one of `RESULT_FORMATS`. */
export type StudyExport =
  /** Observed, computed, residual and each stage, at the stations. Grid formats need stations on a grid. */
  | { readonly what: "stations"; readonly format: string }
  /** Of `COMPARED_FIELDS`, and `CURVATURE_FIELD` where the study shows that, on the maps' nodes. */
  | { readonly what: "maps"; readonly format: string; readonly fields?: readonly string[] }
  /** On the cells, under the names of `layerGridName`. */
  | { readonly what: "layers"; readonly format: string; readonly fields?: readonly string[] }
  /** A UBC mesh and a model: a voxel import as it is, or without `id` all ticked sources sampled on a mesh. */
  | { readonly what: "voxels"; readonly id?: number }
  /** A table of the ticked layers, boxes and imports as prisms. */
  | { readonly what: "prisms" }
  /** The potential of the ticked sources of a geographic study, as a `.gfc`. Without a degree, to the band's last. */
  | { readonly what: "harmonics"; readonly maxDegree?: number }
  /** The same sources as a model file of Tesseroids. */
  | { readonly what: "tesseroids" };

export interface ExportedFile {
  /** What follows the study's name in the file's, with its dot. */
  readonly extension: string;
  readonly blob: Blob;
}
