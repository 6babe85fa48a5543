import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { FORMATS } from "../../src/formats/registry.ts";
import { FORWARD_FIELDS } from "../../src/forward/fields.ts";
import { FUNCTIONALS } from "../../src/harmonics/functionals.ts";
import { commandIn, expectFailure } from "../support/command.ts";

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
  it.each([
    ["serve", []],
    ["info", FORMATS],
    ["synth", FUNCTIONALS],
    ["forward", FORWARD_FIELDS],
  ])("agree on %s", (command, table) => {
    const help = plumbline(`${command} --help`).stdout;
    const manual = readFileSync("docs/command-line.md", "utf8");
    for (const { name } of table) expect(help).toContain(`\n  ${name} `);
    for (const option of help.match(/--[a-z-]+/g)) expect(manual).toContain(option);
  });

  it("suggest a command for a mistyped one", () => {
    expect(plumbline("synht")).toMatchObject({ status: 1, stderr: expect.stringContaining("Did you mean synth?") });
  });
});
