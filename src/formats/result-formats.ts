import type { FieldResult } from "../data/field.ts";
import type { LevelGrid, Stations } from "../data/stations.ts";
import { csvChunks } from "./csv-writer.ts";
import { esriAsciiChunks } from "./esri-ascii-writer.ts";
import type { ExtraColumn, Frame } from "./format.ts";

export type Chunk = string | Uint8Array<ArrayBuffer>;

export interface ResultFormat {
  readonly name: string;
  readonly label: string;
  /** With their dot; the first is the usual one. */
  readonly extensions: readonly string[];
  readonly mediaType: string;
  /** All hold grids. */
  readonly holdsPoints: boolean;
  /** More than one quantity. */
  readonly holdsSeveral: boolean;
  readonly frames: readonly Frame[];
  /** @param extra - the columns of a point table to pass through */
  write(stations: Stations, result: FieldResult, frame: Frame, extra?: readonly ExtraColumn[]): AsyncIterable<Chunk>;
}

const ANY_FRAME: readonly Frame[] = ["geographic", "local"];

/** What a computed field can be written as. */
export const RESULT_FORMATS: readonly ResultFormat[] = [
  {
    name: "csv",
    label: "CSV",
    extensions: [".csv"],
    mediaType: "text/csv",
    holdsPoints: true,
    holdsSeveral: true,
    frames: ANY_FRAME,
    async *write(stations, result, frame, extra): AsyncIterable<Chunk> {
      yield* csvChunks(stations, result, frame, extra);
    },
  },
  {
    name: "esri",
    label: "ESRI ASCII grid",
    extensions: [".asc"],
    mediaType: "text/plain",
    holdsPoints: false,
    holdsSeveral: false,
    frames: ANY_FRAME,
    async *write(stations, { fields }): AsyncIterable<Chunk> {
      yield* esriAsciiChunks({ ...(stations as LevelGrid), values: fields[0].values });
    },
  },
];

/** Whether a format can hold such a result. */
export function canHold(format: ResultFormat, result: { isGrid: boolean; quantities: number; frame: Frame }): boolean {
  const { isGrid, quantities, frame } = result;
  return (isGrid || format.holdsPoints) && (quantities === 1 || format.holdsSeveral) && format.frames.includes(frame);
}
