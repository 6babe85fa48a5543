/** What the project lists of each model and each set of data. */
import type { LengthUnit } from "../data/closed-shapes.ts";
import type { Region } from "../data/grid.ts";
import type { ModelKind } from "../data/harmonic-model.ts";
import type { MagneticVector } from "../data/magnetism.ts";
import type { Frame } from "../formats/format.ts";
import type { TideSystem } from "../geodesy/tides.ts";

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
