import type { FieldResult } from "../data/field.ts";
import { isLevelGrid, type LevelGrid, type Stations } from "../data/stations.ts";
import { InputError } from "../numerics/errors.ts";
import { csvChunks } from "./csv-writer.ts";
import { esriAsciiChunks } from "./esri-ascii-writer.ts";
import type { ExtraColumn, Frame } from "./format.ts";
import { gdfChunks } from "./results/gdf-writer.ts";
import { geoTiffChunks } from "./results/geotiff-writer.ts";
import { netcdfChunks } from "./results/netcdf-writer.ts";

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

function ofGrid(
  chunks: (grid: LevelGrid, result: FieldResult, frame: Frame) => Iterable<Chunk>,
): ResultFormat["write"] {
  return async function* (stations, result, frame): AsyncIterable<Chunk> {
    if (!isLevelGrid(stations)) throw new InputError("This format holds only grids. Write points as CSV.");
    yield* chunks(stations, result, frame);
  };
}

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
    name: "netcdf",
    label: "netCDF",
    extensions: [".nc"],
    mediaType: "application/x-netcdf",
    holdsPoints: false,
    holdsSeveral: true,
    frames: ANY_FRAME,
    write: ofGrid(netcdfChunks),
  },
  {
    name: "geotiff",
    label: "GeoTIFF",
    extensions: [".tif", ".tiff"],
    mediaType: "image/tiff",
    holdsPoints: false,
    holdsSeveral: true,
    frames: ANY_FRAME,
    write: ofGrid(geoTiffChunks),
  },
  {
    name: "gdf",
    label: "ICGEM grid",
    extensions: [".gdf"],
    mediaType: "text/plain",
    holdsPoints: false,
    holdsSeveral: false,
    frames: ["geographic"],
    write: ofGrid(gdfChunks),
  },
  {
    name: "esri",
    label: "ESRI ASCII grid",
    extensions: [".asc"],
    mediaType: "text/plain",
    holdsPoints: false,
    holdsSeveral: false,
    frames: ANY_FRAME,
    write: ofGrid((grid, { fields }) => esriAsciiChunks({ ...grid, values: fields[0].values })),
  },
];

/** Whether a format can hold such a result. */
export function canHold(format: ResultFormat, result: { isGrid: boolean; quantities: number; frame: Frame }): boolean {
  const { isGrid, quantities, frame } = result;
  return (isGrid || format.holdsPoints) && (quantities === 1 || format.holdsSeveral) && format.frames.includes(frame);
}
