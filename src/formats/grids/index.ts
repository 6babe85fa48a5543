import { hasMark, parsing } from "../binary.ts";
import type { BinaryFormat, Content, Format } from "../format.ts";
import { crust1 } from "./crust1.ts";
import { esriAscii } from "./esri-ascii.ts";
import { gdf } from "./gdf.ts";
import { geosoft } from "./geosoft.ts";
import { gxf } from "./gxf.ts";
import { netcdf3, netcdf4 } from "./netcdf/index.ts";
import { surferAscii, surferBinary } from "./surfer.ts";

const geotiff: BinaryFormat = {
  name: "geotiff",
  description: "GeoTIFF grid",
  recognisesBytes: (head) => ["II*\0", "MM\0*", "II+\0", "MM\0+"].some((mark) => hasMark(head, mark)),
  async read(reading): Promise<Content> {
    const { readGeoTiff } = await import("./geotiff.ts");
    return parsing(reading, "GeoTIFF", () => readGeoTiff(reading));
  },
};

/** The library reads only models, and stays one file without the readers that load on demand. */
const ON_DEMAND: readonly Format[] = import.meta.env.MODE === "library" ? [] : [netcdf4, geotiff];

export const GRID_FORMATS: readonly Format[] = [
  gdf,
  netcdf3,
  ...ON_DEMAND,
  surferAscii,
  surferBinary,
  esriAscii,
  geosoft,
  gxf,
  crust1,
];
