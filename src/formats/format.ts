import type { Grid, GridNodes } from "../data/grid.ts";
import type { MagneticVector } from "../data/magnetism.ts";
import type { Prisms } from "../data/sources.ts";
import type { Tesseroids } from "../data/spherical-sources.ts";
import type { Points } from "../data/stations.ts";
import type { VoxelMesh } from "../data/voxels.ts";
import type { ReadChoices } from "./choices.ts";
import type { GravityContent, ModelContent } from "./models/content.ts";
import type { ShapeContent } from "./shapes/content.ts";
import type { VoxelUnit } from "./sources/voxel-units.ts";
import type { LineScanner } from "./text/line-scanner.ts";

/** Degrees of longitude and latitude, or metres of easting and northing. */
export type Frame = "geographic" | "local";

export type { GravityContent };

export interface GridContent {
  kind: "grid";
  grid: Grid;
  /** Absent where the file does not tell. */
  frame?: Frame;
  /** Of the values, as the file spells it. */
  unit?: string;
  /** What the values are, as the file names it. */
  quantity?: string;
  /** The coordinate system, as the file names it: "EPSG:32719". */
  crs?: string;
  /** The semi-major axis of the body, m, where the file states one. */
  radius?: number;
  /** Only where the rows lie at Gauss latitudes: degrees, south to north. `grid` then places them roughly. */
  latitudes?: Float64Array;
  /** Where the file gives one for each node: m, in the order of the values, and the label of their column. */
  heights?: { label: string; values: Float64Array };
}

/** A column of a point table that is no coordinate. */
export interface ExtraColumn {
  readonly label: string;
  /** One a point, as written, but for numbers having a decimal point. */
  readonly cells: readonly string[];
  /** Where the table is one of Plumbline's own, or its format fixes the unit. */
  readonly unit?: string;
}

export interface PointsContent {
  kind: "points";
  points: Points;
  /** Absent where the columns' names do not tell. */
  frame?: Frame;
  /** To be passed through to the output. Absent where there are none. */
  extra?: ExtraColumn[];
  /** The label of the column that `points.z` comes from. Absent where all heights are taken as 0. */
  heightLabel?: string;
  /** That label says that the heights are orthometric. */
  isAboveSeaLevel?: boolean;
  /** The file's latitudes were geocentric, and `points.y` is converted from them. */
  wasGeocentric?: boolean;
  /** The column that the user named as the values, should the table serve as a grid. */
  variable?: string;
  /** The projection, where the table is one of Plumbline's own. */
  crs?: string;
  /** The ambient field that a magnetic survey states. */
  ambient?: MagneticVector;
  /** That survey's values are components along other directions than the ambient field's. */
  isOffAmbient?: boolean;
}

/** A mesh, with or without a model on it. */
export interface VoxelsContent {
  kind: "voxels";
  mesh: VoxelMesh;
  /** In `unit`: west to east, then south to north, then upward. NaN marks air. */
  values?: Float64Array;
  /** Comes with `values`. `VOXEL_UNITS` gives its property and its factor to SI. If it is assumed, a warning says so. */
  unit?: VoxelUnit;
  /** The file that gave a model its mesh. */
  meshName?: string;
}

export interface PrismsContent {
  kind: "prisms";
  prisms: Prisms;
}

export interface TesseroidsContent {
  kind: "tesseroids";
  tesseroids: Tesseroids;
}

/** One value a cell: metres above sea level, and kg/m³. Where the layer is absent its top lies on its bottom. */
export interface NamedLayer {
  readonly name: string;
  readonly top: Float64Array;
  readonly bottom: Float64Array;
  readonly density: Float64Array;
}

/** A global model of the crust. Each layer lies on the next; the last is the mantle, down to a level. */
export interface LayersContent {
  kind: "layers";
  /** Their centres, in degrees. */
  cells: GridNodes;
  layers: NamedLayer[];
}

export type Content =
  | ModelContent
  | GridContent
  | PointsContent
  | VoxelsContent
  | PrismsContent
  | TesseroidsContent
  | LayersContent
  | ShapeContent;

export interface NamedMesh {
  readonly name: string;
  readonly mesh: VoxelMesh;
}

/** What the caller knows of a file, where bare numbers could be several things. */
export interface Expectation {
  readonly expected?: Content["kind"];
  /** Only magnetic fields are wanted, so a source's unnamed values are magnetic ones. */
  readonly isMagnetic?: boolean;
  /** The coordinates that the caller needs, where a file offers a choice. */
  readonly frame?: Frame;
}

/** Constants that replace a model file's own, or the assumed ones. */
export interface ModelConstants {
  /** m³/s² */
  readonly gm?: number;
  /** Reference radius, m. */
  readonly radius?: number;
}

/** What every reader is given. */
export interface FileContext extends Expectation {
  /** For messages. */
  readonly name: string;
  readonly constants: ModelConstants;
  readonly choices: ReadChoices;
  /** Take a table without a header as x, y, height, with a warning, instead of asking. */
  readonly assumesOrder?: boolean;
  readonly signal?: AbortSignal;
  /** The reader adds to these. */
  readonly warnings: string[];
  /** The unpacked bytes of a companion file, also if ".gz" is added to its name. Folders in `name` are ignored. */
  readSibling(name: string): Promise<Uint8Array | undefined>;
  /** Of the files that came with this one. */
  siblingNames(): Promise<readonly string[]>;
  /** Those that are open already. */
  readonly meshes: readonly NamedMesh[];
}

/** The text file being read. */
export interface Reading extends FileContext {
  readonly scanner: LineScanner;
  /** The first lines, from which the format was recognised. */
  readonly head: readonly string[];
}

/** The binary file being read. */
export interface BinaryReading extends FileContext {
  /** All of it, unpacked, in a buffer of its own. */
  readonly bytes: Uint8Array<ArrayBuffer>;
}

export interface LineReader {
  readLine(line: LineScanner): void;
  finish(): Content | Promise<Content>;
}

interface NamedFormat {
  /** As `plumbline info` reports it. */
  readonly name: string;
  readonly description: string;
}

export interface TextFormat extends NamedFormat {
  recognises(head: readonly string[], context: FileContext): boolean;
  open(reading: Reading): LineReader;
}

/** Binary formats are tried before any text format. */
export interface BinaryFormat extends NamedFormat {
  /** @param head - the first 4096 bytes, or all of a shorter file */
  recognisesBytes(head: Uint8Array): boolean;
  read(reading: BinaryReading): Content | Promise<Content>;
}

export type Format = TextFormat | BinaryFormat;
