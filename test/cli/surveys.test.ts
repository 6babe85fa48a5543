import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { mean, median } from "d3";
import { describe, expect, it } from "vitest";
import { commandIn, csvRows, expectFailure, scratchFolder } from "../support/command.ts";
import { errorOverPeak, minus, peak, rms } from "../support/measures.ts";
import { readPath } from "../support/read.ts";
import { describeWithData, sharedFile } from "../support/shared-data.ts";
import { dipole, G, nodesOf, pointMass, stationsOf } from "../survey/surveys.ts";

const folder = scratchFolder();
const run = commandIn(folder);
const plumbline = (words) => run(words, { maxBuffer: 1e8 });
const save = (name, header, rows) =>
  writeFileSync(join(folder, name), [header, ...rows.map((row) => row.join(","))].join("\n"));
const column = (rows, name) => rows.map((row) => row[name]);

function saveNodes(name, header, nodes, row) {
  const { x, y } = stationsOf(nodes);
  save(
    name,
    header,
    Array.from(x, (_, i) => row(x[i], y[i])),
  );
}

describe("plumbline reduce", () => {
  it("reduces gravity in µGal, says what it did, and passes other columns on", () => {
    save("gal.csv", "station,lat,lon,ellipsoidal_height,gravity (µGal)", [[7, 0, 10, 0, '"978,050,000.0"']]);
    const result = plumbline("reduce gal.csv --to disturbance");
    const [row] = csvRows(result);
    expect(row).toMatchObject({ lon: 10, lat: 0, station: 7 });
    expect(row.gravity_disturbance).toBeCloseTo(978_050 - 978_032.53359, 4);
    expect(result.stdout).toContain("heights for normal gravity: above the ellipsoid");
  });

  it("corrects stations in degrees with a terrain in metres, and keeps the row of one without a value", () => {
    save("faa.csv", "lon,lat,elevation,free_air", [
      [27, -25, 800, 10],
      [27.001, -25, 800, ""],
    ]);
    saveNodes("dem.csv", "easting,northing,height", nodesOf(9, 9, 2000), (x, y) => [x + 500_000, y + 7_235_000, 800]);
    const rows = csvRows(
      plumbline("reduce faa.csv --terrain dem.csv --crs EPSG:32735 --radius 5km --no-curvature --density 2000"),
    );
    expect(rows[0].bouguer_disturbance).toBeCloseTo(10 - 2e5 * Math.PI * G * 2000 * (5800 - Math.hypot(800, 5000)), 8);
    expect(rows[1].bouguer_disturbance).toBeNaN();
    expectFailure(plumbline("reduce faa.csv --terrain dem.csv --quiet"), /Name the terrain's system with --crs/);
  });

  it.each([
    ["lon,lat,height,gravity", [20, -30, 100, 3456.7], "", /about 3456.7.*base station/],
    ["lon,lat,height,bouguer", [20, -30, 100, -50], "", /no gravity that is still to be reduced/],
    ["easting,northing,upward,gravity", [5e5, 7e6, 100, 979_000], "", /needs latitudes.*--crs/],
    ["lon,lat,height,gravity", [20, -30, 100, "n/a"], "", /only the heights are numbers/],
    ["lon,lat,height,a,b", [20, -30, 100, 1, 2], "", /Give --variable a or b/],
    ["lon,lat,height,g", [20, -30, 100, 979_000], " --density 2.67", /from 100 to 10000 kg\/m³/],
  ])("refuses %s %j%s", (header, row, options, message) => {
    save("bad.csv", header, [row]);
    expectFailure(plumbline(`reduce bad.csv --quiet${options}`), message);
  });
});

describe("plumbline grid and filter", () => {
  it("take scattered readings to a remanent source's anomaly at the pole, higher up", async () => {
    const field = dipole([0, 0, -700], [-53, 7], [-30, 60]);
    saveNodes("lines.csv", "easting,northing,upward,tfa_nt", nodesOf(401, 81, 25, 125), (x, y) => {
      const north = y + 10 * Math.sin(x / 500);
      return [x, north, 80, field(x, north, 80)];
    });
    expect(plumbline("grid lines.csv --grid 100 --region -5000/5000/-5000/5000 --tension 0 -o grid.csv").stderr).toBe(
      "",
    );
    const rows = csvRows(
      plumbline("filter grid.csv --pole --ambient 52000/-53/7 --magnetisation -30/60 --upward 0.2km"),
    );
    expect([rows.length, rows[0].upward]).toEqual([101 * 101, 280]);
    const atPole = dipole([0, 0, -700], [90, 0]);
    const expected = rows.map(({ easting, northing }) => atPole(easting, northing, 280));
    expect(errorOverPeak(column(rows, "tfa_pole_continued"), expected)).toBeLessThan(0.005);
  });

  it("keep degrees across the date line, and differentiate there in metres", () => {
    // The lengths of a degree at 60°.
    const mass = pointMass([0, 0, -3000], 1e13);
    const field = (lon, lat, shift = 0) => mass((lon - 180) * 55_800 + shift, (lat - 60) * 111_412, 0);
    saveNodes("seam.csv", "lon,lat,gravity_mgal", nodesOf(81, 41, 0.01), (x, y) => [
      x > 0 ? x - 180 : x + 180,
      y + 60,
      field(x + 180, y + 60),
    ]);
    expect(plumbline("grid seam.csv --geographic-grid 0.01 --tension 0 -o seam.nc").status).toBe(0);
    const rows = csvRows(plumbline("filter seam.nc --derivative east"));
    const expected = rows.map(({ lon, lat }) => 1e4 * (field(lon, lat, 0.5) - field(lon, lat, -0.5)));
    expect(errorOverPeak(column(rows, "gravity_east_derivative"), expected)).toBeLessThan(0.01);
  });

  it("hand a projection on from one command to the next", () => {
    save("places.csv", "lon,lat,height,gravity_mgal", [
      [27, -25, 9, 1],
      [27.1, -25, 9, 2],
      [27, -25.1, 9, 4],
    ]);
    expect(plumbline("grid places.csv --grid 2km -o projected.csv").stderr).toContain("projected to EPSG:32735");
    expect(plumbline("filter projected.csv --regional-model built_in --max-degree 8").stdout).toContain(
      "# crs: EPSG:32735",
    );
  });

  it("remove a regional from scattered stations, but filter only grids", () => {
    const places = [
      [0, 0],
      [1000, 30],
      [170, 900],
      [820, 1100],
      [400, 444],
    ];
    save(
      "few.csv",
      "easting,northing,gravity",
      places.map(([x, y]) => [x, y, 5 + x / 100 - y / 50]),
    );
    const rows = csvRows(plumbline("filter few.csv --regional 1"));
    expect(
      peak([...column(rows, "gravity_residual"), ...minus(column(rows, "regional"), column(rows, "gravity"))]),
    ).toBeLessThan(1e-10);
    expectFailure(plumbline("filter few.csv --upward 100"), /form none.*plumbline grid/);
    expectFailure(plumbline("filter few.csv"), /Say what to do/);
    expectFailure(plumbline("filter few.csv --pole"), /--pole needs --ambient or --ambient-model/);
  });
});

describeWithData("real surveys", () => {
  it("show the Bushveld's highs in the Bouguer map of Southern Africa", { timeout: 120_000 }, async () => {
    const reduced = plumbline(["reduce", sharedFile("surveys/southern-africa-gravity.csv.gz")]);
    const stations = csvRows(reduced);
    expect(stations.length).toBe(14_359);
    // Most stations lie under the 15′ terrain. The curvature alone is up to 1.5 mGal.
    const beyondSlab = stations
      .filter(({ height }) => height > 2)
      .map((row) => row.terrain_effect - 0.111969 * row.height);
    expect(peak(beyondSlab)).toBeLessThan(8);

    writeFileSync(join(folder, "bouguer.csv"), reduced.stdout);
    const nodes = csvRows(plumbline("grid bouguer.csv --geographic-grid 0.05 --region 25/32/-27/-23"));
    const near = (x, y) =>
      mean(
        nodes.filter(({ lon, lat }) => Math.hypot(lon - x, lat - y) < 0.11),
        (row) => row.bouguer_disturbance,
      );
    const plateau = median(nodes, (row) => row.bouguer_disturbance);
    expect(plateau).toBeLessThan(-100);
    const [western, eastern, between] = [near(27.25, -25.2), near(29.85, -24.7), near(28.5, -25.1)];
    for (const limb of [western, eastern]) expect(limb - Math.max(plateau, between)).toBeGreaterThan(30);
  });

  it("grid Osborne's flight lines through their readings, at their heights", { timeout: 120_000 }, async () => {
    const path = sharedFile("surveys/osborne-magnetic.csv.gz");
    const result = plumbline(["grid", path, "--geographic-grid", "0.0005", "-o", "osborne.nc"]);
    expect(result.stderr).toContain("terrain_clearence_m + topography_srtm_sea_level_m");
    const [{ grid }, { points, extra }] = await Promise.all([readPath(join(folder, "osborne.nc")), readPath(path)]);
    const readings = extra.at(-1).cells.map(Number);
    const nearest = readings.map((_, i) => {
      const [across, up] = [points.x[i] - grid.west, points.y[i] - grid.south].map((offset) =>
        Math.round(offset / 0.0005),
      );
      return grid.values[up * grid.columns + across];
    });
    expect(rms(minus(nearest, readings))).toBeLessThan(0.005 * peak(readings));
  });
});
