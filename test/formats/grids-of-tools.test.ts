import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { InputError } from "../../src/numerics/errors.ts";
import { scratchFolder } from "../support/command.ts";
import { describeWithGisTools, toolsIn } from "../support/gis-tools.ts";
import { failureOf, nodesOf, readGrid, sampleGrid } from "../support/grids.ts";

const folder = scratchFolder();
const tool = toolsIn(folder);
const GRID = sampleGrid({ west: -3, south: 10, stepX: 0.5, stepY: 1, columns: 21, rows: 18 });

/** Runs a tool that writes the file "out". GDAL needs the extension to write netCDF-4. */
function made(line) {
  const name = line.includes("netCDF") ? "out.nc" : "out";
  tool(line.replace(/out$/, name));
  return readFileSync(join(folder, name));
}
const byGdal = (options) => made(`gdal_translate -q ${options} base.tif out`);

describeWithGisTools("grids written by GMT and GDAL", () => {
  beforeAll(() => {
    writeFileSync(
      join(folder, "base.xyz"),
      nodesOf(GRID)
        .map(([x, y], i) => `${x} ${y} ${GRID.values[i]}\n`)
        .join(""),
    );
    tool("gmt xyz2grd base.xyz -R-3/7/10/27 -I0.5/1 -fg -Gbase.nc");
    tool(
      "gdalwarp -q -s_srs EPSG:4326 -t_srs EPSG:4326 -te -3.25 9.5 7.25 27.5 -ts 21 18 -dstnodata -9999 base.nc base.tif",
    );
  });

  it.each([
    ["netcdf3", "gmt grdconvert base.nc -Gout=nd"],
    ["netcdf3", "gmt grdconvert base.nc -Gout=ns+s0.5+o1000"],
    ["netcdf3", "gmt grdconvert base.nc -Gout=cf"],
    ["netcdf3", "gmt xyz2grd base.xyz -R-3.25/7.25/9.5/27.5 -I0.5/1 -r -Gout"],
    ["netcdf3", "gmt xyz2grd base.xyz -R-3.25/7.25/9.5/27.5 -I0.5/1 -r -Gout=cf"],
    ["netcdf4", "gmt grdconvert base.nc -Gout=ni+s0.25 --IO_NC4_CHUNK_SIZE=8 --IO_NC4_DEFLATION_LEVEL=5"],
    ["surfer-binary", "gmt grdconvert base.nc -Gout=sf"],
  ])("%s: %s", async (format, line) => {
    const file = await readGrid(made(line));
    expect([file.format, file.grid, file.warnings]).toEqual([format, GRID, []]);
  });

  it.each([
    ["netcdf3", "-of netCDF -co FORMAT=NC2 -co WRITE_BOTTOMUP=NO"],
    ["netcdf4", "-of netCDF -co FORMAT=NC4 -co COMPRESS=DEFLATE"],
    ["netcdf4", "-of netCDF -co FORMAT=NC4C -ot Float64 -co WRITE_BOTTOMUP=NO"],
    ["geotiff", "-of GTiff -co COMPRESS=LZW -co PREDICTOR=3"],
    ["geotiff", "-of GTiff -co COMPRESS=DEFLATE -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16"],
    ["geotiff", "-of GTiff -co COMPRESS=ZSTD -co BIGTIFF=YES -ot Float64"],
    ["geotiff", "-of GTiff -co COMPRESS=PACKBITS -co ENDIANNESS=BIG -mo AREA_OR_POINT=Point"],
    ["geotiff", "-of GTiff -ot Int16 -scale 0 1 -200 -198 -a_scale 0.5 -a_offset 100 -co COMPRESS=LZW -co PREDICTOR=2"],
    ["geotiff", "-of GTiff -co COMPRESS=LZW -co PREDICTOR=2"],
    ["geotiff", "-of COG"],
    ["surfer-ascii", "-of GSAG"],
    ["surfer-binary", "-of GSBG"],
    ["surfer-binary", "-of GS7BG"],
    ["esri-ascii", "-of AAIGrid"],
  ])("%s: gdal_translate %s", async (format, options) => {
    const file = await readGrid(byGdal(options));
    expect([file.format, file.grid, file.warnings]).toEqual([format, GRID, []]);
    if (/netcdf|geotiff/.test(format)) expect([file.frame, file.crs]).toEqual(["geographic", "EPSG:4326"]);
  });

  it.each(["", " -s"])("XYZ: gmt grd2xyz%s", async (option) => {
    expect((await readGrid(tool(`gmt grd2xyz base.nc${option}`))).grid).toEqual(GRID);
  });

  it.each(["GTiff", "netCDF"])("a projected %s keeps its coordinate system", async (driver) => {
    const file = await readGrid(byGdal(`-of ${driver} -a_srs EPSG:32719 -a_ullr 355000 6000000 357100 5998200`));
    expect(file).toMatchObject({
      frame: "local",
      crs: "EPSG:32719",
      grid: { west: 355050, south: 5998250, stepX: 100 },
    });
  });

  it.each([
    ["-of GTiff", ["1", "2"]],
    ["-of netCDF -co FORMAT=NC4", ["z1", "z2"]],
  ])("asks which band of %s is meant", async (options, names) => {
    const bytes = byGdal(`${options} -b 1 -b 1 -scale_2 0 1 0 2`);
    const { questions } = await failureOf(readGrid(bytes));
    expect(questions).toMatchObject([{ flag: "--variable", choices: names.map((value) => ({ value })) }]);
    expect((await readGrid(bytes, { variable: names[1] })).grid.values).toEqual(GRID.values.map((value) => 2 * value));
  });

  it.each([
    ["-of GTiff -co PROFILE=BASELINE", /no origin and pixel size/],
    ["-of GTiff -b 1 -b 1 -b 1 -ot Byte -a_nodata none -co PHOTOMETRIC=RGB", /a picture/],
    ["-of GTiff -co COMPRESS=LERC", /COMPRESS=DEFLATE/],
  ])("refuses %s", async (options, message) => {
    await expect(readGrid(byGdal(options))).rejects.toThrow(message);
  });

  it.each(["GTiff", "COG", "netCDF", "netCDF -co FORMAT=NC4", "GSBG", "GS7BG", "GSAG"])(
    "refuses a cut %s file",
    async (driver) => {
      const bytes = byGdal(`-of ${driver}`);
      for (const length of [30, bytes.length / 2, bytes.length - 40]) {
        expect(await failureOf(readGrid(bytes.subarray(0, length))), `${length} bytes`).toBeInstanceOf(InputError);
      }
    },
  );

  const GXF = "#TITLE\nx\n#POINTS\n4\n#ROWS\n2\n#PTSEPARATION\n5\n#RWSEPARATION\n7\n#XORIGIN\n100\n#YORIGIN\n200\n";
  it.each([
    ["plain", "#DUMMY\n-99\n#GRID\n1 2 3\n4\n5 -99 7 8\n"],
    ["from the north", "#SENSE\n-2\n#GRID\n1 2 3 4\n5 6 7 8\n"],
    ["from the east", "#SENSE\n-4\n#GRID\n1 2 3 4\n5 6 7 8\n"],
    ["compressed", '#TRANSFORM\n0.5 -3\n#GTYPE\n3\n#GRID\n%&(!!!(z)\n%%&\n"""%%(%)*%%~\n'],
  ])("a GXF grid, %s, has the values that GDAL reads", async (_, body) => {
    writeFileSync(join(folder, "in.gxf"), GXF + body);
    const { grid } = await readGrid(made("gdal_translate -q -of GTiff in.gxf out"));
    // GDAL gives a compressed file's gaps as −10¹².
    const values = grid.values.map((value) => (value < -1e11 ? Number.NaN : value));
    const nodes = { west: 100, south: 200, stepX: 5, stepY: 7, columns: 4, rows: 2 };
    expect((await readGrid(GXF + body)).grid).toEqual({ ...nodes, values });
  });
});
