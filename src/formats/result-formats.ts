import type { FieldResult } from "../data/field.ts";
import type { LevelGrid, Stations } from "../data/stations.ts";
import { csvChunks } from "./csv-writer.ts";
import { esriAsciiChunks } from "./esri-ascii-writer.ts";
import type { Frame } from "./format.ts";

export interface ResultFormat {
  readonly extension: string;
  /** Holds one quantity on a grid, and nothing else. */
  readonly isRaster: boolean;
  readonly chunks: (stations: Stations, result: FieldResult, frame: Frame) => Iterable<string>;
}

/** What a computed field can be written as. */
export const RESULT_FORMATS: readonly ResultFormat[] = [
  { extension: ".csv", isRaster: false, chunks: csvChunks },
  {
    extension: ".asc",
    isRaster: true,
    chunks: (stations, { fields }) => esriAsciiChunks({ ...(stations as LevelGrid), values: fields[0].values }),
  },
];
