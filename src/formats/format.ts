import type { Grid } from "../data/grid.ts";
import type { HarmonicModel } from "../data/harmonic-model.ts";
import type { Points } from "../data/stations.ts";
import type { LineScanner } from "./text/line-scanner.ts";

/** Degrees of longitude and latitude, or metres of easting and northing. */
export type Frame = "geographic" | "local";

export interface GravityContent {
  kind: "gravity";
  model: HarmonicModel;
  /** The model's constants that the file does not give. */
  assumed: ("gm" | "radius")[];
  /** As in the file: `model` is always fully normalised. */
  normalization: "fully_normalized" | "unnormalized";
  /** In lower case, where the file names it. */
  body?: string;
}

export interface GridContent {
  kind: "grid";
  grid: Grid;
}

export interface PointsContent {
  kind: "points";
  points: Points;
  /** Absent where the columns' names do not tell. */
  frame?: Frame;
}

export type Content = GravityContent | GridContent | PointsContent;

/** Constants that replace a model file's own, or the assumed ones. */
export interface ModelConstants {
  /** m³/s² */
  readonly gm?: number;
  /** Reference radius, m. */
  readonly radius?: number;
}

/** The file being read. */
export interface Reading {
  readonly scanner: LineScanner;
  /** The first lines, from which the format was recognised. */
  readonly head: readonly string[];
  readonly constants: ModelConstants;
  /** The coordinates that the caller needs, where a file offers a choice. */
  readonly frame?: Frame;
  /** The reader adds to these. */
  readonly warnings: string[];
}

export interface LineReader {
  readLine(line: LineScanner): void;
  finish(): Content;
}

export interface Format {
  /** As `plumbline info` reports it. */
  readonly name: string;
  readonly description: string;
  recognises(head: readonly string[]): boolean;
  open(reading: Reading): LineReader;
}
