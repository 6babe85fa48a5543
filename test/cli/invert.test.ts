import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { latticePlaces } from "../inversion/voxels/scenes.ts";
import { commandIn, csvRows, expectFailure, scratchFolder } from "../support/command.ts";
import { errorOverPeak } from "../support/measures.ts";

const folder = scratchFolder();
const plumbline = commandIn(folder);
const write = (name, lines) => writeFileSync(join(folder, name), `${lines.join("\n")}\n`);
const read = (name) => readFileSync(join(folder, name), "utf8");
const column = (rows, name) => rows.map((row) => row[name]);
const tableOf = (name) => csvRows({ status: 0, stdout: read(name) });
const hill = (x) => 1000 - Math.abs(x - 200) / 2;
const GRAVITY = "invert survey.grv --mesh site.msh --bounds 0/1";

function succeed(words) {
  const result = plumbline(words);
  expect(result.status, result.stderr).toBe(0);
  return result;
}

function expectReproduced(model, stations, field, more = "") {
  const rows = csvRows(plumbline(`forward --values ${model} --points ${stations} --field ${field}${more}`));
  expect(errorOverPeak(column(rows, field), column(tableOf("fit.csv"), "predicted"))).toBeLessThan(1e-9);
}

describe("plumbline invert", () => {
  let rows = [];
  beforeAll(() => {
    write("site.msh", ["10 8 8", "0 0 1000", "10*40", "8*40", "8*40"]);
    write("stations.csv", ["easting,northing,upward", ...latticePlaces(10, 8, 40, hill)]);
    write("box.csv", ["west,east,south,north,bottom,top,density,susceptibility", "120,280,80,240,760,880,800,0.05"]);
    rows = csvRows(
      plumbline("forward --prisms box.csv --points stations.csv --field g_z,total_field --ambient 50000/60/10"),
    );
    const lines = (field, error) =>
      rows.map((row) => `${row.easting} ${row.northing} ${row.upward} ${row[field]} ${error}`);
    write("survey.grv", [80, ...lines("g_z", 0.02)]);
    write("zero.grv", [80, ...lines("g_z", 0)]);
    write("survey.mag", ["60 10 50000", "60 10 1", 80, ...lines("total_field", 6)]);
    write("vertical.mag", ["60 10 50000", "90 0 1", 80, ...lines("total_field", 6)]);
  });

  it("leaves out the cells above stations inside the mesh, and writes g/cm³ that forward reproduces", () => {
    const { stderr } = succeed(`${GRAVITY} -o site.den --predicted fit.csv --timing`);
    expect(stderr).toMatch(/^warning: 80 of 80 stations lie inside the mesh.*left out as air/);
    expect(stderr).toMatch(/\noperator: .*\npass 1: .*\nConverged\. [^\n]*\n\{"read".*\}\n$/s);
    const model = read("site.den").trim().split("\n").map(Number);
    expect([model.length, model[0]]).toEqual([640, -100]);
    expect(model.every((value) => value === -100 || (value >= 0 && value <= 1))).toBe(true);
    const [{ observed, predicted, residual, error }] = tableOf("fit.csv");
    expect([observed, residual, error]).toEqual([rows[0].g_z, observed - predicted, 0.02]);
    expectReproduced("site.den --mesh site.msh", "survey.grv", "g_z");
  });

  it("takes the ambient field from a magnetic file, and the ground from a topography", () => {
    write("ground.xyz", [80, ...latticePlaces(10, 8, 40, (x) => hill(x) - 15).map((place) => place.join(" "))]);
    const { stderr } = succeed(
      "invert survey.mag --mesh site.msh --topography ground.xyz --bounds 0/0.1 -o site.sus --predicted fit.csv",
    );
    expect(stderr).toMatch(/ambient field: 50000 nT.*ground: as given.*Converged/s);
    expect(stderr).not.toMatch(/warning/);
    expectReproduced("site.sus --mesh site.msh", "survey.mag", "total_field");
  });

  it("designs a mesh for a grid, says what it assumes, and writes the mesh beside the model", () => {
    succeed("forward --prisms box.csv --grid 40 --region 0/400/0/320 --height 950 --field g_z -o grid.nc");
    const { stderr } = succeed("invert grid.nc --height 950 --bounds 0/inf --padding 3 -o own.den --predicted fit.csv");
    expect(stderr).toMatch(
      /warning: The data state no errors.*mesh: 17 × 15 × \d+ cells, in own.msh.*operator: FFT, exact/s,
    );
    expectReproduced("own.den", "fit.csv", "g_z");
    expectFailure(plumbline("invert grid.nc --height 950 --bounds 0/1 -o site.den --quiet"), /would replace site.msh/);
  });

  it("converts a table's µGal, errors too, and projects its degrees", () => {
    const line = (row) => [21 + row.easting / 111_320, 1 + row.northing / 110_570, row.upward, 1000 * row.g_z, 20];
    write("degrees.csv", ["lon,lat,height,bouguer_ugal,sigma", ...rows.map(line)]);
    const { stderr } = succeed("invert degrees.csv --bounds 0/1 --cell-size 40 -o degrees.den --passes 1");
    expect(stderr).toMatch(/the mesh is laid out in .*errors: as stated, 0.02 mGal/s);
    expectFailure(plumbline("invert degrees.csv --mesh site.msh --bounds 0/1 --quiet"), /in degrees.*--crs/);
  });

  it("resumes from a checkpoint to the same model, and refuses that of another problem", () => {
    const settings = `${GRAVITY} --solver gkb --rank 20`;
    const cut = succeed(`${settings} --passes 1 --checkpoint run.state --quiet`);
    expect(cut.stderr).toMatch(/^Not converged\. .*\n$/);
    const resumed = succeed(`${settings} --checkpoint run.state`);
    expect(resumed.stderr).toMatch(/Resuming from run.state.\npass 1: .*\npass 2: /);
    expect(resumed.stdout).toBe(succeed(settings).stdout);
    expectFailure(plumbline(`${settings} --norm 2 --checkpoint run.state`), /is of other data or settings/);
    expectFailure(plumbline(`${settings} --checkpoint box.csv`), /box.csv is no checkpoint/);
  });

  it("keeps to a list of active cells, and starts from a prior", () => {
    write(
      "active.txt",
      read("site.den")
        .trim()
        .split("\n")
        .map((value, cell) => Number(value >= 0 && cell % 8 < 7)),
    );
    const { stdout } = succeed(`${GRAVITY} --active active.txt --prior site.den --quiet`);
    expect(
      stdout
        .trim()
        .split("\n")
        .map((value) => Number(value >= 0))
        .join("\n"),
    ).toBe(read("active.txt").trim());
  });

  it.each([
    ["survey.grv --bounds 0.3/-0.6", /bounds are swapped/],
    ["survey.grv --bounds -600/300", /If they are in kg\/m³, give -0.6 and 0.3/],
    ["zero.grv --bounds 0/1", /station 1 has an error of zero.*error floor/],
    ["survey.grv --bounds -1/0 --require-convergence", /Not converged.*bounds/],
    ["survey.grv --bounds 0/1 --prior short.den", /has 3 values, but site.msh has 10 × 8 × 8/],
    ["survey.grv --bounds 0/1 --memory-limit 0.00001", /would need about.*--memory-limit/],
    ["survey.grv --bounds 0/1 --checkpoint survey.grv", /named for two files/],
    ["survey.mag --bounds 0/1", /holds susceptibilities.*\.sus/],
    ["vertical.mag --bounds 0/1", /no total-field anomaly/],
  ])("refuses %s, and writes nothing", (words, message) => {
    write("short.den", [0, 0, 0]);
    expectFailure(plumbline(`invert ${words} --mesh site.msh -o refused.den --quiet`), message);
    expect(existsSync(join(folder, "refused.den"))).toBe(false);
  });
});
