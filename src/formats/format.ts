import type { Grid } from "../data/grid.ts";
import type { Points } from "../data/stations.ts";
import type { ReadChoices } from "./choices.ts";
import type { GravityContent, ModelContent } from "./models/content.ts";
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
}

/** A column of a point table that is no coordinate. */
export interface ExtraColumn {
  readonly label: string;
  /** One a point, as written, but for numbers having a decimal point. */
  readonly cells: readonly string[];
  /** Where the table is one of Plumbline's own. */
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
}

export type Content = ModelContent | GridContent | PointsContent;

/** Constants that replace a model file's own, or the assumed ones. */
export interface ModelConstants {
  /** m³/s² */
  readonly gm?: number;
  /** Reference radius, m. */
  readonly radius?: number;
}

/** What every reader is given. */
export interface FileContext {
  /** For messages. */
  readonly name: string;
  readonly constants: ModelConstants;
  /** The coordinates that the caller needs, where a file offers a choice. */
  readonly frame?: Frame;
  readonly choices: ReadChoices;
  /** Take a table without a header as x, y, height, with a warning, instead of asking. */
  readonly assumesOrder?: boolean;
  readonly signal?: AbortSignal;
  /** The reader adds to these. */
  readonly warnings: string[];
  /** The unpacked bytes of a companion file, also if ".gz" is added to its name. Folders in `name` are ignored. */
  readSibling(name: string): Promise<Uint8Array | undefined>;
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
  recognises(head: readonly string[]): boolean;
  open(reading: Reading): LineReader;
}

/** Binary formats are tried before any text format. */
export interface BinaryFormat extends NamedFormat {
  /** @param head - the first 4096 bytes, or all of a shorter file */
  recognisesBytes(head: Uint8Array): boolean;
  read(reading: BinaryReading): Content | Promise<Content>;
}

export type Format = TextFormat | BinaryFormat;
