import type { FieldResult } from "../data/field.ts";
import type { LevelGrid } from "../data/stations.ts";
import { csvChunks } from "../formats/csv-writer.ts";
import { esriAsciiChunks } from "../formats/esri-ascii-writer.ts";

interface GridFormat {
  readonly label: string;
  readonly extension: string;
  readonly chunks: (grid: LevelGrid, result: FieldResult) => Iterable<string>;
}

/** What a geographic grid can be exported as. */
export const GRID_FORMATS = {
  csv: {
    label: "CSV, with conventions",
    extension: "csv",
    chunks: (grid, result) => csvChunks(grid, result, "geographic"),
  },
  esri: {
    label: "ESRI ASCII grid",
    extension: "asc",
    chunks: (grid, { fields }) => esriAsciiChunks({ ...grid, values: fields[0].values }),
  },
} satisfies Record<string, GridFormat>;

export type GridFormatName = keyof typeof GRID_FORMATS;
