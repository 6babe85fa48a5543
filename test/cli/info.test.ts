import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { strToU8, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { FORMATS } from "../../src/formats/registry.ts";
import { FORWARD_FIELDS } from "../../src/forward/fields.ts";
import { FUNCTIONALS } from "../../src/harmonics/functionals.ts";
import { commandIn, expectFailure, scratchFolder } from "../support/command.ts";

const folder = scratchFolder();
const plumbline = commandIn(".");
const describeText = (input) => JSON.parse(plumbline("info - --json", { input }).stdout);

describe("plumbline info", () => {
  it("describes a model to people and to programs", () => {
    expect(plumbline("info public/data/earth.gfc.gz").stdout).toMatch(/Degree +360\nGM +3.986004415e\+14 m³\/s²\n/);
    expect(JSON.parse(plumbline("info public/data/earth.gfc.gz --json").stdout)).toMatchObject({
      kind: "gravity",
      format: "icgem",
      warnings: [],
      maxDegree: 360,
      gm: 3.986004415e14,
      radius: 6378136.3,
    });
  });

  it("gives null for constants that the file lacks", () => {
    expect(describeText("2 0 -0.484165e-3 0\n")).toMatchObject({ format: "nga", maxDegree: 2, gm: null, radius: null });
  });

  it("takes constants from the command line", () => {
    const { stdout } = plumbline("info - --json --gm 4e14 --radius 6e6", { input: "2 0 -0.484165e-3 0\n" });
    expect(JSON.parse(stdout)).toMatchObject({ gm: 4e14, radius: 6e6 });
  });

  it("describes magnetic and surface models", () => {
    expect(JSON.parse(plumbline("info public/data/wmm.cof --json").stdout)).toMatchObject({
      kind: "magnetic",
      maxDegree: 12,
      gm: null,
      radius: 6371200,
      firstEpoch: "2025-01-01",
      lastEpoch: "2030-01-01",
    });
    const topography = describeText("product_type topography\nend_of_head\ngfc 0 0 -2382 0\n");
    expect(topography).toMatchObject({ kind: "surface", maxDegree: 0, gm: null, radius: null, unit: "m" });
  });

  it("lists an archive's members, and joins months into a series", () => {
    const month = (name) => `modelname ${name}\ngravity_constant 4e14\nradius 6e6\nend_of_head\ngfc 0 0 1 0\n`;
    const describeZip = (files) => {
      const members = Object.entries(files).map(([name, text]) => [name, strToU8(text)]);
      writeFileSync(join(folder, "all.zip"), zipSync(Object.fromEntries(members)));
      return JSON.parse(plumbline(["info", join(folder, "all.zip"), "--json"]).stdout);
    };
    expect(describeZip({ a: month("X_2010-04"), b: month("X_2010-06") })).toMatchObject({
      kind: "gravity",
      count: 2,
      firstEpoch: "2010-04-16",
      lastEpoch: "2010-06-16",
    });
    expect(describeZip({ a: month("X"), b: "lon,lat,h\n1,2,3\n" })).toMatchObject({
      kind: "archive",
      members: [{ kind: "gravity" }, { kind: "points", count: 1 }],
    });
  });

  it("describes grids and points", () => {
    const grid = describeText("ncols 3\nnrows 1\nxllcenter 0\nyllcenter 0\ncellsize 5\nnodata_value -99\n-99 7 -2\n");
    expect(grid).toMatchObject({ kind: "grid", columns: 3, rows: 1, min: -2, max: 7, gaps: 1, east: 10 });
    expect(describeText("lat,lon,h\n1,2,3\n4,5,6\n")).toMatchObject({ kind: "points", count: 2, west: 2, north: 4 });
  });

  it("refuses a folder and an unknown format", () => {
    expectFailure(plumbline("info src"), /it is a folder/);
    expectFailure(plumbline("info LICENSE"), /not recognised/);
  });
});

describe("the help and the manual", () => {
  const pages = readdirSync("docs").filter((name) => name.endsWith(".md"));

  it.each([
    ["serve", []],
    ["info", FORMATS],
    ["synth", FUNCTIONALS],
    ["forward", FORWARD_FIELDS],
    ...["analyze", "convert", "spectrum", "covariance", "degrees", "series"].map((command) => [command, []]),
    ...["convert-mesh", "reduce", "grid", "filter", "run"].map((command) => [command, []]),
  ])("agree on %s", (command, table) => {
    const help = plumbline(`${command} --help`).stdout;
    const manual = pages.map((page) => readFileSync(join("docs", page), "utf8")).join("");
    for (const { name } of table) expect(help).toMatch(new RegExp(`\n  (\\w+, )*${name}[ ,]`));
    for (const option of help.match(/--[a-z-]+/g)) expect(manual).toContain(option);
  });

  it("suggest a command for a mistyped one", () => {
    expect(plumbline("synht")).toMatchObject({ status: 1, stderr: expect.stringContaining("Did you mean synth?") });
  });
});
