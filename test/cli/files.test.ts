import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { commandIn, csvRows, expectFailure, scratchFolder } from "../support/command.ts";
import { describeWithGisTools, toolsIn, xyzRows } from "../support/gis-tools.ts";

const folder = scratchFolder();
const plumbline = commandIn(folder);
const save = (name, text) => writeFileSync(join(folder, name), text);

save("top.xyz", "0 0 -10\n100 0 -20\n200 0 -30\n0 100 -40\n100 100 -50\n200 100 -60\n");
save(
  "top-km.csv",
  "# Units: top [km]\nx,y,top\n0,0,-0.01\n100,0,-0.02\n200,0,-0.03\n0,100,-0.04\n100,100,-0.05\n200,100,-0.06\n",
);
save("degrees.csv", "lon,lat,top\n0,0,1\n1,0,1\n0,1,1\n1,1,1\n");
save("stations.txt", "Punkt;Põhi;Ida;Kõrgus;g\n=A1;20,5;10;5;979,25\n");
save("clean.csv", "easting,northing,upward\n10,20.5,5\n");
const layer = (top) => `forward --top ${top} --bottom -500 --density 300 --field g_z`;
const LAYER = layer("top.xyz");

describe("the command's files", () => {
  it("name the option that settles a table, whose other columns then pass through", () => {
    expectFailure(
      plumbline(`${LAYER} --points stations.txt --quiet`),
      /line 1: the header's names .* are not known .*Give --columns .*_,lon,lat,height, or with easting/,
    );
    const [{ g_z }] = csvRows(plumbline(`${LAYER} --points clean.csv`));
    const { stdout } = plumbline(`${LAYER} --points stations.txt --columns _,northing,easting,upward`);
    expect(stdout).toContain(`\neasting,northing,upward,g_z,Punkt,g\n10,20.5,5,${g_z},'=A1,979.25\n`);
  });

  it("have their units converted", () => {
    const [metres, kilometres] = ["top.xyz", "top-km.csv"].map((top) =>
      csvRows(plumbline(`${layer(top)} --points clean.csv`)),
    );
    expect(kilometres[0].g_z).toBeCloseTo(metres[0].g_z, 12);
  });

  it("settle the decimal mark of prisms as well as of stations", () => {
    save("grouped.tsv", "w\te\ts\tn\tbottom\ttop\trho\n0\t1,000\t0\t1,000\t-9.5\t0\t2,670\n");
    const words = "forward --prisms grouped.tsv --field g_z --points clean.csv";
    expectFailure(plumbline(words), /Give --decimal/);
    // Less than the endless slab's 1.06 mGal, as the station is near a corner.
    expect(csvRows(plumbline(`${words} --decimal point`))[0].g_z).toSatisfy((g) => g > 0.5 && g < 1.06);
  });

  it.each(["kept.nc", "kept.csv"])("keep their projection through %s", (name) => {
    plumbline(`${LAYER} --grid 100 --crs 32719 -o ${name}`);
    expect(JSON.parse(plumbline(`info ${name} --json`).stdout)).toMatchObject({ frame: "local", crs: "EPSG:32719" });
  });

  it.each([
    [`${LAYER} --grid 100 -o out.gdf`, /one quantity on a geographic --grid. Use .csv, .nc, .tif or .asc/],
    [`${LAYER} --points clean.csv -o out.nc`, /Use .csv\./],
    [`${layer("degrees.csv")} --grid 1 --quiet`, /in degrees, but a layer needs metres/],
  ])("are refused in %s", (words, message) => expectFailure(plumbline(words), message));
});

describeWithGisTools("the command between GMT and GDAL", () => {
  const tool = toolsIn(folder);

  it("takes a projected netCDF-4 layer, and writes a GeoTIFF in the same projection", () => {
    tool("gdal_translate -q -a_srs EPSG:32719 -ot Float32 -co FORMAT=NC4 -co COMPRESS=DEFLATE top.xyz top.nc");
    expect(readFileSync(join(folder, "top.nc"), "latin1")).toMatch(/^.HDF/);
    expect(plumbline(`${layer("top.nc")} --grid 100 -o out.tif`)).toMatchObject({ status: 0, stderr: "" });
    const expected = csvRows(plumbline(`${LAYER} --grid 100`));
    expect(xyzRows(tool("gmt grd2xyz out.tif"))).toEqual(
      // GMT holds grids in single precision.
      expected.map(({ easting, northing, g_z }) => [easting, northing, expect.closeTo(g_z, 6)]),
    );
    expect(tool("gdalinfo out.tif")).toMatch(/UTM zone 19S.*engine=/s);
    expect(JSON.parse(plumbline("info out.tif --json").stdout)).toMatchObject({ format: "geotiff", columns: 3 });
  });
});
