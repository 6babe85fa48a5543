import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { commandIn, csvRows, expectFailure, scratchFolder } from "../support/command.ts";
import { describeWithData, sharedFile } from "../support/shared-data.ts";

const G = 6.6743e-11;
const folder = scratchFolder();
const command = commandIn(folder);
const plumbline = (words, ...paths) => command([...words.split(" "), ...paths]);
const save = (name, text) => writeFileSync(join(folder, name), text);
const column = (result, name) => csvRows(result).map((row) => row[name]);
const peak = (values) => Math.max(...values.map(Math.abs));
const misfit = (one, other) => peak(one.map((value, i) => value - other[i])) / peak(other);
const rms = (values) => Math.hypot(...values) / Math.sqrt(values.length);
const expectSuccess = ({ status, stderr }) => expect(status, stderr).toBe(0);

/** The export's series against the tesseroids themselves: two independent methods. */
function expectSameAsModel(source, paths, points, degree) {
  expectSuccess(plumbline(`forward -o stack.gfc --max-degree ${degree} ${source}`, ...paths));
  const direct = plumbline(`forward --field potential,g_z,g_en --points ${points} ${source}`, ...paths);
  const series = plumbline(`synth stack.gfc --ellipsoid sphere --functional potential_ell,g_z,g_en --points ${points}`);
  expect(misfit(column(series, "potential_ell"), column(direct, "potential"))).toBeLessThan(1e-5);
  for (const name of ["g_z", "g_en"]) expect(misfit(column(series, name), column(direct, name))).toBeLessThan(1e-4);
}

save("high.csv", "lon,lat,height\n15,12,1500e3\n-55,-20,1200e3\n178,3,1300e3\n0,90,1200e3\n");

describe("forward on a sphere", () => {
  test("a shell gives the field of its mass, as a tesseroid, a layer of numbers and a grid that repeats a meridian", () => {
    save("shell.txt", "-180 180 -90 90 0 -100000 1000\n");
    const row = `${Array(13).fill(-100e3).join(" ")}\n`;
    save("base.asc", `ncols 13\nnrows 7\nxllcenter -180\nyllcenter -90\ncellsize 30\n${row.repeat(7)}`);
    const mass = (4 / 3) * Math.PI * 1000 * (6371e3 ** 3 - 6271e3 ** 3);
    const layer = "--spherical --top 0 --density 1000 --bottom";
    for (const source of ["--tesseroids shell.txt", `${layer} -100000`, `${layer} base.asc`]) {
      const rows = csvRows(plumbline(`forward ${source} --radius 6371000 --field g_z --grid 5400m --height 10000`));
      expect(rows.map(({ lat }) => lat)).toEqual(expect.arrayContaining([expect.closeTo(0, -2)]));
      for (const { g_z } of rows) expect(g_z / ((1e5 * G * mass) / 6381e3 ** 2)).toBeCloseTo(1, 5);
    }
  });

  test("tesseroids of several sizes, across the date line and with terms in depth, export as their own field", () => {
    const header = "west,east,south,north,top,bottom,density,density1\n";
    save(
      "mixed.csv",
      `${header}170,-175,0,10,0,-80e3,300,0.004\n-60,-57.5,-25,-20,4e3,-9e3,2670,0\n175,180,5,7.5,0,-9e3,-900,0\n`,
    );
    expectSameAsModel("--tesseroids mixed.csv", [], "high.csv", 110);
  });

  test("geocentric latitudes are taken as they are, and a grid can be draped", () => {
    save("one.txt", "0 1 44 45 0 -5000 500\n");
    save("own.csv", "lon,geocentric_latitude,height\n0.5,44.5,1200\n");
    save("ground.asc", "ncols 2\nnrows 2\nxllcenter 0\nyllcenter 44\ncellsize 1\n500 1500\n500 1500\n");
    const [point] = csvRows(plumbline("forward --tesseroids one.txt --field g_z --points own.csv"));
    const where = "--grid 30m --region 0.5/0.5/44.5/44.5 --drape ground.asc --height 200";
    expect(csvRows(plumbline(`forward --tesseroids one.txt --field g_z ${where}`))).toEqual([point]);
    expect(point.lat).toBe(44.5);
  });

  save("off.txt", "0 1 0 1 0 -1 300\n1.31416 2.70711 0 1 0 -1 300\n0.123457 0.987654 0 1 0 -1 300\n");
  test.each([
    ["--tesseroids off.txt --field b_u --grid 90", /b_u/],
    ["--tesseroids off.txt --prisms off.txt --field g_z --grid 90", /--prisms does not apply on a sphere/],
    ["--tesseroids off.txt --field g_z --grid 2km", /--grid <step>.*degrees/],
    ["--tesseroids off.txt --grid 90", /--field/],
    ["--tesseroids off.txt -o a.gfc", /--max-degree/],
    ["--tesseroids off.txt -o a.gfc --max-degree 9", /no even grid of longitudes/],
    ["--tesseroids off.txt -o a.gfc --max-degree 9 --radius 1738000", /--gm/],
    ["--prisms off.txt --radius 6371000 --field g_z --grid 1", /--radius needs sources on a sphere/],
  ])("%s fails", (words, message) => expectFailure(plumbline(`forward ${words}`), message));
});

describeWithData("published models on a sphere", () => {
  const [bounds, densities] = ["bnds", "rho"].map((name) => sharedFile(`surveys/crust1.${name}.gz`));
  const brasil = sharedFile("surveys/tesseroids-dem-brasil.txt.gz");
  const info = (...words) => JSON.parse(plumbline("info --json", ...words).stdout);

  test("info describes Tesseroids' files", () => {
    const simple = { kind: "tesseroids", count: 2, west: -20, bottom: -50000, min: -500, warnings: [] };
    expect(info(sharedFile("surveys/tesseroids-simple.txt"))).toMatchObject(simple);
    expect(info(brasil)).toMatchObject({ kind: "tesseroids", min: -1670, max: 2670, warnings: [] });
  });

  test("CRUST1.0 is a stack from either table or from its archive, and a grid by a layer's name", () => {
    const [bnds, rho] = [bounds, densities].map((path) => gunzipSync(readFileSync(path)));
    const vp = Buffer.from("  1.50  3.81  2.00  0.00  0.00  5.00  6.50  7.10  8.10\n".repeat(64800));
    save("crust.zip", zipSync({ "crust1.bnds": bnds, "crust1.rho": rho, "crust1.vp": vp }, { level: 0 }));
    const stack = { kind: "layers", columns: 360, south: -89.5, bottom: -80000, warnings: [] };
    for (const path of [densities, "crust.zip"]) expect(info(path)).toMatchObject(stack);
    expect(info(bounds, "--variable", "mantle")).toMatchObject({ kind: "grid", quantity: "mantle_top" });
    mkdirSync(join(folder, "alone"));
    copyFileSync(bounds, join(folder, "alone/crust1.bnds.gz"));
    expectFailure(plumbline("forward --crust alone/crust1.bnds.gz --field g_z --grid 90"), /both crust1.bnds and/);
  });

  test("the relief of Brazil and all of CRUST1.0 export as their own fields", () => {
    expectSameAsModel("--tesseroids", [brasil], "high.csv", 100);
    expectSameAsModel("--crust", [bounds], "high.csv", 100);
  });

  test("CRUST1.0's water has the mass of the oceans, 1.4e21 kg", () => {
    const { stdout } = plumbline("forward --max-degree 0 --radius 6371000 --crust-layers water --crust", bounds);
    expect(Number(/# mass: (\S+)/.exec(stdout)[1]) / 1.37e21).toBeCloseTo(1, 1);
  });

  const synth = (words, ...paths) =>
    plumbline(`synth --functional gravity_disturbance_sa ${words}`, ...paths, sharedFile("models/EGM2008_120.gfc"));
  const values = (words, ...paths) => column(synth(words, ...paths), "gravity_disturbance_sa");

  test("the Bouguer map is low over Tibet and high over the Pacific, from a grid or a series", () => {
    save("places.csv", "lon,lat,height\n88,33,0\n-150,20,0\n-67,-20,0\n20,60,0\n");
    const words = "--points places.csv --min-degree 1 --reduction bouguer --topography";
    const [grid, series] = ["surveys/etopo1-0.5deg.nc", "models/srtmp300.msl.gz"].map((name) =>
      values(words, sharedFile(name)),
    );
    expect(grid[1] - grid[0]).toBeGreaterThan(800);
    expect(grid[2]).toBeLessThan(-300);
    expect(peak(grid.map((value, i) => value - series[i]))).toBeLessThan(25);
  });

  test("Airy's roots explain much of the short waves, and the header states how", () => {
    const words = "--grid 4 --region -180/176/-60/60 --min-degree 60";
    const reduced = synth(`${words} --reduction isostatic`);
    expect(rms(column(reduced, "gravity_disturbance_sa"))).toBeLessThan(0.85 * rms(values(words)));
    expect(reduced.stdout).toMatch(/topography: built-in .*heights above the geoid, in m, at geodetic latitudes/);
    expect(reduced.stdout).toMatch(/crust of 2670 kg\/m³; water of 1030 .*\n.*30000 m deep; mantle of 3270/);
  });

  test("a reduction needs the body's own topography, and its options need a reduction", () => {
    const mars = sharedFile("models/gmm3_120_sha.tab");
    const failed = plumbline("synth --quiet --functional g_z --grid 90 --reduction bouguer", mars);
    expectFailure(failed, /built-in topography is the Earth's/);
    expectFailure(synth("--quiet --grid 90 --crust-density 2800"), /go with --reduction/);
  });
});
