import { readFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { RESULT_FORMATS } from "../../src/formats/result-formats.ts";
import { scratchFolder } from "../support/command.ts";
import { describeWithGisTools, toolsIn, xyzRows } from "../support/gis-tools.ts";
import { nodesOf, readGrid, sampleGrid } from "../support/grids.ts";

const folder = scratchFolder();
const tool = toolsIn(folder);
const WGS84 = { radiusrefpot: 6378137, flatrefpot: 1 / 298.257223563 };
const PLACES = [
  ["region", "geographic", { west: -3, south: -10, stepX: 0.5, stepY: 0.5, columns: 7, rows: 4 }],
  ["globe", "geographic", { west: -180, south: -90, stepX: 30, stepY: 30, columns: 13, rows: 7 }],
  ["survey", "local", { west: 355000, south: 59000, stepX: 250, stepY: 250, columns: 5, rows: 3 }],
];
const CASES = RESULT_FORMATS.flatMap((format) =>
  PLACES.filter(([, frame]) => format.frames.includes(frame)).map(([place, frame, nodes]) => ({
    place,
    frame,
    nodes,
    format,
    name: format.name,
  })),
);

/** Writes the sample plane, and a third of it as a second quantity where there is room. */
async function write({ format, place, frame, nodes }, more = {}) {
  const { values } = sampleGrid(nodes);
  const fields = [
    { name: "g_z", unit: "mGal", values },
    { name: "third", unit: "m", values: values.map((value) => value / 3) },
  ].slice(0, format.holdsSeveral ? 2 : 1);
  const conventions = { model: "Förste <A&B>\nend_of_head", engine: "CPU, f64" };
  const result = { fields, conventions, facts: { tide_system: "tide_free", ...WGS84 }, warnings: ["Mind"], ...more };
  const name = place + format.extensions[0];
  await writeFile(join(folder, name), format.write({ ...nodes, height: 100 }, result, frame));
  return name;
}

const caseOf = (name, place) => CASES.find((entry) => entry.name === name && entry.place === place);

/** From the north-west, as both tools list them. */
function expectedRows(nodes) {
  const { values } = sampleGrid(nodes);
  return nodesOf(nodes)
    .map(([x, y], i) => [x, y, values[i]])
    .sort((a, b) => b[1] - a[1] || a[0] - b[0]);
}

describe("an exported grid", () => {
  it.each(CASES)("reads back exactly from $name: $place", async (entry) => {
    const bytes = readFileSync(join(folder, await write(entry)));
    const grid = sampleGrid(entry.nodes);
    const file = await readGrid(bytes, { variable: "g_z" });
    expect([file.grid, file.warnings]).toEqual([grid, []]);
    if (entry.name === "esri") return;
    expect(file).toMatchObject({ frame: entry.frame, quantity: "g_z", unit: "mGal" });
    expect(bytes.toString()).toMatch(/Förste .*CPU, f64.*Mind/s);
    if (!entry.format.holdsSeveral) return;
    expect((await readGrid(bytes, { variable: "third" })).grid.values).toEqual(grid.values.map((value) => value / 3));
  });

  it.each(["geotiff", "netcdf", "gdf"])("keeps the radius of its body in %s", async (format) => {
    const radiusOf = async (facts) => {
      const name = await write(caseOf(format, "globe"), { facts });
      return (await readGrid(readFileSync(join(folder, name)), { variable: "g_z" })).radius;
    };
    expect(await radiusOf({ radiusrefpot: 3396190, flatrefpot: 1 / 169.8944 })).toBe(3396190);
    expect(await radiusOf({ radiusrefpot: 1738000, flatrefpot: 0 })).toBe(1738000);
    expect(await radiusOf({})).toBeUndefined();
  });
});

describeWithGisTools("an exported grid, in other programs", () => {
  /** The tables are given to the tools as their users would: by naming the columns and passing over the header. */
  const TABLES = { csv: { columns: "0,1,3", gap: "NaN" }, gdf: { columns: "0,1,2", gap: "9999999" } };
  const headerLines = (name) =>
    readFileSync(join(folder, name), "utf8")
      .split("\n")
      .findIndex((line) => /^\s*-?\d/.test(line));

  it.each(CASES)("GMT reads $name: $place", async (entry) => {
    let name = await write(entry);
    const rows = expectedRows(entry.nodes);
    const table = TABLES[entry.name];
    if (table) {
      const region = [rows[0][0], rows.at(-1)[0], rows.at(-1)[1], rows[0][1]].join("/");
      const layout = `-h${headerLines(name)} -i${table.columns} -di${table.gap}`;
      tool(`gmt xyz2grd ${name} ${layout} -R${region} -I${entry.nodes.stepX} -Gtable.nc`);
      name = "table.nc";
    }
    const suffix = { geotiff: "=gd+b0" }[entry.name] ?? "";
    expect(xyzRows(tool(`gmt grd2xyz ${name}${suffix}`))).toEqual(rows);
  });

  it.each(CASES)("GDAL reads $name: $place", async (entry) => {
    let name = await write(entry);
    if (TABLES[entry.name]) {
      const lines = readFileSync(join(folder, name), "utf8").trim().split("\n").slice(headerLines(name));
      const columns = TABLES[entry.name].columns.split(",");
      const cut = (line) => columns.map((column) => line.trim().split(/[ ,]+/)[column]).join(" ");
      name = "table.xyz";
      await writeFile(join(folder, name), `${lines.map(cut).join("\n").replace("NaN", "9999999")}\n`);
    }
    const source = entry.name === "netcdf" ? `NETCDF:${name}:g_z` : name;
    const rows = xyzRows(tool(`gdal_translate -q -of XYZ -b 1 ${source} /vsistdout/`));
    const withGaps = rows.map(([x, y, value]) => [x, y, [9999999, -99999].includes(value) ? Number.NaN : value]);
    expect(withGaps).toEqual(expectedRows(entry.nodes));
  });

  it("GDAL finds the bands, units, conventions and coordinate system", async () => {
    const info = async (name, place, more, part = "") => {
      const path = await write(caseOf(name, place), more);
      return JSON.parse(tool(`gdalinfo -json ${part ? `NETCDF:${path}:${part}` : path}`));
    };
    const tiff = await info("geotiff", "region");
    expect(tiff.bands).toMatchObject([
      { description: "g_z", unit: "mGal", noDataValue: "NaN" },
      { description: "third" },
    ]);
    expect(tiff.metadata[""]).toMatchObject({ model: "Förste <A&B> end_of_head", tide_system: "tide_free" });
    expect(tiff.coordinateSystem.wkt).toMatch(/"EPSG",4326/);
    const projected = await info("geotiff", "survey", { conventions: { crs: "EPSG:32719" } });
    expect(projected.coordinateSystem.wkt).toMatch(/UTM zone 19S/);
    const netcdf = await info("netcdf", "region", {}, "third");
    expect(netcdf.metadata[""]).toMatchObject({ "NC_GLOBAL#engine": "CPU, f64", "third#units": "m" });
    expect(netcdf.coordinateSystem.wkt).toMatch(/6378137,298.257223563/);
    const moon = { facts: { radiusrefpot: 1738000, flatrefpot: 0 } };
    expect((await info("geotiff", "globe", moon)).coordinateSystem.wkt).toMatch(/1738000,0,/);
    expect((await info("netcdf", "globe", moon, "g_z")).coordinateSystem.wkt).toMatch(/1738000,0,/);
  });

  it.each(["GTiff", "netCDF"])("GDAL's %s of Mars gives its radius", async (driver) => {
    const name = await write(caseOf("esri", "region"));
    tool(`gdal_translate -q -of ${driver} -a_srs ESRI:104905 ${name} mars.${driver}`);
    expect((await readGrid(readFileSync(join(folder, `mars.${driver}`)))).radius).toBe(3396190);
  });

  it("GMT finds a second quantity, on nodes and not on cell centres", async () => {
    const name = await write(caseOf("netcdf", "globe"));
    expect(tool(`gmt grdinfo ${name}?third`)).toMatch(
      /Gridline node registration used \[Geographic.*name: third \[m\]/s,
    );
  });
});
