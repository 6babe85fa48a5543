import type { LengthUnit } from "../data/closed-shapes.ts";
import type { Region } from "../data/grid.ts";
import type { ModelKind } from "../data/harmonic-model.ts";
import type { MagneticVector } from "../data/magnetism.ts";
import type { Frame } from "../formats/format.ts";
import { type CustomEllipsoid, type EllipsoidName, isEarth } from "../geodesy/ellipsoid.ts";
import type { TideSystem } from "../geodesy/tides.ts";
import type { SynthesisOptions } from "../harmonics/options.ts";
import type { ReductionSettings } from "../harmonics/reduction/settings.ts";
import type { WholeBody } from "./shape/body.ts";
import type { Study } from "./study/study.ts";

/** Something that was read, by reference: its numbers stay in the compute worker, under `id`. */
interface Entry {
  readonly id: string;
  readonly name: string;
  /** The file's name, or the origin of built-in data. */
  readonly source: string;
  readonly format: string;
  readonly warnings: readonly string[];
}

/** Decimal years. */
export interface ModelTimes {
  readonly defaultEpoch: number;
  readonly first: number;
  readonly last: number;
  /** The epochs of a monthly series, which has no values between them. */
  readonly months?: readonly number[];
}

/** The `format` of a model that was made from a grid in the page. */
export const ANALYSED = "analysis of a grid";

export interface ModelEntry extends Entry {
  readonly kind: ModelKind;
  readonly maxDegree: number;
  /** Of a gravity model, m³/s². */
  readonly gm?: number;
  /** m. That of a surface model only sets the map's scale. */
  readonly radius: number;
  /** Of a surface model. */
  readonly unit?: string;
  /** Of the file; gravity and surface coefficients are 4π-normalised once read. */
  readonly normalization?: string;
  readonly tideSystem?: TideSystem;
  readonly body?: string;
  /** Of a model that changes in time. */
  readonly times?: ModelTimes;
  /** Whether the file holds NGA's series from height anomaly to geoid. */
  readonly hasOwnCorrection?: boolean;
  /** A surface model that the user gave that role: its id, metres in its unit, and a constant in metres. */
  readonly correction?: { readonly series: string; readonly scale: number; readonly offset: number };
  /** What the file does not state, and the user may therefore set. */
  readonly unstated: readonly ("gm" | "radius" | "tideSystem")[];
}

interface PlacedEntry extends Entry {
  readonly frame: Frame;
  /** In degrees or metres, as the frame has it. */
  readonly extent: Region;
}

export interface GridEntry extends PlacedEntry {
  readonly kind: "grid";
  readonly columns: number;
  readonly rows: number;
  readonly stepX: number;
  readonly stepY: number;
  readonly quantity?: string;
  readonly unit?: string;
  readonly crs?: string;
  /** The file does not tell degrees from metres, and its coordinates could be either. */
  readonly isFrameOpen: boolean;
  /** Of the body, m: the Earth's unless the file or the user gives another. It sets the map's scale. */
  readonly radius: number;
  readonly statesRadius?: boolean;
  /** Of the nodes' heights, if the file gives those. */
  readonly heightLabel?: string;
  /** The highest degree to which it can be analysed; absent unless it covers the globe. */
  readonly analysisDegree?: number;
}

export interface StationsEntry extends PlacedEntry {
  readonly kind: "points";
  readonly count: number;
  /** Those besides the coordinates. */
  readonly columnNames: readonly string[];
  /** Of the column of heights, if there is one. */
  readonly heightLabel?: string;
  /** By name, of the columns whose unit the file fixes. */
  readonly columnUnits?: Readonly<Record<string, string>>;
  readonly crs?: string;
  /** The field that a magnetic survey states. */
  readonly ambient?: MagneticVector;
}

export interface LoveNumbersEntry extends Entry {
  readonly kind: "love_numbers";
  readonly maxDegree: number;
}

/** Masses in plane metres, which only a study can use. */
interface SolidEntry extends Entry {
  /** Of the outer faces, m. */
  readonly extent: Region;
  readonly bottom: number;
  readonly top: number;
}

export interface VoxelsEntry extends SolidEntry {
  readonly kind: "voxels";
  readonly columns: number;
  readonly rows: number;
  readonly levels: number;
  /** The least and greatest value. Absent for a mesh without a model. */
  readonly range?: readonly [number, number];
  readonly unit?: string;
}

export interface PrismsEntry extends SolidEntry {
  readonly kind: "prisms";
  readonly count: number;
  /** Those that the table gives. */
  readonly properties: readonly ("density" | "susceptibility" | "remanence")[];
}

/** Masses on a sphere, which only a study can use. */
interface SphericalEntry extends Entry {
  /** Of the outer faces, in degrees. */
  readonly extent: Region;
  /** Above the sphere, m. */
  readonly bottom: number;
  readonly top: number;
}

export interface TesseroidsEntry extends SphericalEntry {
  readonly kind: "tesseroids";
  readonly count: number;
}

/** A crustal model, such as CRUST1.0. */
export interface LayersEntry extends SphericalEntry {
  readonly kind: "layers";
  readonly columns: number;
  readonly rows: number;
  /** From the top down. */
  readonly layerNames: readonly string[];
}

/** A closed mesh. */
export interface ShapeEntry extends Entry {
  readonly kind: "shape";
  readonly vertices: number;
  readonly faces: number;
  /** In which the file's numbers were read. */
  readonly unit: LengthUnit;
  readonly isUnitAssumed: boolean;
  /** Of the farthest vertex from the origin, m. */
  readonly reach: number;
}

/** A backdrop for the section. */
export interface ImageEntry extends Entry {
  readonly kind: "image";
  /** In pixels. */
  readonly width: number;
  readonly height: number;
}

/** What the Field workspace can show. */
export type FieldDataEntry = GridEntry | StationsEntry | LoveNumbersEntry;

/** A saved project describes its data anew. What the user can set on an entry also belongs in `StoredData`. */
export type DataEntry =
  FieldDataEntry | VoxelsEntry | PrismsEntry | TesseroidsEntry | LayersEntry | ShapeEntry | ImageEntry;

export function isFieldData(entry: DataEntry): entry is FieldDataEntry {
  return entry.kind === "grid" || entry.kind === "points" || entry.kind === "love_numbers";
}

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
