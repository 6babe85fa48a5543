import { hasMark, parsing } from "../../binary.ts";
import type { BinaryFormat, Content } from "../../format.ts";
import { openClassic } from "./classic.ts";
import { gridOfDataset } from "./grid.ts";

export const netcdf3: BinaryFormat = {
  name: "netcdf3",
  description: "classic netCDF grid",
  recognisesBytes: (head) => hasMark(head, "CDF") && [1, 2, 5].includes(head[3]),
  read: (reading) => parsing(reading, "netCDF file", () => gridOfDataset(openClassic(reading.bytes), reading)),
};

export const netcdf4: BinaryFormat = {
  name: "netcdf4",
  description: "netCDF-4 grid",
  // HDF5 allows a block of the user's before its mark.
  recognisesBytes: (head) => [0, 512, 1024, 2048].some((offset) => hasMark(head, "\x89HDF\r\n\x1a\n", offset)),
  async read(reading): Promise<Content> {
    const { withHdf5 } = await import("./hdf5.ts");
    return parsing(reading, "netCDF-4 file", () =>
      withHdf5(reading.name, reading.bytes, (dataset) => gridOfDataset(dataset, reading)),
    );
  },
};
